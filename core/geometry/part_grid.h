#pragma once

#include <algorithm>
#include <functional>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/geometry/placement.h"

namespace heatwake {

/// Square cells on the part, in its x and y.
struct PartGrid {
  Point origin;  ///< the middle of the first cell, in metres
  double step = 0;
  bool upwards = false;  ///< y falls from row to row, so that the part is not seen mirrored
  int width = 0;
  int height = 0;

  /// With a cell to spare on each side. Throws InputError if it would be larger than any frame.
  static PartGrid round(OutlineBounds bounds, double step, bool upwards);

  Point cellOf(Point place) const {
    return {(place.x - origin.x) / step, (place.y - origin.y) / (upwards ? -step : step)};
  }
  Point placeOf(Point cell) const {
    return {origin.x + step * cell.x, origin.y + (upwards ? -step : step) * cell.y};
  }
  Polygon cellsOf(Polygon outline) const;
};

/// Of all that is placed, in metres.
OutlineBounds boundsOnPart(const Placement& placement);

/// Calls `visit` once for each cell that a view shows, with the pixel that shows it.
void forEachCellSeen(const Placement& placement, const PartGrid& grid,
                     const std::function<void(std::size_t cell, Point pixel)>& visit);

/// Between the four pixels round a place; where one of those has no value, the nearest's.
float valueBetween(const Image& image, Point pixel);

template <class Pixel>
Pixel valueNear(const Raster<Pixel>& raster, Point pixel) {
  return raster(std::clamp(static_cast<int>(std::lround(pixel.x)), 0, raster.width - 1),
                std::clamp(static_cast<int>(std::lround(pixel.y)), 0, raster.height - 1));
}

/// Sets a workspace's `part_x` and `part_y` to the grid's places, and its placement to those. On a mesh, they
/// have values only where its `part_z` has.
void placeOnGrid(Workspace& workspace, const PartGrid& grid, double radius);

}  // namespace heatwake
