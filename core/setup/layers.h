#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/heat/specimen.h"
#include "heatwake/core/setup/entry.h"

namespace heatwake {

/// The names that a layer's table may hold.
std::vector<std::string> layerKeys();

/// The N of a key "layers.N.name".
std::optional<int> layerOf(std::string_view key);

/// Removes what would defeat an override: a new material replaces all of its layer's properties, and a new
/// diffusivity or conductivity whichever of the two it would contradict.
void dropSupersededProperties(std::vector<Entry>& entries, const std::vector<Entry>& overrides);

/// From entries whose names are layerKeys(). `subject` opens a sentence about them as a whole.
Layer layerFrom(const std::vector<Entry>& entries, const std::string& subject);

/// The layers that entries with keys "layers.N.name" describe.
std::vector<Layer> layersFrom(const std::vector<Entry>& entries);

}  // namespace heatwake
