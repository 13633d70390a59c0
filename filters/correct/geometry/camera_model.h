#pragma once

#include <vector>

#include <Eigen/Geometry>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/geometry/space.h"

namespace heatwake {

/// A pinhole camera whose lens has one radial term (Brown). It is written in scale and perspective, and not
/// in distance and focal length, which a view from afar cannot tell apart.
struct CameraModel {
  /// Lengths in the picture are in halves of its diagonal, and those on the part in `extent`.
  enum Unknown {
    turn = 0,
    shiftX = 3,
    shiftY,
    logScale,
    logPerspective,
    distortion,
    centreX,
    centreY,
    count
  };

  Eigen::VectorXd values = Eigen::VectorXd::Zero(count);
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();  ///< to which `turn` adds
  Point3 middle;                                           ///< of the landmarks
  double extent = 1;
  int width = 0;
  int height = 0;

  double halfDiagonal() const { return std::hypot(width, height) / 2; }
  /// NaN for a place behind the camera.
  Point pixelOf(Point3 place) const;
  Point3 position() const;
  /// The directions of the lines of sight, row by row. They are NaN where the lens folds over.
  std::vector<Point3> rays() const;
  Eigen::Matrix3d turned() const;
};

/// A small step, since a whole sigma of the perspective is beyond the linear range.
inline constexpr double deviationShare = 0.01;

struct FittedCamera {
  CameraModel camera;
  /// The camera, moved by that share of a sigma along each principal axis of its uncertainty.
  std::vector<CameraModel> deviations;
  std::vector<double> errors;       ///< of each landmark, in pixels
  std::vector<std::size_t> strays;  ///< the landmarks that were left out
  double residual = 0;              ///< the root mean square of the others' errors
};

/// From at least four landmarks that do not lie in a line. What they leave open of the lens keeps the spread
/// of ordinary lenses.
FittedCamera fitCamera(const Polygon& pixels, const std::vector<Point3>& places, int width, int height);

}  // namespace heatwake
