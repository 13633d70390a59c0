#include "heatwake/core/geometry/placement.h"

#include <algorithm>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/error.h"

namespace heatwake {
namespace {

bool isWholeCell(const Image& map, int x, int y) {
  return map.contains(x, y) && map.contains(x + 1, y + 1) &&
         std::isfinite(map(x, y) + map(x + 1, y) + map(x, y + 1) + map(x + 1, y + 1));
}

/// The top-left corner of the nearest cell whose corners all have values, sought in ever wider squares.
std::pair<int, int> cellNear(const Image& map, Point pixel) {
  const auto within = [](double position, int count) {
    return static_cast<int>(std::clamp<double>(std::fmax(position, 0), 0, count - 2));
  };
  const int x = within(pixel.x, map.width);
  const int y = within(pixel.y, map.height);
  for (int ring = 0;; ++ring) {
    for (int step = 0; step <= 2 * ring; ++step) {
      const int along = step % 2 == 0 ? -step / 2 : (step + 1) / 2;
      for (const auto& [dx, dy] : {std::pair{along, ring}, {along, -ring}, {ring, along}, {-ring, along}}) {
        if (isWholeCell(map, x + dx, y + dy)) {
          return {x + dx, y + dy};
        }
      }
    }
  }
}

}  // namespace

Placement::Placement(MapPtr x, MapPtr y, MapPtr z, double radius)
    : x_(std::move(x)), y_(std::move(y)), z_(std::move(z)), radius_(radius) {
  const auto agrees = [&](const MapPtr& other) {
    return other == nullptr ||
           (other->image.width == width() &&
            std::ranges::equal(x_->image.pixels, other->image.pixels, [](float one, float own) {
              return std::isfinite(one) == std::isfinite(own);
            }));
  };
  const int step = std::max(1, std::max(width(), height()) / 64);
  for (int row = 0; row < height(); row += step) {
    for (int column = 0; column < width(); column += step) {
      if (isWholeCell(x_->image, column, row)) {
        cells_.push_back({column + 0.5, row + 0.5});
      }
    }
  }
  if (cells_.empty() || !agrees(y_) || !agrees(z_)) {
    throw InputError("No area of the picture lies on the part; check the landmarks and the part's shape.");
  }
  double turning = 0;
  for (const Point cell : cells_) {
    const Point3 here = stored(cell);
    turning += (stored({cell.x + 0.4, cell.y}) - here).cross(stored({cell.x, cell.y + 0.4}) - here).z;
    middle_ += here.y / static_cast<double>(cells_.size());
  }
  mirrored_ = turning < 0;
}

Point3 Placement::stored(Point pixel) const {
  const auto [column, row] = cellNear(x_->image, pixel);
  const auto between = [&, x = column, y = row](const MapPtr& map) {
    const Image& values = map->image;
    const auto inRow = [&](int own) {
      return std::lerp(double{values(x, own)}, double{values(x + 1, own)}, pixel.x - x);
    };
    return std::lerp(inRow(y), inRow(y + 1), pixel.y - y);
  };
  return {between(x_), between(y_), z_ ? between(z_) : 0};
}

double Placement::typicalSize() const {
  std::vector<float> sizes(cells_.size());
  std::ranges::transform(cells_, sizes.begin(), [this](Point cell) { return footprintAt(cell).size(); });
  return median(sizes);
}

Point Placement::onPart(Point pixel) const {
  const Point3 place = stored(pixel);
  return {place.x, place.y};
}

Polygon Placement::onPart(const Polygon& outline) const {
  Polygon placed = subdivided(outline);
  std::ranges::for_each(placed, [this](Point& vertex) { vertex = onPart(vertex); });
  return placed;
}

Point3 Placement::inSpace(Point pixel) const {
  const Point3 place = stored(pixel);
  if (radius_ == 0) {
    return place;
  }
  const double angle = (place.y - middle_) / radius_;
  return {place.x, middle_ + radius_ * std::sin(angle),
          (mirrored_ ? -radius_ : radius_) * (1 - std::cos(angle))};
}

/// Gauss and Newton's descent, from the best of the sampled cells.
template <class Position>
Point Placement::nearest(Point3 target, const Position& positionOf) const {
  Point pixel =
      std::ranges::min(cells_, {}, [&](Point cell) { return (positionOf(cell) - target).length(); });
  for (int pass = 0; pass < 8; ++pass) {
    const Point3 here = positionOf(pixel);
    const Point3 across = positionOf({pixel.x + 1, pixel.y}) - here;
    const Point3 down = positionOf({pixel.x, pixel.y + 1}) - here;
    const Point3 normal = across.cross(down) * (1 / std::pow(across.cross(down).length(), 2));
    const Point step{(target - here).cross(down).dot(normal), across.cross(target - here).dot(normal)};
    if (!std::isfinite(step.x + step.y)) {
      break;
    }
    pixel = {std::clamp(pixel.x + step.x, -0.5, width() - 0.5),
             std::clamp(pixel.y + step.y, -0.5, height() - 0.5)};
  }
  return pixel;
}

std::optional<Point> Placement::pixelOf(Point place) const {
  const auto flattened = [this](Point pixel) {
    const Point own = onPart(pixel);
    return Point3{own.x, own.y};
  };
  const Point3 target{place.x, place.y};
  const Point pixel = nearest(target, flattened);
  const bool isShown = isPlaced(static_cast<int>(pixel.x + 0.499), static_cast<int>(pixel.y + 0.499)) &&
                       (flattened(pixel) - target).length() < footprintAt(pixel).size() / 2;
  return isShown ? std::optional(pixel) : std::nullopt;
}

Point Placement::pixelNear(Point3 place) const {
  return nearest(place, [this](Point pixel) { return inSpace(pixel); });
}

PixelFootprint Placement::footprintAt(Point pixel, double reach) const {
  const auto slope = [&](double dx, double dy) {
    return (inSpace({pixel.x + dx, pixel.y + dy}) - inSpace({pixel.x - dx, pixel.y - dy})) * (0.5 / reach);
  };
  return {slope(reach, 0), slope(0, reach)};
}

double Placement::curvatureAt(Point pixel, double reach) const {
  if (!isMesh()) {
    return radius_ == 0 ? 0 : 1 / radius_;
  }
  const Point3 here = inSpace(pixel);
  const Point3 inwards = footprintAt(pixel, reach).inwards();
  // The mean normal curvature over a few directions is half of the sum.
  double sum = 0;
  for (const Point step : {Point{reach, 0}, {-reach, 0}, {0, reach}, {0, -reach}}) {
    const Point3 chord = inSpace({pixel.x + step.x, pixel.y + step.y}) - here;
    sum += chord.dot(inwards) / chord.dot(chord);
  }
  return sum;
}

double Placement::lengthBetween(Point from, Point to) const {
  const auto steps = static_cast<int>(std::clamp(std::hypot(to.x - from.x, to.y - from.y) / 2, 1.0, 64.0));
  double length = 0;
  for (int step = 0; step < steps; ++step) {
    length +=
        (inSpace(between(from, to, (step + 1.0) / steps)) - inSpace(between(from, to, 1.0 * step / steps)))
            .length();
  }
  return length;
}

const Placement* placementOf(const Workspace& workspace) {
  return std::any_cast<Placement>(workspace.find<std::any>("placement"));
}

void addPlacement(Workspace& workspace, double radius) {
  const auto shared = [&](const char* name) {
    return workspace.find<Map>(name) == nullptr ? nullptr
                                                : std::get<Placement::MapPtr>(workspace.products.at(name));
  };
  if (shared("part_x") && shared("part_y")) {
    workspace.products["placement"] = std::make_shared<const std::any>(
        Placement(shared("part_x"), shared("part_y"), shared("part_z"), radius));
  }
}

Polygon subdivided(const Polygon& outline) {
  Polygon finer;
  for (std::size_t index = 0; index < outline.size(); ++index) {
    const Point from = outline[index];
    const Point to = outline[(index + 1) % outline.size()];
    const auto parts =
        static_cast<int>(std::clamp(std::ceil(std::hypot(to.x - from.x, to.y - from.y) / 2), 1.0, 64.0));
    for (int part = 0; part < parts; ++part) {
      finer.push_back(between(from, to, static_cast<double>(part) / parts));
    }
  }
  return finer;
}

}  // namespace heatwake
