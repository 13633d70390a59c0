#include "heatwake/io/formats/video_container.h"

#include <algorithm>

#include "heatwake/io/formats/cameras/ravi.h"
#include "heatwake/io/formats/support/mapped_file.h"

namespace heatwake {
namespace {

bool beginsAsAvi(std::string_view head) {
  return head.size() >= 12 && head.starts_with("RIFF") && head.substr(8, 4) == "AVI ";
}

bool beginsAsMatroska(std::string_view head) { return head.starts_with("\x1a\x45\xdf\xa3"); }

bool beginsAsMp4(std::string_view head) {
  if (head.size() < 12 || (head[0] != '\0' && head.substr(4, 4) != "mdat")) {
    return false;
  }
  // Still pictures use the same boxes; and old QuickTime files name no brand.
  constexpr std::array stillBrands = {"heic", "heix", "mif1", "avif", "crx "};
  constexpr std::array firstBoxes = {"ftyp", "moov", "mdat", "wide", "free"};
  return std::ranges::count(firstBoxes, head.substr(4, 4)) > 0 &&
         std::ranges::count(stillBrands, head.substr(8, 4)) == 0;
}

/// Where the RIFF chunk that starts here ends.
std::uint64_t riffChunkEnd(const ByteSource& avi, std::uint64_t at) {
  const std::uint64_t size = numberAt<std::uint32_t>(avi, at + 4, std::endian::little);
  return at + 8 + size + size % 2;
}

std::uint64_t statedEndOfAvi(const ByteSource& avi) {
  std::uint64_t at = 0;
  while (at + 8 <= avi.size() && avi.read(at, 4).text() == "RIFF") {
    at = riffChunkEnd(avi, at);
  }
  return at - 1;  // the last byte may be padding that was never written
}

std::uint64_t statedEndOfMp4(const ByteSource& mp4) {
  std::uint64_t at = 0;
  while (at + 16 <= mp4.size()) {
    std::uint64_t size = numberAt<std::uint32_t>(mp4, at, std::endian::big);
    if (size == 1) {
      size = numberAt<std::uint64_t>(mp4, at + 8, std::endian::big);
    }
    if (size < 8) {
      break;  // the box runs to the end, wherever that is
    }
    at += std::min(size, mp4.size() + 1);
  }
  return at;
}

/// The header and the segment each have an identifier of four bytes, and then a size whose leading zeros say
/// how long it is.
std::uint64_t statedEndOfMatroska(const ByteSource& matroska) {
  std::uint64_t at = 0;
  for (int element = 0; element < 2 && at + 12 <= matroska.size(); ++element) {
    const auto word = numberAt<std::uint64_t>(matroska, at + 4, std::endian::big);
    const int length = std::min(std::countl_zero(word) + 1, 8);
    const std::uint64_t unknown = (std::uint64_t{1} << 7 * length) - 1;
    const std::uint64_t size = word >> (64 - 8 * length) & unknown;
    at += 4 + length + (size == unknown ? 0 : size);
  }
  return at;
}

}  // namespace

bool isVideo(const std::filesystem::path& file, std::string_view head) {
  // Optris labels its 16-bit counts as YUY2, which a video decoder would turn into nonsense.
  return beginsAsAvi(head) ? !isRavi(file, head) : beginsAsMp4(head) || beginsAsMatroska(head);
}

bool isVideoCutShort(const std::filesystem::path& file) {
  const ByteSourcePtr source = mapFile(file);
  const Bytes head = source->read(0, std::min<std::uint64_t>(source->size(), 12));
  if (beginsAsAvi(head.text())) {
    return statedEndOfAvi(*source) > source->size();
  }
  return (beginsAsMatroska(head.text()) ? statedEndOfMatroska(*source) : statedEndOfMp4(*source)) >
         source->size();
}

}  // namespace heatwake
