#include "heatwake/io/formats/cameras/fff_index.h"

#include <algorithm>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/frame_layout.h"

namespace heatwake {
namespace {

void addBlock(FlirIndex& index, const FffBlock& block, const ByteSource& source) {
  if (!block.pixels) {
    ++index.blocksWithoutPixels;
    return;
  }
  const FffPixels& frame = index.pixels.emplace_back(*block.pixels);
  requirePackable(source.file(),
                  checkedExtent(source.file(), frame.storedWidth, frame.storedHeight, index.pixels.size()),
                  source.size());
  if (const FffPixels& first = index.pixels.front();
      frame.width != first.width || frame.height != first.height) {
    throw InputError("Frame {} of {} has {} x {} pixels, and the first {} x {}; export each part on its own.",
                     index.pixels.size() - 1, source.file().string(), frame.width, frame.height, first.width,
                     first.height);
  }
  index.stamps.push_back(block.camera ? block.camera->stamp : 0);
  if (!index.camera) {
    index.camera = block.camera;
  }
  if (!block.camera || !isCalibrated(block.camera->radiometry.planck)) {
    ++index.framesWithoutCalibration;
  } else if (index.calibrations.empty() || index.calibrations.back() != block.camera->radiometry) {
    index.calibrations.push_back(block.camera->radiometry);
  }
  index.calibrationOfFrame.push_back(std::max<int>(std::ssize(index.calibrations) - 1, 0));
}

/// Where the next block or the file's end follows a block, after any filler. Empty if neither does.
std::optional<std::uint64_t> successorOf(const ByteSource& source, std::uint64_t start, std::uint64_t end) {
  // A writer may round a block up to four bytes with anything, or to more with zeros.
  const std::uint64_t rounded = start + (end - start + 3) / 4 * 4;
  for (const std::uint64_t from : {end, rounded}) {
    if (from >= source.size()) {
      return source.size();
    }
    const Bytes next =
        source.read(from, std::min<std::uint64_t>(source.size() - from, 4096 + fffMagic.size()));
    const std::size_t zeros = std::min(next.text().find_first_not_of('\0'), next.view.size());
    if (from + zeros == source.size() || next.text().substr(zeros).starts_with(fffMagic)) {
      return from + zeros;
    }
  }
  return std::nullopt;
}

/// The first place from this one on where a whole block starts.
std::optional<std::uint64_t> blockFrom(const ByteSource& source, std::uint64_t from) {
  constexpr std::uint64_t window = 1 << 20;
  for (; from < source.size(); from += window) {
    const Bytes stretch = source.read(from, std::min(source.size() - from, window + fffMagic.size() - 1));
    for (auto at = stretch.text().find(fffMagic); at != std::string_view::npos;
         at = stretch.text().find(fffMagic, at + 1)) {
      if (readFffBlock(source, from + at)) {
        return from + at;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

FlirIndex indexOfBlocks(const ByteSource& source) {
  FlirIndex index;
  for (std::uint64_t start = 0; start < source.size();) {
    const std::optional<FffBlock> block = readFffBlock(source, start);
    const auto successor = block ? successorOf(source, start, block->end) : std::nullopt;
    const auto next = successor && block->end <= source.size() ? successor : blockFrom(source, start + 1);
    // A block that is cut short has the next one's header within its declared length.
    if (block && (!next || *next >= block->end)) {
      addBlock(index, *block, source);
      index.end = successor.value_or(block->end);
    }
    if (!next) {
      break;
    }
    if (next != successor) {
      index.damagedBefore.push_back(index.pixels.size());
    }
    start = *next;
  }
  if (index.pixels.empty()) {
    throwDamaged(source.file(), "it holds no whole thermal frame");
  }
  return index;
}

}  // namespace heatwake
