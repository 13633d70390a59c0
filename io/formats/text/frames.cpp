#include "heatwake/io/formats/text/frames.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/input/presets.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/formats/support/stated_values.h"
#include "heatwake/io/formats/text/labels.h"
#include "heatwake/io/formats/text/mapped_text.h"
#include "heatwake/io/formats/text/value_unit.h"

namespace heatwake {
namespace {

/// Reads a frame's rows from the file each time, and holds it open only meanwhile.
class TextPixels {
 public:
  TextPixels(const Sheet& sheet, std::span<const Line> rows, std::size_t labels, const SequenceInfo& info)
      : file_(sheet.file),
        dialect_(sheet.dialect),
        labels_(labels),
        width_(info.width),
        height_(info.height),
        converted_(sheet.text.converted),
        textSize_(sheet.text.view.size()) {
    for (const Line& row : rows) {
      places_.push_back(
          {static_cast<std::size_t>(row.text.data() - sheet.text.view.data()), row.text.size(), row.number});
    }
    if (converted_ && info.frames > 1) {
      kept_ = sheet.text;  // or each frame would cost the decoding of all
    }
  }

  Buffer read(int frame) const {
    const auto places = std::span(places_).subspan(frame * height_, height_);
    const std::size_t start = places.front().offset;
    const Bytes text = textAt(start, places.back().offset + places.back().size - start);
    Buffer pixels(width_ * height_ * sizeof(double));
    auto* next = reinterpret_cast<double*>(pixels.data());
    for (const Place& place : places) {
      const Line row{text.text().substr(place.offset - start, place.size), place.line};
      if (const auto fault = readCells(row.text, dialect_, labels_, {next, width_})) {
        throw notANumber(file_, row, *fault, dialect_);
      }
      next += width_;
    }
    return pixels;
  }

 private:
  struct Place {
    std::size_t offset;
    std::size_t size;
    int line;
  };

  Bytes textAt(std::size_t offset, std::size_t size) const {
    if (converted_) {
      const NarrowText text = kept_.owner ? kept_ : mappedText(file_);
      requireUnchanged(text.view.size());
      return {std::as_bytes(std::span(text.view.substr(offset, size))), text.owner};
    }
    const ByteSourcePtr source = mapFile(file_);
    requireUnchanged(source->size());
    return source->read(offset, size);
  }

  void requireUnchanged(std::size_t size) const {
    if (size != textSize_) {
      throw InputError("{} changed while it was open; wait until it is complete, and open it again.",
                       file_.string());
    }
  }

