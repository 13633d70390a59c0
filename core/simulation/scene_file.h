#pragma once

#include <filesystem>

#include "heatwake/core/simulation/scene.h"

namespace heatwake {

/// Throws InputError for a scene that cannot be simulated.
SimulationScene readScene(const std::filesystem::path& file);

std::vector<std::string> builtInScenes();

/// The file itself; or, if there is none, that of the built-in scene of this name.
std::filesystem::path findScene(const std::filesystem::path& fileOrName);

}  // namespace heatwake
