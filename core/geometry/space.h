#pragma once

#include <cmath>

namespace heatwake {

/// A place or a direction in space, in metres.
struct Point3 {
  double x = 0;
  double y = 0;
  double z = 0;

  Point3 operator+(Point3 other) const { return {x + other.x, y + other.y, z + other.z}; }
  Point3 operator-(Point3 other) const { return {x - other.x, y - other.y, z - other.z}; }
  Point3 operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
  double dot(Point3 other) const { return x * other.x + y * other.y + z * other.z; }
  Point3 cross(Point3 other) const {
    return {y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x};
  }
  double length() const { return std::sqrt(dot(*this)); }
  Point3 unit() const { return *this * (1 / length()); }
};

}  // namespace heatwake
