#pragma once

#include "heatwake/core/data/sequence.h"
#include "heatwake/io/formats/support/bytes.h"

namespace heatwake {

/// Numbered as in the directory.
enum class FffPayload { bigEndian = 1, littleEndian, png, jpegLs };

/// Where the 16-bit counts of an FFF block are, and how they are kept.
struct FffPixels {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  FffPayload payload = FffPayload::littleEndian;
  int storedWidth = 0;
  int storedHeight = 0;
  // The valid area. Some cameras keep other data in the rows below it.
  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;

  std::uint64_t storedPixels() const { return static_cast<std::uint64_t>(storedWidth) * storedHeight; }
};

/// The counts in the valid area. `pngOrder` is that of the samples in a PNG payload.
StoredFrame decodeFffPixels(const ByteSource& source, const FffPixels& pixels, std::endian pngOrder);

/// Little-endian, against the PNG standard, as in every camera that we know; unless the pictures are far
/// smoother the other way round.
std::endian sampleOrderOfPng(const ByteSource& source, std::span<const FffPixels> frames);

/// How many counts a JPEG-LS payload may be off by.
int lossOfJpegLs(const ByteSource& source, const FffPixels& pixels);

}  // namespace heatwake
