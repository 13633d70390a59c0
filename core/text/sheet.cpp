#include "heatwake/core/text/sheet.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"
#include "heatwake/core/text/dialect.h"
#include "heatwake/core/text/stated_units.h"

namespace heatwake {
namespace {

/// What a line is made of.
struct Makeup {
  CellCount count;
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::string_view label;  ///< the first cell, if that is a word
};

Makeup makeupOf(std::string_view line, const Dialect& dialect) {
  Makeup makeup{.count = countCells(line, dialect)};
  auto cells = splitCells(line, dialect);
  cells.resize(std::min<std::size_t>(cells.size(), makeup.count.filled));
  for (const std::string_view cell : cells) {
    // A dash also stands for "no unit" under a heading.
    if (!cell.empty() && cell != "-" && makeup.numbers + makeup.words < 32) {
      ++(cellValue(cell, dialect) ? makeup.numbers : makeup.words);
    }
  }
  makeup.label = !cells.empty() && !cellValue(cells.front(), dialect) ? cells.front() : "";
  return makeup;
}

std::string_view stemOf(std::string_view label) { return label.substr(0, label.find_first_of("0123456789")); }

/// Tells the rows from the lines around them, by their likeness to a typical one.
class RowJudge {
 public:
  RowJudge(const Dialect& dialect, std::span<const Line> numeric) : dialect_(dialect) {
    // Of three neighbours in the middle, the one of middling length.
    const std::size_t count = std::min<std::size_t>(numeric.size(), 3);
    const auto middle = numeric.subspan(std::min(numeric.size() / 2, numeric.size() - count), count);
    std::vector<Line> three(middle.begin(), middle.end());
    std::ranges::stable_sort(three, {}, [&](const Line& line) { return countCells(line.text, dialect).all; });
    typical_ = makeupOf(three[count / 2].text, dialect);
    // One word among numbers is a fault, and no label.
    if (std::ranges::any_of(three, [&](const Line& line) {
          return std::isfinite(cellValue(splitCells(line.text, dialect).front(), dialect).value_or(noValue));
        })) {
      typical_.label = {};
    }
  }

  const Makeup& typical() const { return typical_; }

  bool isRow(std::string_view line) const {
    if (isComment(line) || line.find('=') != std::string_view::npos) {
      return false;
    }
    const Makeup makeup = makeupOf(line, dialect_);
    if (makeup.numbers == 0 || makeup.words > std::max(typical_.words, makeup.numbers / 2) + 1) {
      return false;
    }
    if (makeup.label.empty()) {
      return true;
    }
    // A key and its value look like a labelled row that is nearly empty.
    const bool labelled = !typical_.label.empty();
    const bool full = makeup.count.filled == typical_.count.filled;
    return makeup.count.filled > std::max<std::size_t>(3, typical_.count.filled / 2) ||
           (labelled ? full || stemOf(makeup.label) == stemOf(typical_.label) : full && makeup.numbers > 1);
  }

  bool isSizeLine(std::string_view line) const {
    const auto size = parseSizeLine(line);
    const auto width = static_cast<double>(typical_.count.filled);
    return size && width > 2 &&
           (countCells(line, dialect_).all != typical_.count.all || std::abs(size->width - width) <= 1 ||
            std::abs(size->height - width) <= 1);
  }

