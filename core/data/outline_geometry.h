#pragma once

#include "heatwake/core/data/polygon.h"

namespace heatwake {

/// The point at this share of the way from a to b.
inline Point between(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/// From the nearest edge; negative inside.
double signedDistance(const Polygon& outline, Point place);

/// A unit vector for each vertex, whichever way round the outline runs.
Polygon outwardNormals(const Polygon& outline);

/// This many evenly spaced vertices on a smooth curve through the outline's.
Polygon evenlySpaced(const Polygon& outline, int count);

/// With what lies beyond a frame of this size pressed onto its edge.
Polygon withinFrame(Polygon outline, int width, int height);

/// Each coordinate times a factor.
Polygon stretched(Polygon outline, double alongX, double alongY);

}  // namespace heatwake
