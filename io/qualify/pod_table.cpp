#include "heatwake/io/qualify/pod_table.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "heatwake/core/support/words.h"
#include "heatwake/core/text/table.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

CurveOptions curveOptionsFrom(const Entry& table) {
  CurveOptions options;
  for (const Entry& item : table.items) {
    const std::string name = folded(item.name());
    if (name == "sizescale") {
      options.logSize = item.choice({"log", "linear"}) == 0;
    } else if (name == "link") {
      options.link = static_cast<Link>(item.choice({"logit", "probit", "cloglog", "loglog"}));
    } else if (name == "repeats") {
      options.repeats = item.integer(1, 1e4);
    } else {
      const std::array values = {&options.threshold, &options.floor, &options.ceiling};
      *values.at(Entry{.key = item.key, .spelling = name, .origin = item.origin}.choice(
          {"threshold", "floor", "ceiling"})) = item.quantity(Dimension::none);
    }
  }
  if (options.floor >= options.ceiling) {
    throw InputError("The floor is not below the ceiling; correct them.");
  }
  return options;
}

/// Null if no column has one of these names.
const TableColumn* columnNamed(const Table& table, std::initializer_list<std::string_view> names) {
  const auto found = std::ranges::find_if(table.columns, [&](const TableColumn& column) {
    return std::ranges::count(names, folded(column.name)) > 0;
  });
  return found == table.columns.end() ? nullptr : &*found;
}

/// By their headings, or else as the only two.
std::pair<const TableColumn*, const TableColumn*> sizesAndFindings(const Table& table, bool ofSignals,
                                                                   const std::filesystem::path& file) {
  const TableColumn* sizes = columnNamed(table, {"size", "a", "diameter", "length"});
  const TableColumn* found = ofSignals ? columnNamed(table, {"signal", "ahat", "snr"})
                                       : columnNamed(table, {"hit", "hitmiss", "found"});
  if (table.columns.size() == 2) {
    const bool isSwapped = sizes == &table.columns.back() || found == &table.columns.front();
    return {&table.columns[isSwapped ? 1 : 0], &table.columns[isSwapped ? 0 : 1]};
  }
  if (sizes == nullptr || found == nullptr) {
    throw InputError(
        R"({}: it needs two columns of numbers, "size" and "{}"; write a hit as 1 and a miss as 0, and give --threshold for signals.)",
        file.string(), ofSignals ? "signal" : "hit");
  }
  return {sizes, found};
}

/// Every flaw counts, so a row that was taken for the headings, or a thousand for a one, must not pass.
void requirePlainNumbers(const Table& table, const std::filesystem::path& file) {
  for (const TableColumn& column : table.columns) {
    if (!column.name.empty() && column.name.find_first_not_of("0123456789.,+- ") == std::string::npos) {
      throw InputError("{}, line {}: this is neither headings nor a row of plain numbers; correct it.",
                       file.string(), table.lines.front() - 1);
    }
    const auto isWhole = [](double value) { return std::abs(value - std::round(value)) < 1e-6; };
    const auto mayBeThousands = [&](double value) {
      return !isWhole(value) && isWhole(1000 * value) && value > 1 && value < 100;
    };
    const auto hundreds =
        std::ranges::count_if(column.values, [&](double value) { return isWhole(value) && value >= 100; });
    const auto doubtful = std::ranges::count_if(column.values, mayBeThousands);
    const bool hasThirdDecimal = std::ranges::any_of(
        column.values, [&](double value) { return mayBeThousands(value) && !isWhole(100 * value); });
    if (hundreds > 0 && hasThirdDecimal &&
        doubtful + std::ranges::count_if(column.values, isWhole) == std::ssize(column.values)) {
      throw InputError(
          "{}: among whole hundreds, a number such as 1.375 may be a thousand; save the table without "
          "thousands marks.",
          file.string());
    }
  }
}

}  // namespace

