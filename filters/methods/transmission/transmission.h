#pragma once

#include "heatwake/core/data/coverage.h"
#include "heatwake/core/data/graph.h"
#include "heatwake/core/setup/setup.h"
#include "heatwake/filters/methods/transmission/shadows.h"

namespace heatwake {

/// What a recording of the rear face tells. Curves of single points have only the graph.
struct Transmission {
  Graph graph;
  std::map<std::string, Map> maps;
  std::optional<Shadows> shadows;
  Coverage coverage;
  std::vector<std::string> warnings;
};

/// Gives the diffusivity if the setup states the thickness, and the thickness if it states only the material.
/// Throws InputError.
Transmission measureTransmission(const Sequence& sequence, const Setup& setup, const Mask& region,
                                 const Progress& progress = {});

}  // namespace heatwake
