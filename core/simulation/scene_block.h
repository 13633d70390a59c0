#pragma once

#include "heatwake/core/simulation/scene.h"

namespace heatwake {

/// Cells along a pixel that are no wider than half the depth of the scene's shallowest flaw, stretched as
/// heat spreads.
double cellsPerPixelWanted(const SimulationScene& scene);

/// The part under the image, with its flaws and heating.
FlawedBlock blockOf(const SimulationScene& scene, int cellsPerPixel);

}  // namespace heatwake