PodStudy studyOfTable(const std::filesystem::path& file, const Entry& options) {
  PodStudy study{.options = curveOptionsFrom(options)};
  study.ofSignals = std::isfinite(study.options.threshold);
  if (!study.ofSignals && (std::isfinite(study.options.floor) || std::isfinite(study.options.ceiling))) {
    throw InputError("A floor and a ceiling belong to signals; give --threshold too.");
  }
  const Table table = readTable(file);
  requirePlainNumbers(table, file);
  const auto [sizes, found] = sizesAndFindings(table, study.ofSignals, file);
  study.unit = sizes->unit;
  study.sizes = sizes->values;
  for (std::size_t row = 0; row < study.sizes.size(); ++row) {
    const double value = found->values[row];
    const auto refuseIf = [&](bool fails, std::string_view words) {
      if (fails) {
        throw InputError("{}, line {}: {}", file.string(), table.lines[row], words);
      }
    };
    refuseIf(!std::isfinite(study.sizes[row] + value), "a cell is empty; fill it, or remove the row.");
    refuseIf(study.sizes[row] <= 0,
             "the size is not above zero; a place without a flaw belongs to the false calls.");
    refuseIf(!study.ofSignals && value != 0 && value != 1,
             fmt::format("{:g} is neither a hit, 1, nor a miss, 0; for signals, give --threshold.", value));
    study.hits.push_back(study.ofSignals ? static_cast<double>(value > study.options.threshold) : value);
  }
  study.curve = (study.ofSignals ? curveOfSignals : curveOfHits)(study.sizes, found->values, study.options);
  return study;
}

std::string PodStudy::text() const {
  std::string lines =
      fmt::format("{} flaws, of which {} were found.\n\n", sizes.size(), std::ranges::count(hits, 1));
  for (const auto& [name, size] :
       {std::pair{"a50", curve.a50}, {"a90", curve.a90}, {"a90/95", curve.a9095}}) {
    lines += fmt::format(
        "{:8}{}\n", name,
        trimmed(numberOrDash(size, placeOfDigit(size, 4)) + ' ' + (std::isnan(size) ? "" : unit)));
  }
  return lines + (curve.reason.empty() ? "" : '\n' + curve.reason + '\n');
}

std::string PodStudy::json() const {
  using Tree = nlohmann::ordered_json;
  const auto number = [](double value) { return std::isfinite(value) ? Tree(withDigits(value, 6)) : Tree(); };
  const auto words = [](const std::string& text) { return text.empty() ? Tree() : Tree(text); };
  return Tree{{"format", "heatwake-pod"},
              {"version", 1},
              {"data", ofSignals ? "signals" : "hits"},
              {"flaws", sizes.size()},
              {"unit", words(unit)},
              {"a50", number(curve.a50)},
              {"a90", number(curve.a90)},
              {"a90_95", number(curve.a9095)},
              {"reason", words(curve.reason)}}
             .dump(2, ' ', false, Tree::error_handler_t::replace) +
         '\n';
}

Chart PodStudy::chart() const {
  Chart drawn{.title = "Probability of detection",
              .note = curve.reason,
              .x = {unit.empty() ? "Size" : fmt::format("Size ({})", unit),
                    options.logSize ? Scale::logarithmic : Scale::fromZero},
              .y = {"Probability", Scale::fromZero},
              .series = {{"Hits and misses", Role::probe, Stroke::points, sizes, hits}}};
  if (curve.probabilityAt) {
    Series& line = drawn.series.emplace_back(Series{"Fit", Role::model});
    const auto [least, most] = std::ranges::minmax(sizes);
    for (int step = 0; step <= 200; ++step) {
      const double size = least * std::pow(most / least, step / 200.0);
      line.add(size, curve.probabilityAt(size));
    }
  }
  if (std::isfinite(curve.a9095)) {
    drawn.series.push_back({fmt::format("a90/95 = {:.4g}", curve.a9095),
                            Role::reference,
                            Stroke::thinLine,
                            {curve.a9095, curve.a9095},
                            {0, 1}});
  }
  return drawn;
}

}  // namespace heatwake
