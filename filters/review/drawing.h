#pragma once

#include <vector>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/data/raster.h"

namespace heatwake {

/// The outline of the bright or dark spot at a place in any picture, at this share of its contrast with its
/// surroundings. Empty if nothing stands out there.
Polygon grownOutline(const Image& picture, Point place, double share = 0.5);

/// The parts on either side of the line through two points; none unless each holds a pixel or two.
std::vector<Polygon> cutAlong(const Polygon& outline, Point from, Point to);

/// The convex hull of them all.
Polygon envelopeOf(const std::vector<Polygon>& outlines);

}  // namespace heatwake
