#include "heatwake/io/formats/cameras/ravi.h"

#include <algorithm>
#include <cstdio>

#include <fmt/core.h>

#include "heatwake/core/data/time_stamps.h"
#include "heatwake/io/formats/cameras/fields.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/streamed_sequence.h"

namespace heatwake {
namespace {

constexpr std::string_view raviRemedy = "export it from PIX Connect as CSV frames";

struct RiffChunk {
  std::string name;  ///< of a list, its kind
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

/// Every chunk in turn. Lists are entered and their sizes ignored, since a recording that was broken off
/// leaves them unset; that also leads on into the AVIX parts of a large file.
class RiffWalk {
 public:
  explicit RiffWalk(const ByteSource& source) : source_(source) {}

  /// Nothing at the end, and at a chunk that is cut or damaged.
  std::optional<RiffChunk> next() {
    if (at_ + 8 > source_.size()) {
      return std::nullopt;
    }
    const Fields header{source_.read(at_, std::min<std::uint64_t>(12, source_.size() - at_))};
    const std::string name = header.text(0, 4);
    const bool isList = name == "RIFF" || name == "LIST";
    const RiffChunk chunk{isList ? header.text(8, 4) : name, at_ + 8, isList ? 4 : header.u32(4)};
    if (chunk.name.size() < 4 || chunk.offset + chunk.size > source_.size()) {
      return std::nullopt;
    }
    at_ = chunk.offset + chunk.size + chunk.size % 2;
    return chunk;
  }

  std::uint64_t position() const { return at_; }

