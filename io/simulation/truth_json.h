#pragma once

#include <string>

#include "heatwake/core/simulation/scene.h"

namespace heatwake {

/// What an operator would not know of a scene, in the words and units of a result.
std::string truthJson(const SimulationScene& scene);

}  // namespace heatwake
