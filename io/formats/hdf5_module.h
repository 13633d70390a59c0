#pragma once

#include "heatwake/core/pipeline/format.h"
#include "heatwake/core/simulation/heat_flow.h"

namespace heatwake {

/// The `format` attribute of a file that holds the inside of a simulated part.
inline constexpr const char* heatFlowFormat = "heatwake-interior";

// What can be told of HDF5 and MAT files without their libraries, which bring some thirty others along.
bool isHdf5(const std::filesystem::path& file, std::string_view head);
bool isMat(const std::filesystem::path& file, std::string_view head);
bool isMat73(std::string_view head);

/// The rest.
struct Hdf5Module {
  SequencePtr (*openHdf5)(const std::filesystem::path&, const Setup&);
  SequencePtr (*openMat)(const std::filesystem::path&, const Setup&);
  void (*writeHdf5)(const Sequence&, const std::filesystem::path&, const Progress&);
  void (*writeHeatFlow)(const HeatFlow&, const std::filesystem::path&);
};

/// Loads it.
const Hdf5Module& hdf5Module();

}  // namespace heatwake
