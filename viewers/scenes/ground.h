#pragma once

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

#include "heatwake/core/geometry/placement.h"
#include "heatwake/viewers/display/view_state.h"

namespace heatwake::viewer {

using Place = std::array<double, 3>;

inline Point3 toPoint3(Place place) { return {place[0], place[1], place[2]}; }

/// From the picture's pixels to a scene, in which the surface faces up and is seen as the camera saw it.
class Ground {
 public:
  Ground() = default;
  /// The flat picture in the x-y plane, with y negated.
  explicit Ground(const ViewState& state);
  /// The part's real shape in millimetres, if landmarks give it.
  static Ground ofPart(const ViewState& state);

  DisplayUnit unit;
  Colour ink;
  /// The bounds of the surface.
  double left = 0;
  double right = 0;
  double front = 0;
  double back = 0;
  double lowest = 0;
  double highest = 0;

  /// Null for the flat picture.
  const Placement* placement() const { return placement_; }
  /// `z` is the height above the surface, along its normal.
  Place at(Point pixel, double z) const;
  Point3 upAt(Point pixel) const { return toPoint3(at(pixel, 1)) - toPoint3(at(pixel, 0)); }
  Point pixelNear(Place place) const;
  /// Closed.
  std::vector<Place> ringOf(const Polygon& outline, double z) const;
  /// Round the surface, from its front left corner to the right.
  const Polygon& rim() const { return rim_; }
  std::vector<Place> rimAt(double z) const { return ringOf(rim_, z); }
  Point frontRight() const { return rim_[1]; }
  /// The surface at that height, in at most so many cells along a side, with the picture's texture
  /// coordinates.
  vtkSmartPointer<vtkPolyData> sheetAt(double z, int cells) const;
  double longerSide() const { return std::max(right - left, back - front); }

 private:
  std::shared_ptr<const Analysis> analysis_;  // it holds the placement
  const Placement* placement_ = nullptr;
  int width_ = 0;
  int height_ = 0;
  Polygon rim_;
};

}  // namespace heatwake::viewer
