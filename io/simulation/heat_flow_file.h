#pragma once

#include <filesystem>

#include "heatwake/core/simulation/heat_flow.h"

namespace heatwake {

/// The `format` attribute of its HDF5 file.

void writeHeatFlow(const HeatFlow& flow, const std::filesystem::path& file);

/// By content. False for whatever cannot be opened.
bool isHeatFlowFile(const std::filesystem::path& file);

/// Throws InputError.
HeatFlow readHeatFlow(const std::filesystem::path& file);

}  // namespace heatwake
