#include "heatwake/io/formats/cameras/flir_jpeg.h"

#include <algorithm>

#include <fmt/core.h>

#include "heatwake/io/formats/cameras/fields.h"
#include "heatwake/io/formats/cameras/flir.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/mapped_file.h"

namespace heatwake {
namespace {

/// A piece of the FFF block.
struct FlirSegment {
  int number = 0;
  int lastNumber = 0;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

/// Walks the segments up to the picture, or as far as they are sound.
std::vector<FlirSegment> flirSegmentsOf(const ByteSource& jpeg) {
  constexpr int fill = 0xFF;
  constexpr int app1 = 0xE1;
  constexpr int startOfScan = 0xDA;
  constexpr std::uint64_t headerBytes = 12;
  std::vector<FlirSegment> segments;
  for (std::uint64_t at = 2; at + headerBytes <= jpeg.size();) {
    const Fields header{jpeg.read(at, headerBytes), std::endian::big};
    if (header.u8(0) != fill || header.u8(1) == startOfScan) {
      break;
    }
    const std::uint64_t size = header.u8(1) == fill ? 1 : 2 + header.u16(2);
    if (header.u8(1) == app1 && header.text(4, 5) == "FLIR") {
      segments.push_back(
          {header.u8(10), header.u8(11), at + headerBytes, size - std::min(size, headerBytes)});
    }
    at += size;
  }
  return segments;
}

/// The segments end to end, copied when they are asked for.
class JoinedSegments final : public ByteSource {
 public:
  JoinedSegments(ByteSourcePtr jpeg, std::vector<FlirSegment> segments)
      : jpeg_(std::move(jpeg)), segments_(std::move(segments)) {
    for (const FlirSegment& segment : segments_) {
      size_ += segment.size;
    }
  }

  const std::filesystem::path& file() const override { return jpeg_->file(); }
  std::uint64_t size() const override { return size_; }

  Bytes read(std::uint64_t offset, std::uint64_t size) const override {
    if (offset > size_ || size > size_ - offset) {
      throwDamaged(file(), "its thermal data end before the records that they announce");
    }
    const Buffer joined(size);
    std::uint64_t start = 0;
    for (const FlirSegment& segment : segments_) {
      const std::uint64_t from = std::max(offset, start);
      const std::uint64_t to = std::min(offset + size, start + segment.size);
      if (from < to) {
        const Bytes piece = jpeg_->read(segment.offset + from - start, to - from);
        std::ranges::copy(piece.view, joined.data() + (from - offset));
      }
      start += segment.size;
    }
    return joined.bytes();
  }

 private:
  ByteSourcePtr jpeg_;
  std::vector<FlirSegment> segments_;
  std::uint64_t size_ = 0;
};

}  // namespace

bool isFlirJpeg(const std::filesystem::path& file, std::string_view head) {
  return head.starts_with("\xFF\xD8") && !flirSegmentsOf(*mapFile(file)).empty();
}

SequencePtr openFlirJpeg(const std::filesystem::path& file, const Setup& setup) {
  const ByteSourcePtr jpeg = mapFile(file);
  std::vector<FlirSegment> segments = flirSegmentsOf(*jpeg);
  std::ranges::sort(segments, {}, &FlirSegment::number);
  const int parts = segments.empty() ? 1 : segments.front().lastNumber + 1;
  for (int part = 0; part < parts; ++part) {
    if (part >= std::ssize(segments) || segments[part].number != part ||
        segments[part].offset + segments[part].size > jpeg->size()) {
      throwDamaged(file, fmt::format("part {} of the {} of its thermal data is missing", part + 1, parts));
    }
  }
  return openFffBlocks(std::make_shared<JoinedSegments>(jpeg, std::move(segments)), setup.camera,
                       "FLIR JPEG");
}

}  // namespace heatwake
