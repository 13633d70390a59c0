#include "heatwake/core/data/outline_geometry.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace heatwake {

double signedDistance(const Polygon& outline, Point place) {
  double least = std::numeric_limits<double>::infinity();
  bool inside = false;
  Point a = outline.back();
  for (const Point b : outline) {
    const Point edge{b.x - a.x, b.y - a.y};
    const Point away{place.x - a.x, place.y - a.y};
    const double share = (edge.x * away.x + edge.y * away.y) / (edge.x * edge.x + edge.y * edge.y + 1e-300);
    const Point foot = between(a, b, std::clamp(share, 0.0, 1.0));
    least =
        std::min(least, (place.x - foot.x) * (place.x - foot.x) + (place.y - foot.y) * (place.y - foot.y));
    if ((a.y > place.y) != (b.y > place.y) && away.x < away.y * edge.x / edge.y) {
      inside = !inside;
    }
    a = b;
  }
  return inside ? -std::sqrt(least) : std::sqrt(least);
}

Polygon outwardNormals(const Polygon& outline, std::size_t reach) {
  const std::size_t count = outline.size();
  Polygon normals(count);
  double flux = 0;  // of the position through the outline: positive if the normals point out
  for (std::size_t i = 0; i < count; ++i) {
    const Point before = outline[(i + count - reach) % count];
    const Point after = outline[(i + reach) % count];
    const double length = std::max(std::hypot(after.x - before.x, after.y - before.y), 1e-300);
    normals[i] = {(after.y - before.y) / length, (before.x - after.x) / length};
    flux += outline[i].x * (after.y - before.y);
  }
  return flux > 0 ? normals : stretched(normals, -1, -1);
}

Polygon evenlySpaced(const Polygon& outline, int count) {
  const std::size_t size = outline.size();
  const auto vertex = [&](std::size_t index) { return outline[index % size]; };
  const auto lengthFrom = [&](std::size_t index) {
    return std::hypot(vertex(index + 1).x - vertex(index).x, vertex(index + 1).y - vertex(index).y);
  };
  const double spacing = perimeterOf(outline) / count;
  Polygon spaced;
  double along = 0;
  for (std::size_t i = size; i < 2 * size; ++i) {
    const double length = lengthFrom(i);
    for (; along < length && std::ssize(spaced) < count; along += spacing) {
      // A cubic Hermite segment, with the slopes of the chords across its ends.
      const double s = along / length;
      const double leave = s * (1 - s) * (1 - s) * length / (lengthFrom(i - 1) + length);
      const double arrive = -s * s * (1 - s) * length / (length + lengthFrom(i + 1));
      const Point chord = between(vertex(i), vertex(i + 1), s * s * (3 - 2 * s));
      spaced.push_back(
          {chord.x + leave * (vertex(i + 1).x - vertex(i - 1).x) + arrive * (vertex(i + 2).x - vertex(i).x),
           chord.y + leave * (vertex(i + 1).y - vertex(i - 1).y) + arrive * (vertex(i + 2).y - vertex(i).y)});
    }
    along -= length;
  }
  return spaced;
}

Polygon withinFrame(Polygon outline, int width, int height) {
  for (Point& point : outline) {
    point = {std::clamp(point.x, -0.5, width - 0.5), std::clamp(point.y, -0.5, height - 0.5)};
  }
  return outline;
}

Polygon stretched(Polygon outline, double alongX, double alongY) {
  for (Point& point : outline) {
    point = {point.x * alongX, point.y * alongY};
  }
  return outline;
}

Polygon shifted(Polygon outline, double x, double y) {
  for (Point& point : outline) {
    point = {point.x + x, point.y + y};
  }
  return outline;
}

double radiusOf(const Polygon& outline) { return std::sqrt(areaOf(outline) / std::numbers::pi); }

OutlineBounds boundsOf(const Polygon& outline) {
  const auto [left, right] = std::ranges::minmax(outline, {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(outline, {}, &Point::y);
  return {left.x, right.x, top.y, bottom.y};
}

}  // namespace heatwake
