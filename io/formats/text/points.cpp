#include "heatwake/io/formats/text/points.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/setup/unit_grammar.h"
#include "heatwake/core/support/words.h"
#include "heatwake/core/text/table.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/formats/support/stated_values.h"
#include "heatwake/io/formats/text/roles.h"

namespace heatwake {
namespace {

using Role = ColumnRole;

/// More columns than this are an image's, unless one of them is clearly the time.
constexpr std::size_t mostColumnsOfAScan = 12;

/// Doubled separators make columns without any value.
std::vector<bool> filledColumnsOf(const Sheet& sheet) {
  std::vector<bool> filled(sheet.columns);
  for (const Line& row : evenlyTaken(sheet.rows, 16)) {
    const auto cells = splitCells(row.text, sheet.dialect);
    for (std::size_t i = 0; i < std::min(cells.size(), filled.size()); ++i) {
      filled[i] = filled[i] || !cells[i].empty();
    }
  }
  return filled;
}

/// NaN for what is no number.
std::vector<double> firstColumnOf(const Sheet& sheet) {
  std::vector<double> values(sheet.rows.size(), noValue);
  for (std::size_t row = 0; row < values.size(); ++row) {
    readCells(sheet.rows[row].text, sheet.dialect, 0, {&values[row], 1});
  }
  return values;
}

bool onlyRises(const std::vector<double>& values) {
  return std::ranges::adjacent_find(values, [](double a, double b) { return !(a < b); }) == values.end();
}

bool areFrameNumbers(const std::vector<double>& values) {
  return onlyRises(values) &&
         std::ranges::all_of(values, [](double own) { return own == std::floor(own); }) &&
         values.back() - values.front() < 2 * static_cast<double>(values.size());
}

/// Long and narrow, with a first column that only rises.
bool isShapedLikeACurve(const Sheet& sheet) {
  if (sheet.columns > 8 * mostColumnsOfAScan || sheet.wordsFirst || sheet.notes.size()) {
    return false;
  }
  const auto filled = static_cast<std::size_t>(std::ranges::count(filledColumnsOf(sheet), true));
  // No image has as many empty columns as full ones.
  const bool isNarrow = filled <= 8 ? sheet.rows.size() >= 4 * filled : 2 * filled <= sheet.columns + 1;
  return isNarrow && onlyRises(firstColumnOf(sheet));
}

/// For curves whose only clock is a first column of frame numbers.
std::vector<Heading> headingsOfNumberedCurves(const Sheet& sheet, std::vector<Heading> headings) {
  headings.resize(sheet.columns);
  headings.front() = {"frame"};
  const std::vector<bool> filled = filledColumnsOf(sheet);
  for (std::size_t i = 1, curve = 0; i < headings.size(); ++i) {
    if (filled[i] && headings[i].name.empty()) {
      headings[i].name = fmt::format("curve {}", ++curve);
    }
  }
  return headings;
}

bool headsATable(const std::vector<Heading>& headings) {
  const auto has = [&](Role role) { return std::ranges::count(headings, role, roleOf) > 0; };
  const bool few = headings.size() <= mostColumnsOfAScan;
  // Spreadsheets label columns F, R, T and X, and images their rows y.
  return std::ranges::any_of(headings, [&](const Heading& heading) {
    const Role role = roleOf(heading);
    if (role == Role::time) {
      return few || !heading.unit.empty() || heading.name.size() > 1;
    }
    const bool clear =
        !heading.unit.empty() || heading.name.size() > 1 || has(Role::amplitude) || has(Role::phase);
    return few && (role == Role::position || role == Role::frequency) && clear;
  });
}

/// A first row of two cells whose first is no number passes for a note, and hides the headings above it.
void requireNoBadFirstRow(const Sheet& sheet) {
  if (sheet.preamble.empty() || sheet.wordsFirst) {
    return;
  }
  const Line last{sheet.preamble.back(), sheet.rows.front().number - 1};
  const auto cells = splitCells(last.text, sheet.dialect);
  const auto isNumber = [&](std::string_view cell) { return cellValue(cell, sheet.dialect).has_value(); };
  if (countCells(last.text, sheet.dialect).filled != sheet.columns || sheet.columns != 2 ||
      isComment(last.text) || isNumber(cells[0]) || !isNumber(cells[1]) || meansNoValue(cells[1])) {
    return;
  }
  Sheet above = sheet;
  above.preamble.pop_back();
  if (cells[0].find_first_of("0123456789") <= 1 || headsATable(headingsOf(above, {}))) {
    throw notANumber(sheet.file, last, 0, sheet.dialect);
  }
}

/// The steps of a wedge are known by their thickness, where other scans have a position.
bool isWedgeThickness(const TableColumn& column) {
  return folded(column.name).find("thickness") != std::string::npos && statedMetres(column.unit) &&
         std::ranges::none_of(column.values, [](double value) { return std::isnan(value); }) &&
         std::ranges::adjacent_find(column.values, std::not_equal_to()) != column.values.end();
}

/// Turns the columns of a table into SI, and says what they are.
class PointReader {
 public:
  PointReader(const Sheet& sheet, const std::vector<Heading>& headings, const Setup& setup)
      : sheet_(sheet), setup_(setup), table_(tableOf(sheet, headings)) {
    info_ = {.format = "Text table",
             .storedType = SampleType::float64,
             .points = PointData{},
             .warnings = sheet.warnings};
    std::ranges::transform(table_.columns, std::back_inserter(roles_), roleOf);
    if (const auto& rate = setup.camera.frameRate; rate && !has(Role::time) && !roles_.empty() &&
                                                   folded(table_.columns.front().name).starts_with("frame")) {
      TableColumn& numbers = table_.columns.front();
      std::ranges::for_each(numbers.values, [&](double& number) { number /= *rate; });
      numbers.unit = "s";
      roles_.front() = Role::time;
    }
    // Beside another time, a bare T is the temperature.
    for (std::size_t i = 0; i < roles_.size(); ++i) {
      const TableColumn& column = table_.columns[i];
      if (column.name == "T" && column.unit.empty() && std::ranges::count(roles_, Role::time) > 1) {
        roles_[i] = Role::signal;
      }
      if (has(Role::phase) && has(Role::frequency) && !has(Role::position) && isWedgeThickness(column)) {
        roles_[i] = Role::position;
      }
    }
  }

