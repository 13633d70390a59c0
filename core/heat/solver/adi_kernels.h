#pragma once

#include <cstddef>

namespace heatwake {

/// A lattice's arrays, as [layer][row][column]. The links and the rise may be read a plane beyond either end.
struct AdiCells {
  int width = 0;
  int height = 0;
  int layers = 0;
  const float* capacity = nullptr;  ///< never 0
  const float* loss = nullptr;
  const float* alongX = nullptr;
  const float* alongY = nullptr;
  const float* down = nullptr;
  const float* heated = nullptr;
  // As [layer][column][row], so that lines along x are solved side by side too.
  const float* turnedCapacity = nullptr;
  const float* turnedAlongX = nullptr;
  float* rise = nullptr;
  float* change = nullptr;

  std::ptrdiff_t plane() const { return static_cast<std::ptrdiff_t>(width) * height; }
};

inline constexpr int columnsPerSweep = 512;

/// Finds what these columns gain in a step, and conducts that through the thickness into `change`.
void sweepDown(const AdiCells& cells, int firstColumn, float step, float energy);

/// Conducts a layer's change along y and x, and adds it to the rise.
void sweepSideways(const AdiCells& cells, int layer, float step);

/// Transposes so many lines of this length.
void turnLines(const float* from, float* to, std::ptrdiff_t length, std::ptrdiff_t lines);

}  // namespace heatwake
