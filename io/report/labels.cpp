#include "heatwake/io/report/labels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "heatwake/core/data/outline_geometry.h"

namespace heatwake {
namespace {

Drawing::Box boxRound(const Polygon& polygon) {
  const auto [left, right, top, bottom] = boundsOf(polygon);
  return {left, top, right - left, bottom - top};
}

double overlapOf(const Drawing::Box& box, const std::vector<Drawing::Box>& others) {
  double area = 0;
  for (const Drawing::Box& other : others) {
    area += std::max(0.0, std::min(box.right(), other.right()) - std::max(box.left, other.left)) *
            std::max(0.0, std::min(box.bottom(), other.bottom()) - std::max(box.top, other.top));
  }
  return area;
}

/// Just beyond the vertex that lies furthest in a direction.
Drawing::Box boxBeside(const Polygon& outline, Point direction, double width, double height) {
  const Point vertex = std::ranges::max(
      outline, {}, [&](Point point) { return point.x * direction.x + point.y * direction.y; });
  return {vertex.x + direction.x * (width / 2 + 3) - width / 2,
          vertex.y + direction.y * (height / 2 + 3) - height / 2, width, height};
}

}  // namespace

std::vector<Drawing::Box> placeLabels(const std::vector<Polygon>& outlines, double width, double height,
                                      const Drawing::Box& frame) {
  constexpr std::array<Point, 8> directions{
      {{0.8, -0.8}, {-0.8, -0.8}, {0.8, 0.8}, {-0.8, 0.8}, {1, 0}, {0, -1}, {-1, 0}, {0, 1}}};
  std::vector<Drawing::Box> flaws(outlines.size());
  std::ranges::transform(outlines, flaws.begin(), boxRound);

  std::vector<Drawing::Box> labels;
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    // A label may lie in a corner of its own flaw's bounds, which the outline does not fill.
    const Drawing::Box own = std::exchange(flaws[i], {});
    Drawing::Box best;
    double leastCost = std::numeric_limits<double>::infinity();
    for (const Point direction : directions) {
      const Drawing::Box wanted = boxBeside(outlines[i], direction, width, height);
      Drawing::Box box = wanted;
      box.left = std::max(frame.left, std::min(box.left, frame.right() - width));
      box.top = std::max(frame.top, std::min(box.top, frame.bottom() - height));
      const double pushedIn =
          std::abs(box.left - wanted.left) * height + std::abs(box.top - wanted.top) * width;
      const double cost = 4 * overlapOf(box, labels) + overlapOf(box, flaws) + pushedIn;
      if (cost < leastCost) {
        leastCost = cost;
        best = box;
      }
    }
    flaws[i] = own;
    labels.push_back(best);
  }
  return labels;
}

}  // namespace heatwake
