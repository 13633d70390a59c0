#include "heatwake/core/data/extent.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

#include "heatwake/core/data/outline_geometry.h"

namespace heatwake {

// Andrew's monotone chain.
Polygon convexHullOf(Polygon points) {
  std::ranges::sort(points, {}, [](Point point) { return std::pair(point.x, point.y); });
  const auto turnsLeft = [](Point a, Point b, Point c) {
    return (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  };
  Polygon hull;
  for (int half = 0; half < 2 && !points.empty(); ++half) {
    const std::size_t start = hull.size();
    for (const Point point : points) {
      while (hull.size() >= start + 2 && !turnsLeft(hull[hull.size() - 2], hull.back(), point)) {
        hull.pop_back();
      }
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

void setExtent(Indication& indication) {
  constexpr double leastElongation = 1.15;  // a rounder outline turns with its noise
  const Polygon hull = convexHullOf(indication.outline);
  double direction = 0;
  double leastArea = INFINITY;
  indication.length = indication.width = 0;
  // The smallest rectangle has a side along an edge of the hull (Freeman and Shapira).
  for (std::size_t index = 0; index < hull.size(); ++index) {
    const Point next = hull[(index + 1) % hull.size()];
    const double angle = std::atan2(next.y - hull[index].y, next.x - hull[index].x);
    Polygon turned(hull.size());
    std::ranges::transform(hull, turned.begin(), [cos = std::cos(angle), sin = std::sin(angle)](Point point) {
      return Point{cos * point.x + sin * point.y, cos * point.y - sin * point.x};
    });
    const OutlineBounds box = boundsOf(turned);
    const double along = box.right - box.left;
    const double across = box.bottom - box.top;
    if (along * across < leastArea) {
      leastArea = along * across;
      std::tie(indication.width, indication.length) = std::minmax(along, across);
      direction = along >= across ? angle : angle + std::numbers::pi / 2;
    }
  }
  if (indication.length > leastElongation * indication.width) {
    indication.orientation = direction - std::numbers::pi * std::ceil(direction / std::numbers::pi - 0.5);
    indication.reasons.erase("orientation");
  } else {
    indication.orientation = noValue;
    indication.reasons["orientation"] = "It is about as wide as it is long.";
  }
}

}  // namespace heatwake
