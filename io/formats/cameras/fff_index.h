#pragma once

#include "heatwake/io/formats/cameras/fff_block.h"

namespace heatwake {

/// What a walk over the FFF blocks of a file found.
struct FlirIndex {
  std::vector<FffPixels> pixels;
  std::vector<double> stamps;
  std::optional<FffCamera> camera;       ///< the first
  std::vector<Radiometry> calibrations;  ///< one for each change
  std::vector<int> calibrationOfFrame;
  int framesWithoutCalibration = 0;
  int blocksWithoutPixels = 0;
  std::vector<std::size_t> damagedBefore;  ///< the frames that follow a stretch which holds no whole block
  std::uint64_t end = 0;                   ///< of the last whole block
};

/// Goes on behind a damaged block. Throws InputError if no frame is whole, or if their sizes differ.
FlirIndex indexOfBlocks(const ByteSource& source);

}  // namespace heatwake
