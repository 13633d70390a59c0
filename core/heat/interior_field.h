#pragma once

#include <cstddef>
#include <vector>

namespace heatwake {

/// Temperature rises inside a part.
struct InteriorField {
  int width = 0;
  int height = 0;
  double pixelSize = 0;
  std::vector<double> depths;  ///< of the faces between its layers, from 0 to the back
  std::vector<double> times;   ///< after the heating began
  std::vector<float> rise;     ///< [time][layer][row][column]; NaN where there is no material

  int layers() const { return static_cast<int>(depths.size()) - 1; }
  float at(std::size_t time, int layer, int x, int y) const {
    return rise[((time * layers() + layer) * height + y) * width + x];
  }
};

}  // namespace heatwake
