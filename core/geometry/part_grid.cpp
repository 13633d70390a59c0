#include "heatwake/core/geometry/part_grid.h"

#include <array>

#include "heatwake/core/support/error.h"
#include "heatwake/core/support/limits.h"

namespace heatwake {
namespace {

/// The cells whose middles lie in a triangle of the grid, each with its shares of the last two corners.
template <class Visit>
void forEachCellIn(const std::array<Point, 3>& corners, const PartGrid& grid, const Visit& visit) {
  constexpr double slack = 1e-6;  // so that no cell falls between two triangles
  const auto [left, right] = std::minmax({corners[0].x, corners[1].x, corners[2].x});
  const auto [top, bottom] = std::minmax({corners[0].y, corners[1].y, corners[2].y});
  const Point one{corners[1].x - corners[0].x, corners[1].y - corners[0].y};
  const Point other{corners[2].x - corners[0].x, corners[2].y - corners[0].y};
  const double area = one.x * other.y - one.y * other.x;
  const auto firstOf = [](double low, int count) {
    return static_cast<int>(std::clamp<double>(std::ceil(low - slack), 0, count));
  };
  for (int y = firstOf(top, grid.height); y <= bottom + slack && y < grid.height; ++y) {
    for (int x = firstOf(left, grid.width); x <= right + slack && x < grid.width; ++x) {
      const Point offset{x - corners[0].x, y - corners[0].y};
      const double first = (offset.x * other.y - offset.y * other.x) / area;
      const double second = (one.x * offset.y - one.y * offset.x) / area;
      if (first >= -slack && second >= -slack && first + second <= 1 + slack) {
        visit(static_cast<std::size_t>(y) * grid.width + x, first, second);
      }
    }
  }
}

}  // namespace

PartGrid PartGrid::round(OutlineBounds bounds, double step, bool upwards) {
  const double columns = std::ceil((bounds.right - bounds.left) / step) + 3;
  const double rows = std::ceil((bounds.bottom - bounds.top) / step) + 3;
  if (!(columns * rows <= maxPixelsPerFrame) || columns < 3 || rows < 3) {
    throw InputError("The picture spreads over too much of the part to be mapped; check the landmarks.");
  }
  return {{bounds.left - step, upwards ? bounds.bottom + step : bounds.top - step},
          step,
          upwards,
          static_cast<int>(columns),
          static_cast<int>(rows)};
}

Polygon PartGrid::cellsOf(Polygon outline) const {
  std::ranges::for_each(outline, [this](Point& vertex) { vertex = cellOf(vertex); });
  return outline;
}

OutlineBounds boundsOnPart(const Placement& placement) {
  OutlineBounds bounds{INFINITY, -INFINITY, INFINITY, -INFINITY};
  for (int y = 0; y < placement.height(); ++y) {
    for (int x = 0; x < placement.width(); ++x) {
      if (placement.isPlaced(x, y)) {
        const Point place = placement.ofPixel(x, y);
        bounds = {std::min(bounds.left, place.x), std::max(bounds.right, place.x),
                  std::min(bounds.top, place.y), std::max(bounds.bottom, place.y)};
      }
    }
  }
  return bounds;
}

void forEachCellSeen(const Placement& placement, const PartGrid& grid,
                     const std::function<void(std::size_t cell, Point pixel)>& visit) {
  std::vector<bool> visited(static_cast<std::size_t>(grid.width) * grid.height);
  // Each square between four pixels is two triangles, with their right angles at opposite corners.
  const auto drawFrom = [&](int x, int y, int side) {
    if (!placement.isPlaced(x + side, y) || !placement.isPlaced(x, y + side)) {
      return;
    }
    forEachCellIn({grid.cellOf(placement.ofPixel(x, y)), grid.cellOf(placement.ofPixel(x + side, y)),
                   grid.cellOf(placement.ofPixel(x, y + side))},
                  grid, [&](std::size_t cell, double across, double down) {
                    if (!visited[cell]) {
                      visited[cell] = true;
                      visit(cell, {x + side * across, y + side * down});
                    }
                  });
  };
  for (int y = 0; y < placement.height(); ++y) {
    for (int x = 0; x < placement.width(); ++x) {
      if (placement.isPlaced(x, y)) {
        drawFrom(x, y, 1);
        drawFrom(x, y, -1);
      }
    }
  }
}

float valueBetween(const Image& image, Point pixel) {
  const auto x = static_cast<int>(pixel.x);
  const auto y = static_cast<int>(pixel.y);
  if (image.contains(x, y) && image.contains(x + 1, y + 1)) {
    const double across = pixel.x - x;
    const double upper = image(x, y) + across * (image(x + 1, y) - image(x, y));
    const double lower = image(x, y + 1) + across * (image(x + 1, y + 1) - image(x, y + 1));
    if (const double value = upper + (pixel.y - y) * (lower - upper); std::isfinite(value)) {
      return static_cast<float>(value);
    }
  }
  return valueNear(image, pixel);
}

void placeOnGrid(Workspace& workspace, const PartGrid& grid, double radius) {
  Map x{Image(grid.width, grid.height, noPixel), Dimension::length, "x on the part"};
  Map y{x.image, Dimension::length, "y on the part"};
  const Map* z = workspace.find<Map>("part_z");
  for (int row = 0; row < grid.height; ++row) {
    for (int column = 0; column < grid.width; ++column) {
      if (z == nullptr || std::isfinite(z->image(column, row))) {
        const Point place = grid.placeOf({1.0 * column, 1.0 * row});
        x.image(column, row) = static_cast<float>(place.x);
        y.image(column, row) = static_cast<float>(place.y);
      }
    }
  }
  workspace.products["part_x"] = std::make_shared<const Map>(std::move(x));
  workspace.products["part_y"] = std::make_shared<const Map>(std::move(y));
  addPlacement(workspace, radius);
}

}  // namespace heatwake
