#pragma once

#include "heatwake/io/formats/hdf5_module.h"

namespace heatwake {

/// HDF5: a 2-D or 3-D dataset, with the times and the look-up table that the file has for it.
SequencePtr openHdf5(const std::filesystem::path& file, const Setup& setup);

/// As /frames [frame, row, column], beside /times.
void writeHdf5(const Sequence& sequence, const std::filesystem::path& file, const Progress& progress);

}  // namespace heatwake