  SequencePtr read() && {
    const bool scan = (has(Role::position) || has(Role::frequency)) &&
                      (!has(Role::time) || has(Role::amplitude) || has(Role::phase));
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < roles_.size(); ++i) {
      if (roles_[i] == Role::amplitude || roles_[i] == Role::phase || roles_[i] == Role::signal) {
        addSignal(table_.columns[i], roles_[i]);
      } else if (scan ? roles_[i] != Role::position && roles_[i] != Role::frequency
                      : roles_[i] != Role::time) {
        unused.push_back(table_.columns[i].name.empty() ? std::to_string(i + 1) : table_.columns[i].name);
      }
    }
    if (signals_.empty() || (!scan && !has(Role::time))) {
      throw refusal(signals_.empty() ? "no column is a signal"
                                     : "no column of numbers is a time, a position or a frequency");
    }
    if (!unused.empty()) {
      info_.details["columns not used"] = listed(unused, "and");
    }
    const std::vector<Signal>& signals = info_.points->signals;
    const bool allKelvin =
        std::ranges::count(signals, Dimension::temperature, &Signal::dimension) == std::ssize(signals);
    const bool allCounts =
        std::ranges::count(signals, Dimension::counts, &Signal::dimension) == std::ssize(signals);
    info_.dimension = allKelvin ? Dimension::temperature : Dimension::counts;
    if ((setup_.camera.count || setup_.camera.countTable) && !allKelvin && (scan || !allCounts)) {
      throw InputError("{}: camera.count and camera.count_table apply only to curves of counts; remove them.",
                       sheet_.file.string());
    }
    return scan ? asScan() : asCurves();
  }

