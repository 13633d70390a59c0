#pragma once

#include "heatwake/core/support/limits.h"
#include "heatwake/io/formats/support/samples.h"

namespace heatwake {

struct Extent {
  int width = 0;
  int height = 0;
  int frames = 0;

  std::size_t pixelsPerFrame() const { return static_cast<std::size_t>(width) * height; }
};

/// Sizes as a header states them. Throws InputError if one is zero or beyond the limits.
Extent checkedExtent(const std::filesystem::path& file, std::uint64_t width, std::uint64_t height,
                     std::uint64_t frames);

/// Throws InputError if a large frame is said to be packed into fewer bytes than a blank one takes, so that
/// no memory is set aside for it.
void requirePackable(const std::filesystem::path& file, const Extent& extent, std::uint64_t packedBytes);

/// How a file lays out a block of frames.
struct FrameLayout {
  Extent extent;
  SampleCoding coding;
  bool columnMajor = false;  ///< a frame is stored column by column
  bool interleaved = false;  ///< each pixel's values over time lie together, instead of each frame's

  std::size_t frameBytes() const { return extent.pixelsPerFrame() * coding.bytes; }
  std::uint64_t totalBytes() const { return frameBytes() * extent.frames; }
};

/// One frame's samples, from the file's coding and order into ours.
StoredFrame decodeFrame(Bytes samples, const FrameLayout& layout);

/// The sizes and the stored type, filled in.
SequenceInfo describeFrames(std::string format, const FrameLayout& layout);

/// Keeps the first `whole` of info.frames, with a warning if that is fewer. Throws InputError if it is none.
void keepWholeFrames(SequenceInfo& info, const std::filesystem::path& file, std::uint64_t whole);

}  // namespace heatwake
