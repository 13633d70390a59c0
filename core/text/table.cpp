#include "heatwake/core/text/table.h"

#include <algorithm>
#include <cmath>

#include <boost/algorithm/string/replace.hpp>

#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"
#include "heatwake/core/text/sheet.h"

namespace heatwake {
namespace {

/// As it was before it was quoted, and guarded from being taken for a formula.
std::string unescaped(std::string_view cell) {
  std::string text(cell.substr(cell.starts_with('\'') && !cell.ends_with('\'') ? 1 : 0));
  boost::replace_all(text, "\"\"", "\"");
  return text;
}

/// Where blanks part the columns, "Time (s)" has come apart.
std::vector<std::string> rejoined(const std::vector<std::string>& words, bool bareUnits) {
  std::vector<std::string> cells;
  for (const std::string& word : words) {
    const bool continues =
        !cells.empty() && !word.empty() &&
        (std::string_view("([/0123456789").find(word.front()) != std::string_view::npos ||
         cells.back().ends_with('/') || cells.back().ends_with(" in") || (bareUnits && isUnit(word)));
    if (continues) {
      cells.back() += " " + word;
    } else {
      cells.push_back(word);
    }
  }
  return cells;
}

/// The line's cells, if there is one for each column.
std::vector<std::string> headingCells(const Sheet& sheet, std::string_view line) {
  line = trimmed(line);
  // "#," heads a column of row numbers.
  if (isComment(line) && line.find_first_of(",;\t") != 1) {
    line.remove_prefix(std::min(line.find_first_not_of("#%/ "), line.size()));
  }
  for (const char separator : {sheet.dialect.separator, ',', '\t'}) {
    std::vector<std::string> cells = namesOf(splitCells(line, {.separator = separator}), unescaped);
    while (cells.size() > sheet.columns && cells.back().empty()) {
      cells.pop_back();
    }
    for (const bool bareUnits : {false, true}) {
      if (separator == ' ' && cells.size() > sheet.columns) {
        cells = rejoined(cells, bareUnits);
      }
    }
    // A column may have a heading and no values.
    if (cells.size() >= sheet.columns && cells.size() <= sheet.cells) {
      cells.resize(sheet.columns);
      return cells;
    }
  }
  return {};
}

}  // namespace

std::vector<Heading> headingsOf(const Sheet& sheet, const std::vector<std::string>& given) {
  std::vector<Heading> headings;
  if (!given.empty()) {
    if (given.size() != sheet.columns) {
      throw InputError(
          R"x({} has {} columns, and input.columns names {}; name each, as in ["time (s)", "signal"].)x",
          sheet.file.string(), sheet.columns, given.size());
    }
    std::ranges::transform(given, std::back_inserter(headings), parseHeading);
    return headings;
  }
  const std::vector<std::string>& lines = sheet.preamble;
  if (lines.empty()) {
    return {};
  }
  const auto last = headingCells(sheet, lines.back());
  const auto above =
      lines.size() > 1 ? headingCells(sheet, lines[lines.size() - 2]) : std::vector<std::string>{};
  const auto fitsUnitRow = [](const std::string& cell) { return meansNoValue(cell) || isUnit(cell); };
  // "count, T (°C)" below a title begins like a row of units, too.
  const auto namesItself = [](const std::string& cell) {
    const Heading heading = parseHeading(cell);
    return !isUnit(cell) && !isUnit(heading.name) && isUnit(heading.unit);
  };
  const bool unitRow = !above.empty() && std::ranges::none_of(last, namesItself) &&
                       std::ranges::count(above, "") <= 1 && !last.empty() && fitsUnitRow(last.front()) &&
                       std::ranges::count_if(last, fitsUnitRow) * 2 >= std::ssize(last);
  for (std::size_t i = 0; i < last.size(); ++i) {
    const Heading own = parseHeading(last[i]);
    Heading& heading = headings.emplace_back(unitRow ? parseHeading(above[i]) : own);
    if (unitRow && !meansNoValue(last[i])) {
      heading.unit = own.name.empty() ? own.unit : last[i];
    }
  }
  return headings;
}

Table tableOf(const Sheet& sheet, const std::vector<Heading>& headings) {
  if (sheet.lacksCorner) {
    throw InputError(
        "{}, line {}: this row has {} values where others have {}, so the file is ragged; save it again.",
        sheet.file.string(), sheet.rows.front().number, sheet.columns - 1, sheet.columns);
  }
  Table table{.columns = std::vector<TableColumn>(sheet.columns)};
  std::vector<const Line*> firstWord(sheet.columns);
  for (const Line& row : sheet.rows) {
    auto cells = splitCells(row.text, sheet.dialect);
    cells.resize(sheet.columns);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto value = cellValue(cells[i], sheet.dialect);
      firstWord[i] = value || firstWord[i] != nullptr ? firstWord[i] : &row;
      table.columns[i].values.push_back(value.value_or(noValue));
    }
    table.lines.push_back(row.number);
  }
  for (std::size_t i = sheet.columns; i-- > 0;) {
    TableColumn& column = table.columns[i];
    static_cast<Heading&>(column) = headings.empty() ? Heading{} : headings[i];
    if (firstWord[i] == nullptr) {
      continue;
    }
    // Remarks, names and dates are left out; numbers that are badly written must not be.
    const std::string_view word = splitCells(firstWord[i]->text, sheet.dialect)[i];
    const bool numberLike = word.find_first_of("0123456789") <= 1 &&
                            word.find_first_of("0123456789+-(") == 0 &&
                            word.find_first_of(":/") == std::string_view::npos &&
                            std::ranges::count(word, '-') < 2 && std::ranges::count(word, '.') < 2;
    if (numberLike || std::ranges::any_of(column.values, [](double value) { return std::isfinite(value); })) {
      throw notANumber(sheet.file, *firstWord[i], i, sheet.dialect);
    }
    table.columns.erase(table.columns.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return table;
}

Table readTable(const std::filesystem::path& file, const TextOptions& options) {
  const auto bytes = std::make_shared<const std::string>(readSmallFile(file));
  const Sheet sheet = readSheet(file, narrowText(file, *bytes, bytes), options);
  return tableOf(sheet, headingsOf(sheet, options.columns));
}

}  // namespace heatwake
