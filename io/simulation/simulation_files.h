#pragma once

#include <filesystem>

#include "heatwake/core/pipeline/format.h"
#include "heatwake/core/simulation/simulate.h"

namespace heatwake {

struct SimulationFiles {
  std::filesystem::path shot;
  std::filesystem::path setup;
  std::filesystem::path truth;
  std::filesystem::path interior;
};

/// The names beside a shot. That of the setup is never a file that somebody else wrote, such as the scene.
/// Throws InputError if they cannot be written.
SimulationFiles simulationFilesFor(const std::filesystem::path& shot);

/// The files appear together once all are complete, and replace earlier ones.
void saveSimulation(const SimulationScene& scene, const Simulation& simulation, const SimulationFiles& files,
                    const Writer& writer, const Progress& progress = {});

}  // namespace heatwake
