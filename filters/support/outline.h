#pragma once

#include <span>

#include "heatwake/core/data/extent.h"

namespace heatwake {

/// The connected pixels above the level that cover most of the seeds; empty if none does.
Mask regionAbove(const Image& image, double level, const Mask& seeds);

/// The outer edge of that region, between pixels. It closes along the image's edge and along missing values.
Polygon contourAt(const Image& image, double level, const Mask& seeds);

/// The edge of a set of pixels, given by their indices in an image of this width.
Polygon outlineOfPixels(std::span<const int> pixels, int width);

/// The outline moved in or out evenly until it holds this area, but not beyond a frame of this size.
Polygon offsetToArea(const Polygon& outline, double area, int width, int height);

/// The area that two outlines share, over the area that either holds.
double overlapOf(const Polygon& one, const Polygon& other);

}  // namespace heatwake