 private:
  bool has(Role role) const { return std::ranges::count(roles_, role) > 0; }

  InputError refusal(std::string_view cause) const {
    return InputError(
        R"x({}: {}; mend the headings, or give them with input.columns, as in ["time (s)", "temperature (°C)"] )x"
        R"x(or ["position (mm)", "frequency (Hz)", "amplitude (mK)", "phase (deg)"].)x",
        sheet_.file.string(), cause);
  }

  void assume(TableColumn& column, const std::string& unit) {
    info_.warnings.push_back(
        fmt::format("The column \"{}\" states no unit, and is taken in {}; write the unit in its heading, or "
                    "set input.columns.",
                    column.name, unit));
    column.unit = unit;
  }

  /// The factor to SI.
  double factorOf(const TableColumn& column, std::string_view like) const {
    const auto spelt = like == "s" ? statedSeconds(column.unit) : std::nullopt;
    const auto metres = like == "m" ? statedMetres(column.unit) : std::nullopt;
    if (const auto unit = parseUnit(column.unit); unit && unit->powers == parseUnit(like)->powers) {
      return static_cast<double>(unit->factor);
    }
    if (!spelt && !metres) {
      throw refusal(fmt::format("the column \"{}\" has no known unit", column.name));
    }
    return spelt ? *spelt : *metres;
  }

  /// In SI; empty if the table has no such column.
  std::vector<double> axis(Role role, const std::string& unit) {
    if (!has(role)) {
      return {};
    }
    TableColumn& column = table_.columns[std::ranges::find(roles_, role) - roles_.begin()];
    if (std::ranges::count(roles_, role) > 1) {
      throw refusal(
          fmt::format(R"("{}" is not the only column of its kind, so name the others "index")", column.name));
    }
    if (column.unit.empty() && role != Role::position) {
      assume(column, unit);
    }
    const double factor = factorOf(column, unit);
    for (std::size_t row = 0; row < column.values.size(); ++row) {
      const double value = column.values[row] *= factor;
      if (std::isnan(value) || (role == Role::frequency && value <= 0) ||
          (role == Role::time && row > 0 && value <= column.values[row - 1])) {
        throw InputError("{}, line {}: \"{}\" {}; mend or remove the row.", sheet_.file.string(),
                         table_.lines[row], column.name,
                         std::isnan(value) ? "has no value" : "does not rise, or is out of range");
      }
    }
    return column.values;
  }

  void addSignal(TableColumn& column, Role role) {
    const std::string name = folded(column.name);
    if (role != Role::phase && (column.unit.empty() || !setup_.input.text.unit.empty())) {
      column.unit = setup_.input.text.unit.empty() ? sheet_.notes.unit() : setup_.input.text.unit;
    }
    Signal signal{.name = column.name, .unit = column.unit.empty() ? "counts" : column.unit};
    TemperatureUnit toSi;
    if (role == Role::phase) {
      if (column.unit.empty() && std::ranges::any_of(column.values, [](double value) {
            return std::abs(value) > 4 * std::numbers::pi;
          })) {
        assume(column, "deg");
      }
      toSi.scale = factorOf(column, "rad");
      signal = {column.name, Dimension::angle, "rad"};
    } else if (const auto degrees = statedTemperatureUnit(folded(column.unit) == "f" ? "°F" : column.unit)) {
      const bool difference = isDifference(column, role, *degrees);
      toSi = {degrees->scale, difference ? 0 : degrees->offset};
      signal = {column.name, difference ? Dimension::temperatureDifference : Dimension::temperature, "K"};
    } else if (column.unit.empty() && (name == "t" || name.starts_with("temp")) && !setup_.camera.count) {
      info_.warnings.push_back(fmt::format(
          "The column \"{}\" states no unit, and is taken as counts; set input.unit.", column.name));
    }
    for (double& value : column.values) {
      value = toSi.scale * value + toSi.offset;
    }
    info_.points->signals.push_back(std::move(signal));
    signals_.push_back(&column.values);
  }

