#pragma once

#include "heatwake/core/data/polygon.h"

namespace heatwake {

/// The share of the unit square round `centre` that lies in the outline.
double coveredShare(const Polygon& outline, Point centre);

/// The square of the x component of the normal to the edge that crosses that square.
double edgeFacingX(const Polygon& outline, Point centre);

}  // namespace heatwake
