#include "heatwake/io/formats/text.h"

#include <algorithm>
#include <fstream>

#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/support/output.h"
#include "heatwake/io/formats/text/frames.h"
#include "heatwake/io/formats/text/mapped_text.h"
#include "heatwake/io/formats/text/points.h"

namespace heatwake {
namespace {

/// The ASCII in the bytes, which is all that recognition needs. Empty if they are no text.
std::string asciiOf(std::string_view bytes) {
  std::string text(bytes);
  if (const std::string_view wide = wideEncodingOf(bytes); !wide.empty()) {
    const std::size_t step = wide.starts_with("UTF-32") ? 4 : 2;
    const std::size_t low = wide.ends_with("BE") ? step - 1 : 0;
    text.clear();
    for (std::size_t at = 0; at + step <= bytes.size(); at += step) {
      const std::string_view unit = bytes.substr(at, step);
      if (static_cast<unsigned char>(unit[low]) < 0x80 && unit[low == 0 ? 1 : low - 1] == '\0') {
        text += unit[low];
      }
    }
  }
  const bool binary = std::ranges::any_of(
      text, [](unsigned char sign) { return sign < '\t' || (sign > '\r' && sign < 0x1A); });
  return binary ? "" : text;
}

/// Formats that begin with text, and whose lists of numbers are not ours.
bool opensAnotherFormat(std::string_view line) {
  const std::string word = folded(line.substr(0, 64));
  return line.ends_with('[') || line.ends_with('{') || line.starts_with("```") ||
         word.starts_with("hdsize") || word.starts_with("nrrd000") || word.starts_with("objecttype=") ||
         word.starts_with("ndims=") || word.starts_with("#vtk") || word.starts_with("<?xml") ||
         word.starts_with("<vtk") || word.starts_with("<svg");
}

/// Rows of numbers follow the words, and make up most of the rest. One is enough under a heading for a phase.
bool holdsRows(std::string_view text, const std::filesystem::path& file) {
  std::size_t rows = 0;
  std::size_t wordsAfter = 0;
  bool settings = false;
  bool phase = false;
  for (const Line& line : splitLines(text, file)) {
    const std::string_view content = trimmed(line.text);
    if (looksNumeric(content)) {
      rows += content.find_first_of(",; \t") == std::string_view::npos ? 0 : 1;
      continue;
    }
    const std::string word = folded(content.substr(0, 64));
    phase |= rows == 0 && word.find("phas") != std::string::npos;
    settings |= word.find("[settings]") <= 1;
    if ((settings && word.find("[data]") <= 1) || word.find("#format=heatwakecsv") <= 1) {
      return true;
    }
    if (rows < 2 && opensAnotherFormat(content)) {
      return false;
    }
    wordsAfter += rows > 0 && !isHollow(content) && !isComment(content) ? 1 : 0;
  }
  return rows >= (phase ? 1 : 2) && wordsAfter < rows;
}

}  // namespace

bool isText(const std::filesystem::path& file, std::string_view head) {
  const std::string start = asciiOf(head);
  if (start.empty() || holdsRows(start, file)) {
    return !start.empty();
  }
  // One row of an image, or the notes before it, may be longer than the head.
  std::string more(1 << 18, '\0');
  more.resize(std::ifstream(file, std::ios::binary).read(more.data(), std::ssize(more)).gcount());
  return holdsRows(asciiOf(more), file);
}

SequencePtr openText(const std::filesystem::path& file, const Setup& setup) {
  const Sheet sheet = readSheet(file, mappedText(file), setup.input.text);
  if (sheet.notes.fromHeatwake()) {
    requireKnownExport(file, sheet.notes.number({"version"}).value_or(exportVersion));
  }
  const SequencePtr points = pointsOfSheet(sheet, setup);
  return points ? points : framesOfSheet(sheet, setup);
}

}  // namespace heatwake
