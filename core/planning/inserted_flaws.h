#pragma once

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/data/sequence.h"
#include "heatwake/core/data/timing.h"
#include "heatwake/core/heat/axisymmetric.h"

namespace heatwake {

/// A round flaw that is put into a real shot.
struct InsertedFlaw {
  Point centre;
  double pixelSize = 0;  ///< there
  RoundFlaw flaw;
};

/// The shot as it would be with these flaws. Each pixel's own rise is multiplied by the simulated ratio of
/// flawed to sound, so its heating, its emissivity and its clutter stay. The shot must have cold frames.
SequencePtr withInsertedFlaws(SequencePtr shot, const Timing& timing, const LayeredMedium& medium,
                              const Excitation& excitation, double blur,
                              const std::vector<InsertedFlaw>& flaws);

}  // namespace heatwake
