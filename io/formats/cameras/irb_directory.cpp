#include "heatwake/io/formats/cameras/irb_directory.h"

#include <algorithm>

#include "heatwake/core/support/limits.h"
#include "heatwake/io/formats/cameras/fields.h"

namespace heatwake {
namespace {

constexpr std::uint64_t irbFileHeaderBytes = 33;
constexpr std::uint64_t irbEntryBytes = 32;
constexpr std::uint64_t irbImageType = 1;
constexpr std::uint64_t irbLinkType = 4;

struct IrbEntry : IrbImage {
  std::uint64_t type = 0;
};

std::vector<IrbEntry> irbEntriesAt(const ByteSource& source, std::uint64_t offset, std::uint64_t size) {
  const Fields fields{source.read(offset, size)};
  std::vector<IrbEntry> entries;
  for (std::size_t at = 0; fields.reaches(at + irbEntryBytes); at += irbEntryBytes) {
    if (fields.u32(at) != 0) {
      entries.push_back({{fields.u32(at + 8), fields.u32(at + 12), fields.u32(at + 16)}, fields.u32(at)});
    }
  }
  return entries;
}

/// Where the directory of the file header at this place lies.
IrbImage directoryOfHeader(const ByteSource& source, std::uint64_t start) {
  const Fields header{source.read(start, irbFileHeaderBytes)};
  return {0, start + header.u32(25), header.u32(29) * irbEntryBytes};
}

/// An appended image is preceded by a file header of its own, with offsets from that header and an image
/// entry that has no pixels. This gives the end of such a header's text, or the place itself if none starts
/// there.
std::uint64_t afterEmbeddedHeader(const ByteSource& source, std::uint64_t start) {
  if (source.sizeFrom(start) < irbFileHeaderBytes || source.read(start, irbMagic.size()).text() != irbMagic) {
    return start;
  }
  const IrbImage directory = directoryOfHeader(source, start);
  std::uint64_t end = directory.offset + directory.size;
  if (end <= source.size()) {
    for (const IrbEntry& entry : irbEntriesAt(source, directory.offset, directory.size)) {
      end = std::max(end,
                     start + entry.offset + (entry.type == irbImageType ? irbImageHeaderBytes : entry.size));
    }
  }
  return end;
}

/// Returns the link to the next directory, if there is one.
std::optional<IrbImage> addEntries(IrbDirectory& directory, const std::vector<IrbEntry>& entries) {
  std::optional<IrbImage> link;
  const auto earlier = std::ssize(directory.images);
  for (const IrbEntry& entry : entries) {
    if (entry.type == irbLinkType) {
      link = entry;
    } else {
      directory.end = std::max(directory.end, entry.offset + entry.size);
    }
    if (entry.type == irbImageType && entry.size > 0) {
      directory.images.push_back(entry);
    }
  }
  std::ranges::stable_sort(directory.images.begin() + earlier, directory.images.end(), {}, &IrbImage::number);
  return link;
}

}  // namespace

IrbDirectory readIrbDirectory(const ByteSource& source) {
  IrbDirectory directory;
  IrbImage place = directoryOfHeader(source, 0);
  while (directory.images.size() <= maxFrames) {
    directory.end = std::max(directory.end, place.offset + place.size);
    const auto link = addEntries(directory, irbEntriesAt(source, place.offset, place.size));
    if (!link || link->offset < place.offset + place.size || link->size < irbEntryBytes) {
      break;
    }
    place = {0, afterEmbeddedHeader(source, link->offset), link->size};
    if (source.sizeFrom(place.offset) < place.size) {
      // A writer links to where it would go on, so a link to the very end is no damage.
      directory.endsInCutLink = link->offset < source.size() && place.offset != source.size();
      directory.end = link->offset < source.size() ? source.size() : directory.end;
      break;
    }
  }
  directory.end = afterEmbeddedHeader(source, directory.end);
  return directory;
}

}  // namespace heatwake
