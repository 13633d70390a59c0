#pragma once

#include <array>
#include <optional>
#include <vector>

#include "heatwake/core/data/polygon.h"

namespace heatwake {

/// Triangles on one side of an outline, whose vertices are the first nodes.
struct SideMesh {
  std::vector<Point> nodes;
  std::vector<std::array<int, 3>> triangles;
};

/// The plane round an outline, in triangles that grow thin towards it.
struct OutlineMesh {
  Polygon outline;
  SideMesh inside;
  SideMesh outside;
  double finest = 0;  ///< the thickness of the triangles along the outline
  double reach = 0;   ///< how far beyond the outline the mesh goes, at least
};

/// The outline must have evenly spaced vertices. Empty if it crosses itself, or nearly does.
std::optional<OutlineMesh> meshRound(const Polygon& outline, double reach);

}  // namespace heatwake
