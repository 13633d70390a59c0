#include "heatwake/core/heat/solver/outline_cover.h"

#include <algorithm>
#include <cmath>

namespace heatwake {
namespace {

/// The mean of a straight line between two heights, once it is clamped to [0, 1].
double meanClamped(double from, double to) {
  if (std::abs(to - from) < 1e-7) {
    return std::clamp(from, 0.0, 1.0);
  }
  const auto integral = [](double y) { return y < 1 ? std::max(y, 0.0) * y / 2 : y - 0.5; };
  return (integral(to) - integral(from)) / (to - from);
}

}  // namespace

double coveredShare(const Polygon& outline, Point centre) {
  double area = 0;
  for (std::size_t vertex = 0; vertex < outline.size(); ++vertex) {
    const Point from = outline[vertex == 0 ? outline.size() - 1 : vertex - 1];
    const Point to = outline[vertex];
    const double start = std::clamp(from.x, centre.x - 0.5, centre.x + 0.5);
    const double end = std::clamp(to.x, centre.x - 0.5, centre.x + 0.5);
    if (start != end) {
      const auto heightAt = [&](double x) {
        return std::lerp(from.y, to.y, (x - from.x) / (to.x - from.x)) - centre.y + 0.5;
      };
      area += (end - start) * meanClamped(heightAt(start), heightAt(end));
    }
  }
  return std::min(std::abs(area), 1.0);
}

double edgeFacingX(const Polygon& outline, Point centre) {
  const auto squaredChange = [&](double x, double y) {
    const double change = coveredShare(outline, {centre.x + x, centre.y + y}) -
                          coveredShare(outline, {centre.x - x, centre.y - y});
    return change * change + 1e-12;
  };
  const double alongX = squaredChange(0.5, 0);
  return alongX / (alongX + squaredChange(0, 0.5));
}

}  // namespace heatwake
