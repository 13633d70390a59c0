#pragma once

#include <functional>

#include "heatwake/core/data/indication.h"
#include "heatwake/core/geometry/placement.h"

namespace heatwake {

/// The indication with its outlines and places moved, and all its other sizes in pixels times the factor.
Indication rescaled(Indication flaw, double factor, const std::function<Polygon(const Polygon&)>& moved);

/// The indication as a square-on camera would see it, whose pixels have this size and whose first pixel lies
/// at the part's origin. On a mesh, the surface is unfolded about its middle, so that its sizes are along
/// that.
Indication flawOnPart(const Indication& flaw, const Placement& placement, double pixelSize);

}  // namespace heatwake
