#pragma once

#include "heatwake/io/formats/cameras/fff_pixels.h"
#include "heatwake/io/formats/cameras/radiometry.h"

// An FFF block is one frame of a FLIR camera: a header, a directory, and the records that it lists.

namespace heatwake {

inline constexpr std::string_view fffMagic{"FFF\0", 4};

struct FffCamera {
  Radiometry radiometry;
  std::string model;
  double stamp = 0;  ///< seconds since 1970 UTC, to 1 ms; 0 if there is none
  std::optional<double> nominalRate;
  double statedTransmission = 0;  ///< of the air; 0 or 1 if the camera has noted none
  double topOfRange = 0;          ///< in kelvin of a black body
};

struct FffBlock {
  std::optional<FffPixels> pixels;
  std::optional<FffCamera> camera;
  std::uint64_t end = 0;  ///< of its last record, which may lie past that of the file
};

/// Nothing if the block is cut short or damaged. Reads no pixels.
std::optional<FffBlock> readFffBlock(const ByteSource& source, std::uint64_t start);

}  // namespace heatwake
