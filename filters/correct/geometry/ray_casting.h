#pragma once

#include "heatwake/core/geometry/mesh.h"
#include "heatwake/filters/correct/geometry/camera_model.h"

namespace heatwake {

/// Where a pixel's line of sight first meets the surface.
struct SurfaceHit {
  Point3 place;
  Point3 normal;
  double distance = INFINITY;  ///< infinite if it misses
};

/// A plane or a cylinder that touches z = 0 along y = `middle`.
struct RolledSheet {
  double radius = 0;  ///< zero for a plane; negative if it curls towards -z
  double middle = 0;

  Point3 rolled(Point3 flat) const;
  Point3 unrolled(Point3 place) const;
};

/// A cylinder is hit on the side that `isInside` says.
Raster<SurfaceHit> castRays(const CameraModel& camera, const RolledSheet& sheet, bool isInside);
Raster<SurfaceHit> castRays(const CameraModel& camera, const std::vector<Facet>& mesh);

}  // namespace heatwake