 private:
  const ByteSource& source_;
  std::uint64_t at_ = 0;
};

/// The chunks before the frames: the first of each name.
using AviHeaders = std::map<std::string, RiffChunk>;

AviHeaders headersOfAvi(RiffWalk& walk) {
  AviHeaders headers;
  for (auto chunk = walk.next(); chunk && chunk->name != "movi"; chunk = walk.next()) {
    headers.emplace(chunk->name, *chunk);
  }
  return headers;
}

struct RaviStream {
  FrameLayout layout;
  std::uint64_t metadataBytes = 0;
  std::uint64_t announcedFrames = 0;
  std::optional<double> period;
};

RaviStream streamOfRavi(const ByteSource& source, const AviHeaders& headers) {
  const auto fieldsOf = [&](const std::string& name, std::uint64_t needed) {
    if (!headers.contains(name) || headers.at(name).size < needed) {
      throwDamaged(source.file(), fmt::format("its {} chunk is missing or short", name));
    }
    return Fields{source.read(headers.at(name).offset, headers.at(name).size)};
  };
  const Fields timing = fieldsOf("strh", 36);
  const Fields picture = fieldsOf("strf", 16);
  const std::int64_t rows = std::abs(std::int64_t{picture.at<std::int32_t>(8)});
  unsigned width = 0;
  unsigned height = 0;
  if (std::sscanf(fieldsOf("META", 1).text(0, 64).c_str(), "(%6u,%6u", &width, &height) != 2 ||
      width != picture.u32(4) || height > rows || picture.u16(14) != 16) {
    throwUnreadVariant(source.file(), "an Optris RAVI file whose stream does not match its META chunk",
                       raviRemedy);
  }
  RaviStream stream{
      .layout = {.extent = checkedExtent(source.file(), width, height, 1),
                 .coding = {NumberKind::signedInteger, 2, std::endian::little}},
      .metadataBytes = static_cast<std::uint64_t>(rows - height) * width * 2,
      .announcedFrames = headers.contains("dmlh") ? fieldsOf("dmlh", 4).u32(0) : timing.u32(32)};
  if (timing.u32(20) > 0 && timing.u32(24) > 0) {
    stream.period = static_cast<double>(timing.u32(20)) / static_cast<double>(timing.u32(24));
  }
  return stream;
}

struct RaviFrames {
  std::vector<std::uint64_t> offsets;  ///< of the pixels
  std::vector<double> slots;           ///< places in the stream, where an empty chunk marks a dropped frame
  std::vector<double> counters;        ///< the camera's, from the metadata
  std::uint64_t chunks = 0;
};

RaviFrames framesOfRavi(const ByteSource& source, RiffWalk& walk, const RaviStream& stream) {
  constexpr std::uint64_t counterEnd = 76;
  const Extent& extent = stream.layout.extent;
  RaviFrames frames;
  while (const auto chunk = walk.next()) {
    if (chunk->name != "00db" && chunk->name != "00dc") {
      continue;
    }
    const std::uint64_t slot = frames.chunks++;
    if (chunk->size == 0) {
      continue;
    }
    if (chunk->size != stream.metadataBytes + stream.layout.frameBytes()) {
      throwUnreadVariant(source.file(), "an Optris RAVI file with compressed or unequal frames", raviRemedy);
    }
    frames.offsets.push_back(chunk->offset + stream.metadataBytes);
    frames.slots.push_back(slot);
    if (stream.metadataBytes >= counterEnd) {
      const Fields metadata{source.read(chunk->offset, counterEnd)};
      if (metadata.u16(8) == extent.width && metadata.u16(10) == extent.height) {
        frames.counters.push_back(metadata.u32(72));
      }
    }
  }
  return frames;
}

/// The stream's rate, and the camera's counter to tell of frames that never reached the file.
void adoptRaviTimes(SequenceInfo& info, const std::filesystem::path& file, const RaviFrames& frames,
                    double period) {
  const std::vector<double>& counters = frames.counters;
  std::vector<double> stamps = frames.slots;
  if (counters.size() == stamps.size() && counters.size() > 1 &&
      std::ranges::adjacent_find(counters, std::greater_equal()) == counters.end()) {
    std::size_t singleSteps = 0;
    for (std::size_t i = 1; i < counters.size(); ++i) {
      singleSteps += counters[i] - counters[i - 1] == 1 ? 1 : 0;
    }
    if (2 * singleSteps >= counters.size() - 1) {
      stamps = counters;
    } else {
      info.warnings.push_back(fmt::format(
          "{} holds one in {:.3g} of the camera's frames; its stated {:.5g} Hz is taken as the rate of "
          "those, so "
          "give the frame rate if it is the camera's.",
          file.filename().string(), (counters.back() - counters.front()) / (info.frames - 1), 1 / period));
    }
  }
  std::ranges::transform(stamps, stamps.begin(),
                         [=, first = stamps.front()](double slot) { return (slot - first) * period; });
  adoptStamps(info, std::move(stamps), 0, {}, file.filename().string());
  info.firstStamp.reset();  // the file has no clock
}

}  // namespace

bool isRavi(const std::filesystem::path& file, std::string_view head) {
  if (head.size() < 12 || !head.starts_with("RIFF") || head.substr(8, 4) != "AVI ") {
    return false;
  }
  const ByteSourcePtr source = mapFile(file);
  RiffWalk walk(*source);
  return headersOfAvi(walk).contains("META");
}

SequencePtr openRavi(const std::filesystem::path& file, const Setup& /*setup*/) {
  const ByteSourcePtr source = mapFile(file);
  RiffWalk walk(*source);
  const RaviStream stream = streamOfRavi(*source, headersOfAvi(walk));
  RaviFrames frames = framesOfRavi(*source, walk, stream);
  FrameLayout layout = stream.layout;
  const std::uint64_t missing = stream.announcedFrames - std::min(stream.announcedFrames, frames.chunks);
  layout.extent =
      checkedExtent(file, layout.extent.width, layout.extent.height, frames.offsets.size() + missing);
  SequenceInfo info = describeFrames("Optris RAVI", layout);
  keepWholeFrames(info, file, frames.offsets.size());
  if (missing == 0) {
    warnOfUnreadBytes(info, *source, walk.position());
  }
  if (stream.period) {
    adoptRaviTimes(info, file, frames, *stream.period);
  }
  return streamedSequence(std::move(info), [source, layout, offsets = std::move(frames.offsets)](int frame) {
    return decodeFrame(source->read(offsets[frame], layout.frameBytes()), layout);
  });
}

}  // namespace heatwake
