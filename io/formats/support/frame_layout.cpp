#include "heatwake/io/formats/support/frame_layout.h"

#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"

namespace heatwake {

Extent checkedExtent(const std::filesystem::path& file, std::uint64_t width, std::uint64_t height,
                     std::uint64_t frames) {
  if (width == 0 || height == 0 || frames == 0) {
    throw InputError("{} is empty ({} frames of {} x {} pixels); export the recording again.", file.string(),
                     frames, width, height);
  }
  if (width > maxPixelsPerFrame / height || frames > maxFrames) {
    throw InputError(
        "{} announces {} frames of {} x {} pixels, beyond the limit of {} frames of {} pixels; export a part "
        "of it, or export it again if it is damaged.",
        file.string(), frames, width, height, maxFrames, maxPixelsPerFrame);
  }
  return {static_cast<int>(width), static_cast<int>(height), static_cast<int>(frames)};
}

void requirePackable(const std::filesystem::path& file, const Extent& extent, std::uint64_t packedBytes) {
  constexpr std::size_t harmlessPixels = 2048 * 2048;
  constexpr std::size_t mostPixelsPerByte = 1032;  // Deflate's limit
  if (extent.pixelsPerFrame() > harmlessPixels && extent.pixelsPerFrame() / mostPixelsPerByte > packedBytes) {
    throwDamaged(file, fmt::format("its {} bytes cannot hold a frame of {} x {} pixels", packedBytes,
                                   extent.width, extent.height));
  }
}

StoredFrame decodeFrame(Bytes samples, const FrameLayout& layout) {
  if (layout.columnMajor) {
    const std::size_t width = layout.extent.width;
    const std::size_t height = layout.extent.height;
    const Buffer rows(layout.frameBytes());
    transposeSamples(samples.view.data(), rows.data(),
                     {.rows = width,
                      .columns = height,
                      .sourceStride = height,
                      .targetStride = width,
                      .sampleBytes = layout.coding.bytes});
    samples = rows.bytes();
  }
  return decodeSamples(std::move(samples), layout.coding);
}

SequenceInfo describeFrames(std::string format, const FrameLayout& layout) {
  return {.format = std::move(format),
          .width = layout.extent.width,
          .height = layout.extent.height,
          .frames = layout.extent.frames,
          .storedType = storedTypeOf(layout.coding)};
}

void keepWholeFrames(SequenceInfo& info, const std::filesystem::path& file, std::uint64_t whole) {
  if (whole >= static_cast<std::uint64_t>(info.frames)) {
    return;
  }
  if (whole == 0) {
    throwDamaged(file, fmt::format("it announces {} frames of {} x {} pixels, and not one of them is whole",
                                   info.frames, info.width, info.height));
  }
  warnCutShort(info, fmt::format("{} is cut short: only the first {} of its {} frames are whole and used.",
                                 file.filename().string(), whole, info.frames));
  info.frames = static_cast<int>(whole);
  info.times.resize(std::min(info.times.size(), whole));
}

}  // namespace heatwake
