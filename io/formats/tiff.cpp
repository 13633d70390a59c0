#include "heatwake/io/formats/tiff.h"

#include "heatwake/core/input/cut_short.h"
#include "heatwake/io/formats/support/array_axes.h"
#include "heatwake/io/formats/support/array_frames.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/slab_cache.h"
#include "heatwake/io/formats/tiff/notes.h"
#include "heatwake/io/formats/tiff/page.h"
#include "heatwake/io/formats/tiff/writer.h"

namespace heatwake {
namespace {

struct TiffIndex {
  TiffNotes notes;
  std::vector<TiffPage> pages;  ///< up to the first that is not whole
  std::uint64_t listed = 0;     ///< whole or not
  std::uint64_t secondDirectory = 0;
  bool broken = false;  ///< the chain of pages leads nowhere
};

std::string describePage(const TiffPage& page) {
  return fmt::format("{} x {} {}", page.layout.extent.width, page.layout.extent.height,
                     nameOf(storedTypeOf(page.layout.coding)));
}

void addPage(TiffIndex& index, const TiffPage& page, const std::filesystem::path& file) {
  if (!index.pages.empty() && describePage(page) != describePage(index.pages.front())) {
    throw InputError("{} has pages that differ: page 1 is {} and page {} is {}; export the frames alone.",
                     file.string(), describePage(index.pages.front()), index.listed + 1, describePage(page));
  }
  if (page.whole && index.pages.size() < index.listed) {
    throwDamaged(file, fmt::format("the data of page {} are missing", index.pages.size() + 1));
  }
  if (page.whole) {
    index.pages.push_back(page);
  }
  ++index.listed;
}

/// Where the directory after the current one is said to be: 0 after the last, and nothing if the link is cut
/// off. libtiff does not tell a cut or circular link from the end.
std::optional<std::uint64_t> nextDirectory(const TiffHandle& tiff, const ByteSource& source) {
  const std::endian order = TIFFIsBigEndian(tiff.get()) != 0 ? std::endian::big : std::endian::little;
  const bool big = TIFFIsBigTIFF(tiff.get()) != 0;
  const std::uint64_t directory = TIFFCurrentDirOffset(tiff.get());
  const std::uint64_t link = big ? directory + 8 + 20 * numberAt<std::uint64_t>(source, directory, order)
                                 : directory + 2 + 12 * numberAt<std::uint16_t>(source, directory, order);
  if (link + (big ? 8 : 4) > source.size()) {
    return std::nullopt;
  }
  return big ? numberAt<std::uint64_t>(source, link, order) : numberAt<std::uint32_t>(source, link, order);
}

TiffIndex indexTiff(const ByteSourcePtr& source) {
  TiffHandle tiff(source);
  TiffIndex index;
  while (index.listed <= maxFrames && TIFFReadDirectory(tiff.get()) == 1) {
    const auto next = nextDirectory(tiff, *source);
    index.broken = next != 0U;
    const std::uint32_t role = tiff.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE).value_or(0);
    if ((role & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0) {
      continue;
    }
    if (index.listed == 0) {
      index.notes = readTiffNotes(tiff, source->file());
      index.secondDirectory = next.value_or(0);
    }
    addPage(index, indexTiffPage(tiff, *source, index.listed + 1, index.notes.imageJ), source->file());
  }
  if (index.pages.empty()) {
    throwDamaged(source->file(), "not one of its pages is whole");
  }
  return index;
}

/// ImageJ and tifffile put all frames in one block, and list the later ones after it or, past 4 GB, not at
/// all.
bool isOneBlock(const TiffIndex& index, std::uint64_t frames) {
  const TiffPage& first = index.pages.front();
  if (!first.plainAt || frames == index.pages.size()) {
    return false;
  }
  for (std::size_t page = 0; page < index.pages.size(); ++page) {
    if (index.pages[page].plainAt != *first.plainAt + page * first.layout.frameBytes()) {
      return false;
    }
  }
  // No directory may lie among the frames: it would be taken for pixels.
  const std::uint64_t end = *first.plainAt + frames * first.layout.frameBytes();
  return first.directory < *first.plainAt && (index.secondDirectory == 0 || index.secondDirectory >= end);
}

/// For an array of [row, column, frame] that was saved as it is: each page is a row of pixels' curves.
SequencePtr withTimeAcrossPages(const std::filesystem::path& file, const SequenceInfo& pages,
                                FrameSource pageAt, const TiffNotes& notes) {
  if (isCutShort(pages)) {
    throwDamaged(file, "every frame lacks rows");
  }
  const FrameLayout layout{.extent = checkedExtent(file, pages.height, pages.frames, pages.width),
                           .coding = codingOf(pages.storedType),
                           .interleaved = true};
  const std::size_t pageBytes = pages.pixelsPerFrame() * layout.coding.bytes;
  const auto read = [pageAt = std::move(pageAt), pageBytes](std::uint64_t offset, std::uint64_t /*size*/) {
    const StoredFrame page = pageAt(static_cast<int>(offset / pageBytes));
    return Bytes{page.bytes, page.owner};
  };
  SequenceInfo info = describeFrames("TIFF", layout);
  info.details["axes"] = "row, column, frame";
  Calibration calibration = adoptTiffNotes(info, file, notes);
  return calibratedSequence(
      std::move(info),
      framesFromSlabs(layout, layout.extent.frames, interleavedLoader(layout, pageBytes, read)),
      std::move(calibration));
}

}  // namespace

bool isTiff(const std::filesystem::path& /*file*/, std::string_view head) {
  using namespace std::string_view_literals;
  const std::string_view magic = head.substr(0, 4);
  return magic == "II*\0"sv || magic == "MM\0*"sv || magic == "II+\0"sv || magic == "MM\0+"sv;
}

SequencePtr openTiff(const std::filesystem::path& file, const Setup& setup) {
  const ByteSourcePtr source = mapFile(file);
  TiffIndex index = indexTiff(source);
  FrameLayout layout = index.pages.front().layout;
  const std::uint64_t stated = index.notes.frames.value_or(0);
  const bool lengthUnknown = index.broken && stated < index.listed;
  const std::uint64_t announced = lengthUnknown ? index.pages.size() : std::max(index.listed, stated);
  layout.extent = checkedExtent(file, layout.extent.width, layout.extent.height, announced);
  SequenceInfo info = describeFrames("TIFF", layout);
  Calibration calibration = adoptTiffNotes(info, file, index.notes);
  if (lengthUnknown) {
    warnCutShort(info, fmt::format("{} is cut short or damaged after {} frames; any later ones are lost.",
                                   file.filename().string(), announced));
  }

  FrameSource frames;
  if (isOneBlock(index, announced)) {
    frames = arrayFrames(source, *index.pages.front().plainAt, layout, info);
  } else {
    keepWholeFrames(info, file, index.pages.size());
    frames = [source, pages = std::move(index.pages)](int frame) {
      return readTiffPage(source, pages[frame], frame);
    };
    frames(0);  // only decoding shows that a compressed page is as large as it claims
  }
  if (setup.input.timeAxis == TimeAxis::first) {
    info.details["axes"] = "frame, row, column";
  } else if (setup.input.timeAxis && !index.notes.statesAxes && info.frames > 1) {
    return withTimeAcrossPages(file, info, std::move(frames), index.notes);
  }
  return calibratedSequence(std::move(info), std::move(frames), std::move(calibration));
}

void writeTiff(const Sequence& sequence, const std::filesystem::path& file, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  TiffWriter writer(file, {info.width, info.height, info.frames}, exportedType(info), info.pixelSize,
                    imageJDescription(info));
  exportFrames(sequence, progress, [&](std::span<const std::byte> frame) { writer.writePage(frame); });
  writer.finish();
}

}  // namespace heatwake
