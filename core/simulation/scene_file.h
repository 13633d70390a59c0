#pragma once

#include <filesystem>

#include "heatwake/core/simulation/scene.h"

namespace heatwake {

/// Throws InputError for a scene that cannot be simulated.
SimulationScene readScene(const std::filesystem::path& file);

}  // namespace heatwake
