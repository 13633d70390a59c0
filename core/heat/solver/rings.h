#pragma once

#include <vector>

#include "heatwake/core/heat/axisymmetric.h"
#include "heatwake/core/heat/solver/sheet_modes.h"

namespace heatwake {

/// The faces of the rings, or strips, round a flaw.
struct RingGrid {
  std::vector<double> radii;
  std::vector<double> depths;
  bool planar = false;
};

/// A grid for times up to `lastTime`, whose cells are each divided into `parts` both ways.
RingGrid ringGridFor(const LayeredMedium& medium, const RoundFlaw& flaw, double lastTime,
                     const RadialOptions& options, int parts);

SheetNetwork ringNetwork(const LayeredMedium& medium, const RoundFlaw& flaw, const RingGrid& grid);

/// One column of the part without the flaw.
SheetNetwork soundNetwork(const LayeredMedium& medium, const RingGrid& grid);

}  // namespace heatwake