 private:
  Dialect dialect_;
  Makeup typical_;
};

std::vector<std::string> decodedLines(const Sheet& sheet, std::span<const Line> lines) {
  std::vector<std::string> decoded;
  for (const Line& line : lines) {
    if (isHollow(line.text)) {
      continue;
    }
    try {
      decoded.push_back(decodeText(line.text, "", sheet.encoding));
    } catch (const InputError&) {
      throw InputError(
          "{}, line {}: this is neither Unicode nor {} text; name its encoding with input.encoding, such as "
          "\"cp850\".",
          sheet.file.string(), line.number, sheet.encoding.empty() ? usualCodePage : sheet.encoding);
    }
  }
  return decoded;
}

void refuseDoubts(const Sheet& sheet, const DialectGuess& guess, const TextOptions& options,
                  const Line& row) {
  const Notes& notes = sheet.notes;
  const std::string_view sample = trimmed(row.text).substr(0, 23);
  if (guess.mayBeDecimalCommas && !notes.fromHeatwake()) {
    throw InputError(
        "{}, line {}: in {:?} the commas may be decimal commas and separators by turns; set input.decimal to "
        "\"comma\" if so, or to \"point\" if these are whole numbers.",
        sheet.file.string(), row.number, sample);
  }
  // No scene is at thousands of degrees all over.
  const std::string unit = options.unit.empty() ? notes.unit() : options.unit;
  const auto degrees = statedTemperatureUnit(unit);
  if (guess.mayPartThousands && !notes.fromIrbis() && (!degrees || degrees->scale < 0.5)) {
    throw InputError(
        "{}, line {}: in {:?} a comma may mark decimals or thousands; set input.decimal to \"comma\" or to "
        "\"point\".",
        sheet.file.string(), row.number, sample);
  }
}

std::string_view firstCellOf(const Line& line, const Dialect& dialect) {
  return splitCells(line.text.substr(0, 256), dialect).front();
}

/// "Frame 1,20.04,...": a word and a number in the first cell, above a row in which that is empty.
bool namesFrames(std::span<const Line> numeric, const Dialect& dialect) {
  const auto namesFrame = [&](const Line& line, const Line& next) {
    const std::string_view label = firstCellOf(line, dialect);
    const std::size_t digits = label.find_last_not_of("0123456789") + 1;
    return digits > 0 && digits < label.size() && !cellValue(label, dialect) &&
           firstCellOf(next, dialect).empty();
  };
  // Only the middle row need be looked at to pass over nearly all other files.
  const auto middle =
      numeric.subspan(numeric.size() / 2).first(std::min<std::size_t>(2, (numeric.size() + 1) / 2));
  return dialect.separator != ' ' &&
         std::ranges::any_of(middle, [&](const Line& line) { return firstCellOf(line, dialect).empty(); }) &&
         std::ranges::adjacent_find(numeric, namesFrame) != numeric.end();
}

void collectRows(Sheet& sheet, std::span<const Line> body) {
  const bool stack = sheet.blankLines == BlankLines::frames;
  sheet.blocks.push_back({.notes = sheet.notes});
  std::vector<Line> between;
  for (const Line& line : body) {
    const bool hollow = isHollow(line.text);
    const bool emptyRow = hollow && countCells(line.text, sheet.dialect).all > 1;
    const bool skipped = hollow ? !emptyRow || sheet.blankLines != BlankLines::pixels
                                : isComment(line.text) || (stack && !looksNumeric(line.text));
    if (skipped) {
      sheet.skippedEmptyRow = emptyRow ? line.number : sheet.skippedEmptyRow;
      between.push_back(line);
      continue;
    }
    // Our own frames each follow a note, so that a stray blank line parts none.
    const auto words = decodedLines(sheet, between);
    const bool beginsFrame = sheet.framesAreNamed
                                 ? !sheet.rows.empty() && !firstCellOf(line, sheet.dialect).empty()
                             : sheet.notes.fromHeatwake() ? !words.empty()
                                                          : !between.empty();
    if (beginsFrame) {
      sheet.blocks.push_back({.first = sheet.rows.size(), .notes = Notes(words)});
    }
    between.clear();
    sheet.rows.push_back(line);
    ++sheet.blocks.back().count;
  }
}

/// In a file that stops without a line end: the last number is shorter than all before it.
bool stopsInsideANumber(const Sheet& sheet) {
  std::vector<std::string_view> cells;
  // A table's last column has a form of its own.
  const bool wide = sheet.cells > 16;
  for (const Line& row :
       std::span(sheet.rows).last(std::min<std::size_t>(sheet.rows.size(), wide ? 2 : 16))) {
    const auto more = splitCells(row.text, sheet.dialect);
    cells.insert(cells.end(), wide ? more.begin() + (sheet.wordsFirst ? 1 : 0) : more.end() - 1, more.end());
  }
  const std::string_view last = cells.back();
  cells.pop_back();
  std::erase_if(cells, meansNoValue);
  const auto tail = [&](std::string_view cell) { return cell.size() - cell.find(sheet.dialect.decimal) - 1; };
  const auto fraction = [&](std::string_view cell) {
    return cell.find(sheet.dialect.decimal) != std::string_view::npos;
  };
  return cells.size() >= 8 && !meansNoValue(last) && std::ranges::all_of(cells, [&](std::string_view cell) {
           return fraction(last) == fraction(cell) ? tail(last) < tail(cell) : fraction(cell);
         });
}

void checkRows(Sheet& sheet) {
  std::vector<CellCount> counts;
  counts.reserve(sheet.rows.size());
  for (const Line& row : sheet.rows) {
    counts.push_back(countCells(row.text, sheet.dialect));
    sheet.columns = std::max(sheet.columns, std::min(counts.back().filled, sheet.cells));
  }
  for (std::size_t i = 0; i < counts.size(); ++i) {
    // A separator may trail or not, but a row that is short and ends in one has lost a cell somewhere.
    const auto [all, filled] = counts[i];
    if (filled <= sheet.cells && (all >= sheet.cells || filled == sheet.columns)) {
      continue;
    }
    if (i == 0 && counts.size() > 1 && filled + 1 == sheet.columns) {
      sheet.lacksCorner = true;
      continue;
    }
    if (!looksNumeric(sheet.rows[i].text)) {
      throw InputError(
          "{}, line {}: text stands between the rows of numbers; remove it, or set input.blank_lines to "
          "\"frames\" if it heads another frame.",
          sheet.file.string(), sheet.rows[i].number);
    }
    throw InputError(
        "{}, line {}: this row has {} values where others have {}, so the file is {}; save it again.",
        sheet.file.string(), sheet.rows[i].number, filled, sheet.columns,
        i + 1 == counts.size() && filled < sheet.columns ? "cut short" : "ragged");
  }
}

/// A stack of frames loses only its last one.
void checkEnd(Sheet& sheet) {
  const std::string_view text = sheet.text.view;
  const Line last = sheet.rows.back();
  if (last.text.end() != text.end()) {
    return;
  }
  const bool whole = countCells(last.text, sheet.dialect).all >= sheet.cells;
  const bool cut = sheet.notes.fromHeatwake() || (whole && stopsInsideANumber(sheet));
  if ((cut || !whole) && sheet.blankLines == BlankLines::frames && sheet.blocks.size() > 1) {
    sheet.rows.pop_back();
    --sheet.blocks.back().count;
  } else if (cut) {
    throw InputError(
        "{}, line {}: the file seems cut short inside its last number; save it again, or end the line if it "
        "is whole.",
        sheet.file.string(), last.number);
  }
}

}  // namespace

Sheet readSheet(const std::filesystem::path& file, NarrowText text, const TextOptions& options) {
  Sheet sheet{.file = file, .text = std::move(text), .encoding = options.encoding};
  const std::vector<Line> lines = splitLines(sheet.text.view, file);
  std::vector<Line> numeric;
  std::ranges::copy_if(lines, std::back_inserter(numeric),
                       [](const Line& line) { return looksNumeric(line.text); });
  const auto noRows = [&] {
    return InputError("{} holds no rows of numbers; export it again.", file.string());
  };
  if (numeric.empty()) {
    throw noRows();
  }
  const DialectGuess guess = guessDialect(numeric, options.decimal);
  sheet.dialect = guess.dialect;
  const RowJudge judge(sheet.dialect, numeric);
  sheet.cells = judge.typical().count.all;
  sheet.wordsFirst = !judge.typical().label.empty();

  auto first = std::ranges::find_if(
      lines, [&](const Line& line) { return judge.isRow(line.text) && !judge.isSizeLine(line.text); });
  sheet.framesAreNamed = namesFrames(numeric, sheet.dialect);
  if (sheet.framesAreNamed) {
    // The parameters above them begin with an empty cell too, but are no numbers.
    first = std::ranges::find_if(lines, [&](const Line& line) {
      return looksNumeric(line.text) && countCells(line.text, sheet.dialect).all == sheet.cells;
    });
  }
  if (first == lines.end()) {
    throw noRows();
  }
  // At the end, what is left of a cut row must count as one.
  auto end = std::find_if(lines.rbegin(), lines.rend(), [&](const Line& line) {
               return looksNumeric(line.text) || judge.isRow(line.text);
             }).base();
  if (options.blankLines == BlankLines::pixels) {
    const auto isEmptyRow = [&](const Line& line) {
      return isHollow(line.text) && countCells(line.text, sheet.dialect).all > 1;
    };
    first = std::find_if_not(std::make_reverse_iterator(first), lines.rend(), isEmptyRow).base();
    end = std::find_if_not(end, lines.end(), isEmptyRow);
  }
  sheet.preamble = decodedLines(sheet, {lines.begin(), first});
  sheet.notes = Notes(sheet.preamble);
  sheet.blankLines = sheet.notes.fromHeatwake() || sheet.framesAreNamed
                         ? BlankLines::frames
                         : options.blankLines.value_or(BlankLines::nothing);
  refuseDoubts(sheet, guess, options, numeric[numeric.size() / 2]);
  collectRows(sheet, {first, end});
  if (sheet.rows.empty()) {
    throw noRows();
  }
  checkEnd(sheet);
  checkRows(sheet);
  const auto footer = std::find_if(
      end, lines.end(), [](const Line& line) { return !isHollow(line.text) && !isComment(line.text); });
  if (footer != lines.end()) {
    sheet.warnings.push_back(
        fmt::format("The text after the numbers, from line {}, is ignored.", footer->number));
  }
  return sheet;
}

InputError notANumber(const std::filesystem::path& file, const Line& row, std::size_t cell,
                      const Dialect& dialect) {
  const auto cells = splitCells(row.text, dialect);
  const std::string_view content = cell < cells.size() ? cells[cell].substr(0, 24) : "";
  const bool otherMark = cellValue(content, {.decimal = dialect.decimal == '.' ? ',' : '.'}).has_value();
  return InputError("{}, line {}: value {} is {:?}, which {}.", file.string(), row.number, cell + 1, content,
                    otherMark ? "has another decimal mark than the rest; mend it, or set input.decimal"
                              : "is no number; mend it, or leave it empty");
}

}  // namespace heatwake
