#include "heatwake/io/formats/raw.h"

#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/streamed_sequence.h"

namespace heatwake {
namespace {

FrameLayout statedLayout(const std::filesystem::path& file, const RawLayout& raw) {
  std::vector<std::string> missing;
  for (const auto& [key, given] :
       {std::pair{"input.width", raw.width.has_value()}, std::pair{"input.height", raw.height.has_value()},
        std::pair{"input.sample_type", raw.sampleType.has_value()}}) {
    if (!given) {
      missing.emplace_back(key);
    }
  }
  if (!missing.empty()) {
    throw InputError("{} is raw data whose layout is only partly stated; give {} too.", file.string(),
                     listed(missing, "and"));
  }
  FrameLayout layout{checkedExtent(file, *raw.width, *raw.height, 1), codingOf(*raw.sampleType)};
  layout.coding.order = raw.byteOrder.value_or(std::endian::little);
  return layout;
}

}  // namespace

bool describesRaw(const Setup& setup) { return setup.input.raw != RawLayout(); }

SequencePtr openRaw(const std::filesystem::path& file, const Setup& setup) {
  const RawLayout& raw = setup.input.raw;
  FrameLayout layout = statedLayout(file, raw);
  const ByteSourcePtr source = mapFile(file);
  const std::uint64_t start = raw.fileHeaderBytes.value_or(0);
  const std::uint64_t header = raw.frameHeaderBytes.value_or(0);
  const std::uint64_t stride = header + layout.frameBytes();
  if (source->size() < start + stride) {
    throw InputError(
        "{} has {} bytes, and one frame of the stated layout needs {}; check the keys under [input].",
        file.string(), source->size(), start + stride);
  }
  layout.extent = checkedExtent(file, *raw.width, *raw.height, (source->size() - start) / stride);
  SequenceInfo info = describeFrames("raw", layout);
  info.details["byte order"] = layout.coding.order == std::endian::big ? "big" : "little";
  if (const std::uint64_t rest = (source->size() - start) % stride; rest > 0) {
    warnCutShort(
        info,
        fmt::format("The size of {} does not fit the stated layout: {} bytes are left after {} frames of {} "
                    "bytes; unless "
                    "the last frame is cut short, the keys under [input] are wrong, and so is every result.",
                    file.filename().string(), rest, info.frames, stride));
  }
  return streamedSequence(std::move(info), [=](int frame) {
    return decodeFrame(source->read(start + frame * stride + header, layout.frameBytes()), layout);
  });
}

}  // namespace heatwake
