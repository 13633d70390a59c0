#pragma once

#include <string>
#include <vector>

#include "heatwake/core/data/indication.h"
#include "heatwake/core/data/wall_evidence.h"
#include "heatwake/filters/calibrate/shot.h"

namespace heatwake {

struct WallCheck {
  WallEvidence wall;
  /// Sentences on why damage that fills the picture is not ruled out, and on mistakes in the setup.
  std::vector<std::string> gaps;
};

/// Holds the sound part against the stated one and against its twin, and the sideways flow round the flaws
/// against the scale. The shot must have a response. `frameRate` may be NaN.
WallCheck checkWall(const Shot& shot, const Indications& indications, double frameRate);

}  // namespace heatwake