  std::filesystem::path file_;
  Dialect dialect_;
  std::size_t labels_;
  std::size_t width_;
  std::size_t height_;
  bool converted_;
  std::size_t textSize_;
  std::vector<Place> places_;
  NarrowText kept_;
};

template <class Sample>
StoredFrame narrowedTo(SampleType type, const Buffer& values, const std::filesystem::path& file) {
  const std::span all(reinterpret_cast<const double*>(values.data()), values.span().size() / sizeof(double));
  const auto samples = std::make_shared<std::vector<Sample>>();
  samples->reserve(all.size());
  for (const double value : all) {
    using Limits = std::numeric_limits<Sample>;
    if (Limits::is_integer &&
        !(value >= Limits::lowest() && value <= Limits::max() && value == std::floor(value))) {
      throwDamaged(file,
                   fmt::format("it holds {}, which is not of its stated type, {}", value, nameOf(type)));
    }
    samples->push_back(static_cast<Sample>(value));
  }
  return {type, std::as_bytes(std::span(*samples)), samples};
}

StoredFrame storedAs(SampleType type, const Buffer& values, const std::filesystem::path& file) {
  // In the order of SampleType.
  static constexpr std::array narrowings = {narrowedTo<std::uint8_t>,  narrowedTo<std::int8_t>,
                                            narrowedTo<std::uint16_t>, narrowedTo<std::int16_t>,
                                            narrowedTo<std::uint32_t>, narrowedTo<std::int32_t>,
                                            narrowedTo<float>};
  if (type == SampleType::float64) {
    return {type, values.span(), values.bytes().owner};
  }
  return narrowings.at(static_cast<std::size_t>(type))(type, values, file);
}

SampleType statedType(const Notes& notes) {
  for (int index = 0; notes.fromHeatwake() && index < static_cast<int>(SampleType::float64); ++index) {
    if (notes.find({"type"}) == nameOf(static_cast<SampleType>(index))) {
      return static_cast<SampleType>(index);
    }
  }
  return SampleType::float64;
}

void warnOfBlankLines(const Sheet& sheet, SequenceInfo& info) {
  const std::vector<RowBlock>& blocks = sheet.blocks;
  if (blocks.size() > 1 && blocks.front().count > 1 &&
      std::ranges::count(blocks, blocks.front().count, &RowBlock::count) == std::ssize(blocks)) {
    info.warnings.push_back(
        fmt::format("Blank lines part the rows into {} equal blocks, which are read as one image; set "
                    "input.blank_lines to "
                    "\"frames\" if each is a frame, or to \"nothing\".",
                    blocks.size()));
  } else if (sheet.skippedEmptyRow != 0) {
    info.warnings.push_back(
        fmt::format("Line {} has separators only, and is skipped; set input.blank_lines to \"pixels\" if it "
                    "is a row of bad "
                    "pixels, or to \"nothing\".",
                    sheet.skippedEmptyRow));
  }
}

/// The rows of the whole frames. Sets the height, the number of frames and their times.
std::vector<Line> rowsOfStack(const Sheet& sheet, const Margins& margins, SequenceInfo& info) {
  const std::size_t count = sheet.blocks.front().count;
  std::vector<Line> rows;
  std::vector<double> stamps;
  std::size_t whole = 0;
  for (const RowBlock& block : sheet.blocks) {
    if (block.count < count && &block == &sheet.blocks.back()) {
      break;
    }
    if (block.count != count) {
      throw InputError(
          "{}, line {}: this frame has {} rows and the first has {}; export the recording again.",
          sheet.file.string(), sheet.rows[block.first].number, block.count, count);
    }
    const auto own =
        std::span(sheet.rows).subspan(block.first + margins.top, count - margins.top - margins.bottom);
    rows.insert(rows.end(), own.begin(), own.end());
    if (const auto stamp = block.notes.stamp()) {
      stamps.push_back(*stamp);
    }
    requireOnePreset(sheet.blocks.front().notes, block.notes, sheet.file.string());
    ++whole;
  }
  const double stated = sheet.notes.fromHeatwake() ? sheet.notes.number({"frames"}).value_or(0) : 0;
  const auto announced = static_cast<std::size_t>(std::clamp<double>(stated, 0, maxFrames));
  info.frames = checkedExtent(sheet.file, 1, 1, std::max(announced, sheet.blocks.size())).frames;
  keepWholeFrames(info, sheet.file, whole);
  if (!stamps.empty()) {
    adoptTimes(info, sheet.file, std::move(stamps));
  }
  return rows;
}

/// A stated size, or a heading, tells a last column of bad pixels from a trailing separator.
std::size_t checkedWidth(const Sheet& sheet, const Margins& margins, std::size_t rowsPerFrame) {
  const std::size_t found = sheet.columns - margins.left - margins.right;
  const std::size_t widest = margins.right > 0 ? found : sheet.cells - margins.left;
  const auto size = sheet.notes.size();
  if (!size) {
    const bool allHeaded =
        !sheet.preamble.empty() && countCells(sheet.preamble.back(), sheet.dialect).filled == sheet.cells;
    return allHeaded ? widest : found;
  }
  for (const auto& [width, height] : {*size, StatedSize{size->height, size->width}}) {
    if (height == static_cast<double>(rowsPerFrame) && width >= static_cast<double>(found) &&
        width <= static_cast<double>(widest)) {
      return static_cast<std::size_t>(width);
    }
  }
  throw InputError("{} states {} x {} pixels but holds {} x {}; {}.", sheet.file.string(), size->width,
                   size->height, found, rowsPerFrame,
                   sheet.skippedEmptyRow != 0
                       ? "set input.blank_lines to \"pixels\" if its empty rows are bad pixels"
                       : "export it again if it is cut short, or else set input.labels");
}

void describeSheet(const Sheet& sheet, const Margins& margins, SequenceInfo& info) {
  if (sheet.notes.fromHeatwake()) {
    const double size = sheet.notes.number({"pixelsizem"}).value_or(noValue);
    adoptPixelSize(info, sheet.file, size, size);
    return;
  }
  info.firstStamp = sheet.notes.stamp();
  constexpr std::size_t longestNote = 120;
  for (const auto& [key, value] : sheet.notes.all()) {
    if (!key.empty() && !value.empty() && key.size() + value.size() <= longestNote) {
      info.details.emplace(key, value);
    }
  }
  for (const auto& [edge, labels] : {std::pair("first row", margins.top),
                                     {"last row", margins.bottom},
                                     {"first column", margins.left},
                                     {"last column", margins.right}}) {
    if (labels > 0) {
      info.details[edge] = "labels, left out";
    }
  }
}

}  // namespace

SequencePtr framesOfSheet(const Sheet& sheet, const Setup& setup) {
  const Margins margins = findLabels(sheet, setup.input.text.labels);
  SequenceInfo info{.format = sheet.notes.fromIrbis() ? "IRBIS text" : "Text",
                    .frames = 1,
                    .storedType = statedType(sheet.notes),
                    .warnings = sheet.warnings};
  const std::vector<Line> rows =
      sheet.blankLines == BlankLines::frames
          ? rowsOfStack(sheet, margins, info)
          : std::vector(sheet.rows.begin() + margins.top, sheet.rows.end() - margins.bottom);
  const std::size_t height = rows.size() / info.frames;
  const Extent extent = checkedExtent(sheet.file, checkedWidth(sheet, margins, height), height, info.frames);
  info.width = extent.width;
  info.height = extent.height;
  if (!setup.input.text.blankLines && !sheet.notes.size() && !sheet.framesAreNamed) {
    warnOfBlankLines(sheet, info);
  }
  describeSheet(sheet, margins, info);
  Calibration calibration = adoptValueUnit(info, sheet, std::span(rows).first(height), margins.left, setup);
  adoptAppliedEmissivity(info, sheet.notes.fromHeatwake() && sheet.notes.number({"emissivityapplied"}) == 1);
  FrameSource frames = [pixels = TextPixels(sheet, rows, margins.left, info), type = info.storedType,
                        file = sheet.file](int frame) { return storedAs(type, pixels.read(frame), file); };
  return streamedSequence(std::move(info), std::move(frames), std::move(calibration));
}

}  // namespace heatwake
