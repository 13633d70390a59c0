#include "heatwake/core/setup/regions.h"

#include <algorithm>

namespace heatwake {
namespace {

constexpr double farthestPixel = 1e6;

/// A pixel reaches half a unit beyond its centre.
Polygon rectangleRound(Point a, Point b) {
  const double left = std::min(a.x, b.x) - 0.5;
  const double right = std::max(a.x, b.x) + 0.5;
  const double top = std::min(a.y, b.y) - 0.5;
  const double bottom = std::max(a.y, b.y) + 0.5;
  return {{left, top}, {right, top}, {right, bottom}, {left, bottom}};
}

Polygon polygonFrom(const std::vector<Entry>& points, const Entry& whole) {
  Polygon polygon;
  std::ranges::transform(points, std::back_inserter(polygon),
                         [](const Entry& point) { return pointFrom(point, farthestPixel); });
  if (polygon.size() == 2) {
    return rectangleRound(polygon[0], polygon[1]);
  }
  if (areaOf(polygon) == 0) {
    throw whole.refusal("encloses no area; give two corners of a rectangle, or a polygon's points in order.");
  }
  return polygon;
}

}  // namespace

Point pointFrom(const Entry& entry, double farthest) {
  const std::vector<Entry> values = entry.values();
  if (values.size() != 2) {
    throw entry.refusal(fmt::format("is {}, which is no point; write [x, y] in pixels.", entry.spelling));
  }
  return {values[0].quantity(Dimension::pixels, -farthest, farthest),
          values[1].quantity(Dimension::pixels, -farthest, farthest)};
}

std::vector<Polygon> regionsFrom(const Entry& entry) {
  const std::vector<Entry> items = entry.values();
  if (std::ranges::any_of(items, [](const Entry& item) { return item.kind != Entry::Kind::list; })) {
    throw entry.refusal(
        fmt::format("is {}, which is no region; write points such as [[10, 20], [60, 80]].", entry.spelling));
  }
  if (!items.empty() && !items[0].items.empty() && items[0].items[0].kind != Entry::Kind::list) {
    return {polygonFrom(items, entry)};
  }
  std::vector<Polygon> regions;
  regions.reserve(items.size());
  for (const Entry& item : items) {
    regions.push_back(polygonFrom(item.items, item));
  }
  return regions;
}

}  // namespace heatwake
