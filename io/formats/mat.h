#pragma once

#include "heatwake/io/formats/hdf5_module.h"

namespace heatwake {

/// MATLAB files of versions 5 to 7.3: arrays with time last unless the setup says otherwise, and cells or
/// structs of frames.
SequencePtr openMat(const std::filesystem::path& file, const Setup& setup);

}  // namespace heatwake
