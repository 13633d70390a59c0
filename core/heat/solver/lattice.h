#pragma once

#include <vector>

#include "heatwake/core/heat/volume.h"

namespace heatwake {

/// Finite volumes as [layer][row][column], per area of the surface.
struct Lattice {
  int width = 0;
  int height = 0;
  int layers = 0;
  std::vector<float> capacity;  ///< 0 without material
  std::vector<float> loss;      ///< conductance to the surroundings
  // Conductances to the next cell; 0 where there is none.
  std::vector<float> alongX;
  std::vector<float> alongY;
  std::vector<float> down;
  std::vector<float> heated;  ///< [row][column], the share of the excitation that the top cell takes

  int plane() const { return width * height; }
};

struct LatticeDepths {
  std::vector<double> faces;
  double quickest = 0;  ///< the time constant of the top layer
};

/// Layers that are thinnest at the surface and at level flaws, for times from `first` to `last`.
LatticeDepths latticeDepthsFor(const FlawedBlock& block, double first, double last,
                               const VolumeOptions& options);

Lattice latticeOf(const FlawedBlock& block, const std::vector<double>& faces);

}  // namespace heatwake
