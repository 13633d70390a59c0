#pragma once

#include <array>

#include "heatwake/core/geometry/placement.h"

namespace heatwake {

/// Round one place, how the picture differs from one whose pixels are all upright rectangles of the size and
/// the aspect that they have there. It holds their shear, and their change to second order.
class PixelWarp {
 public:
  /// Changes nothing.
  PixelWarp() = default;
  /// Fitted to the pixels within `reach` of the centre. `pixel` is the footprint there.
  PixelWarp(const Placement& placement, Point centre, const PixelFootprint& pixel, double reach);

  /// Where the picture shows a place of the upright grid. Far away it goes on straight, and never folds.
  Point inPicture(Point upright) const;
  /// Its inverse.
  Point upright(Point pixel) const;

 private:
  /// What is added to a place at this offset from the centre.
  Point shiftAt(Point offset) const;

  Point centre_;
  std::array<Point, 5> terms_{};  // of x, y, x², xy and y²
  double straightFrom_ = INFINITY;
};

}  // namespace heatwake
