#pragma once

#include "heatwake/core/data/polygon.h"

namespace heatwake {

/// The point at this share of the way from a to b.
inline Point between(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/// From the nearest edge; negative inside.
double signedDistance(const Polygon& outline, Point place);

/// A unit vector for each vertex, whichever way round the outline runs. It is taken across `reach`
/// vertices on either side.
Polygon outwardNormals(const Polygon& outline, std::size_t reach = 1);

/// This many evenly spaced vertices on a smooth curve through the outline's.
Polygon evenlySpaced(const Polygon& outline, int count);

/// With what lies beyond a frame of this size pressed onto its edge.
Polygon withinFrame(Polygon outline, int width, int height);

/// Each coordinate times a factor.
Polygon stretched(Polygon outline, double alongX, double alongY);

Polygon shifted(Polygon outline, double x, double y);

/// Of the circle of equal area.
double radiusOf(const Polygon& outline);

struct OutlineBounds {
  double left = 0;
  double right = 0;
  double top = 0;
  double bottom = 0;
};

/// The outline must have a vertex.
OutlineBounds boundsOf(const Polygon& outline);

}  // namespace heatwake
