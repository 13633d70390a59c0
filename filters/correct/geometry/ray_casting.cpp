#include "heatwake/filters/correct/geometry/ray_casting.h"

#include <algorithm>

#include "heatwake/core/data/outline_geometry.h"

namespace heatwake {
namespace {

/// The pixels that may show a triangle. The lens bends the edges of a large one, so that may show anywhere.
OutlineBounds windowOf(const Facet& triangle, const CameraModel& camera) {
  const Polygon seen = {camera.pixelOf(triangle[0]), camera.pixelOf(triangle[1]),
                        camera.pixelOf(triangle[2])};
  const auto behind = std::ranges::count_if(seen, [](Point pixel) { return std::isnan(pixel.x + pixel.y); });
  const OutlineBounds frame{0, camera.width - 1.0, 0, camera.height - 1.0};
  const OutlineBounds box = boundsOf(seen);
  if (behind == 3) {
    return {0, -1, 0, -1};
  }
  if (behind > 0 || std::max(box.right - box.left, box.bottom - box.top) > camera.halfDiagonal() / 4) {
    return frame;
  }
  return {std::clamp(box.left - 1, 0.0, 1e6), std::min(box.right + 1, frame.right),
          std::clamp(box.top - 1, 0.0, 1e6), std::min(box.bottom + 1, frame.bottom)};
}

}  // namespace

Point3 RolledSheet::rolled(Point3 flat) const {
  const double angle = (flat.y - middle) / radius;
  return radius == 0 ? flat
                     : Point3{flat.x, middle + radius * std::sin(angle), radius * (1 - std::cos(angle))};
}

Point3 RolledSheet::unrolled(Point3 place) const {
  return {place.x, radius == 0
                       ? place.y
                       : middle + radius * std::atan2((place.y - middle) / radius, 1 - place.z / radius)};
}

Raster<SurfaceHit> castRays(const CameraModel& camera, const RolledSheet& sheet, bool isInside) {
  const Point3 eye = camera.position();
  Raster<SurfaceHit> hits(camera.width, camera.height);
  std::ranges::transform(camera.rays(), hits.pixels.begin(), [&](Point3 ray) {
    double distance = -eye.z / ray.z;
    Point3 normal{0, 0, 1};
    if (sheet.radius != 0) {
      const Point3 from{0, eye.y - sheet.middle, eye.z - sheet.radius};
      const Point3 across{0, ray.y, ray.z};
      const double nearest = -from.dot(across) / across.dot(across);
      const double halfChord =
          std::sqrt(nearest * nearest - (from.dot(from) - sheet.radius * sheet.radius) / across.dot(across));
      distance = nearest + (isInside ? halfChord : -halfChord);
      normal = (from + across * distance).unit();
    }
    return distance > 0 ? SurfaceHit{eye + ray * distance, normal, distance} : SurfaceHit();
  });
  return hits;
}

// Möller and Trumbore's intersection, with the nearest hit kept for each pixel.
Raster<SurfaceHit> castRays(const CameraModel& camera, const std::vector<Facet>& mesh) {
  constexpr double slack = 1e-9;
  const Point3 eye = camera.position();
  const std::vector<Point3> rays = camera.rays();
  Raster<SurfaceHit> hits(camera.width, camera.height);
  for (const Facet& triangle : mesh) {
    const Point3 one = triangle[1] - triangle[0];
    const Point3 other = triangle[2] - triangle[0];
    const Point3 offset = eye - triangle[0];
    const Point3 normal = one.cross(other);
    const Point3 forFirst = offset.cross(other);
    const Point3 forSecond = one.cross(offset);
    const OutlineBounds window = windowOf(triangle, camera);
    for (auto y = static_cast<int>(window.top); y <= window.bottom; ++y) {
      for (auto x = static_cast<int>(window.left); x <= window.right; ++x) {
        const Point3 ray = rays[static_cast<std::size_t>(y) * camera.width + x];
        const double inverse = 1 / ray.dot(normal);
        const double first = ray.dot(forFirst) * inverse;
        const double second = ray.dot(forSecond) * inverse;
        const double distance = -offset.dot(normal) * inverse;
        if (first >= -slack && second >= -slack && first + second <= 1 + slack && distance > 0 &&
            distance < hits(x, y).distance) {
          hits(x, y) = {eye + ray * distance, normal.unit(), distance};
        }
      }
    }
  }
  return hits;
}

}  // namespace heatwake
