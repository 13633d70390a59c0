#pragma once

#include "heatwake/core/data/indication.h"

namespace heatwake {

Polygon convexHullOf(Polygon points);

/// Takes length, width and orientation from the smallest rectangle round the outline.
void setExtent(Indication& indication);

}  // namespace heatwake