  /// By its name; or by kelvin far below any part's temperature.
  static bool isDifference(const TableColumn& column, Role role, const TemperatureUnit& unit) {
    const std::string name = folded(column.name);
    const auto says = [&](std::string_view word) { return name.find(word) != std::string::npos; };
    constexpr double coldestPart = 4;
    return role == Role::amplitude || name == "dt" ||
           std::ranges::any_of(std::array{"rise", "delta", "Δ", "diff", "contrast", "excess"}, says) ||
           (unit.offset == 0 && std::ranges::any_of(column.values, [&](double value) {
              return value * unit.scale < coldestPart;
            }));
  }

  SequencePtr asCurves() {
    std::vector<double> times = axis(Role::time, "s");
    setExtent(signals_.size(), 1, times.size());
    std::vector<double> values;
    for (std::size_t row = 0; row < times.size(); ++row) {
      std::ranges::transform(signals_, std::back_inserter(values),
                             [row](const auto* signal) { return (*signal)[row]; });
    }
    info_.firstStamp = times.front();
    adoptTimes(info_, sheet_.file, std::move(times));
    return sequenceOf(std::move(values));
  }

  SequencePtr asScan() {
    info_.points->positions = axis(Role::position, "m");
    info_.points->frequencies = axis(Role::frequency, "Hz");
    setExtent(table_.lines.size(), signals_.size(), 1);
    std::vector<double> values;
    for (const auto* signal : signals_) {
      values.insert(values.end(), signal->begin(), signal->end());
    }
    return sequenceOf(std::move(values));
  }

  void setExtent(std::size_t width, std::size_t height, std::size_t frames) {
    const Extent extent = checkedExtent(sheet_.file, width, height, frames);
    info_.width = extent.width;
    info_.height = extent.height;
    info_.frames = extent.frames;
    if (const auto stated = sheet_.notes.number({"rows"});
        sheet_.notes.fromHeatwake() && stated > static_cast<double>(table_.lines.size())) {
      warnCutShort(info_, fmt::format("{} is cut short: it holds {} of its {} rows.",
                                      sheet_.file.filename().string(), table_.lines.size(), *stated));
    }
  }

  SequencePtr sequenceOf(std::vector<double> values) {
    const auto all = std::make_shared<const std::vector<double>>(std::move(values));
    const std::size_t count = info_.pixelsPerFrame();
    return streamedSequence(std::move(info_), [all, count](int frame) {
      return StoredFrame{SampleType::float64, std::as_bytes(std::span(*all).subspan(frame * count, count)),
                         all};
    });
  }

  const Sheet& sheet_;
  const Setup& setup_;
  Table table_;
  std::vector<Role> roles_;
  std::vector<const std::vector<double>*> signals_;
  SequenceInfo info_;
};

}  // namespace

SequencePtr pointsOfSheet(const Sheet& sheet, const Setup& setup) {
  const TextOptions& options = setup.input.text;
  if (options.columns.empty() &&
      (options.labels || sheet.notes.fromIrbis() || (sheet.notes.fromHeatwake() && sheet.notes.size()))) {
    return nullptr;
  }
  requireNoBadFirstRow(sheet);
  const std::vector<Heading> headings = headingsOf(sheet, options.columns);
  if (!options.columns.empty() || headsATable(headings)) {
    return PointReader(sheet, headings, setup).read();
  }
  if (!isShapedLikeACurve(sheet)) {
    return nullptr;
  }
  if (areFrameNumbers(firstColumnOf(sheet)) && setup.camera.frameRate) {
    return PointReader(sheet, headingsOfNumberedCurves(sheet, headings), setup).read();
  }
  throw InputError(
      R"({}: this looks like a curve or a scan, but no heading says which column is the time, the position or the )"
      R"x(frequency; give --frame-rate if the first holds frame numbers, or set input.columns, as in ["time (s)", "signal"], or input.labels to "none" if it is an image.)x",
      sheet.file.string());
}

}  // namespace heatwake
