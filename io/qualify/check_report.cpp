#include "heatwake/io/qualify/check_report.h"

#include <numeric>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/output/report_files.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/inspection_report.h"
#include "heatwake/io/result/result_folder.h"
#include "heatwake/io/result/summary.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

DefectTable knownFlawTable(const Standard& standard, const StandardCheck& check, LengthUnit unit) {
  const std::string symbol(unit.symbol);
  DefectTable table{{{"Flaw", "", false},
                     {"Diameter", symbol},
                     {"Depth", symbol},
                     {"Required", "", false},
                     {"Found", "", false},
                     {"SNR"},
                     {"Diameter error", "%"},
                     {"Depth error", "%"}}};
  for (std::size_t index = 0; index < standard.flaws.size(); ++index) {
    const Standard::Flaw& flaw = standard.flaws[index];
    const bool isFound = check.found[index] > 0;
    const auto length = [&](double value) {
      return numberOrDash(unit.perMetre * value, placeOfDigit(unit.perMetre * value, 3));
    };
    const auto error = [](double share) { return numberOrDash(share == 0 ? noValue : 100 * share, 1); };
    table.rows.push_back({flaw.name, length(flaw.diameter), length(flaw.depth), flaw.required ? "yes" : "no",
                          isFound ? "yes" : "no", roundedTo(check.snr[index], 1),
                          error(check.diameterErrors[index]), error(check.depthErrors[index])});
  }
  return table;
}

/// Of the required flaws that were found. A check of a standard that has changed since leaves a gap.
Document::Figures driftCharts(const Standard& standard, const std::vector<StandardCheck>& history) {
  const auto trend = [&](Series series, std::vector<double> StandardCheck::*values, double fraction,
                         double factor) {
    series.stroke = Stroke::joinedPoints;
    for (const StandardCheck& check : history) {
      std::vector<float> own;
      for (std::size_t index = 0;
           index < standard.flaws.size() && check.found.size() == standard.flaws.size(); ++index) {
        if (standard.flaws[index].required && (check.found[index] > 0 || values == &StandardCheck::snr)) {
          own.push_back(static_cast<float>(factor * (check.*values)[index]));
        }
      }
      series.add(static_cast<double>(series.x.size() + 1), quantile(own, fraction));
    }
    return series;
  };
  const Chart::Axis checks{fmt::format("Check, from {} to {}", history.front().time.substr(0, 10),
                                       history.back().time.substr(0, 10)),
                           Scale::fromZero};
  const std::vector ends = {0.0, static_cast<double>(history.size() + 1)};
  const Chart signal{
      .title = "Drift of the signal",
      .x = checks,
      .y = {"SNR", Scale::fromZero},
      .series = {trend({"Faintest required flaw"}, &StandardCheck::snr, 0, 1),
                 {"Limit", Role::reference, Stroke::thinLine, ends, {standard.leastSnr, standard.leastSnr}}}};
  const Chart errors{.title = "Drift of the sizes",
                     .x = checks,
                     .y = {"Median error (%)"},
                     .series = {trend({"Diameter"}, &StandardCheck::diameterErrors, 0.5, 100),
                                trend({"Depth", Role::model}, &StandardCheck::depthErrors, 0.5, 100),
                                {"", Role::reference, Stroke::thinLine, ends, {0, 0}}}};
  return {{{"drift-signal", layOut(signal, 280, 170)}, {"drift-sizes", layOut(errors, 280, 170)}}};
}

std::string checkJson(const Standard& standard, const CheckOutcome& outcome) {
  using Tree = nlohmann::ordered_json;
  const StandardCheck& check = outcome.check;
  const auto unlessZero = [](double value) { return value == 0 ? Tree() : Tree(withDigits(value, 4)); };
  Tree flaws = Tree::array();
  for (std::size_t index = 0; index < standard.flaws.size(); ++index) {
    flaws.push_back({{"name", standard.flaws[index].name},
                     {"required", standard.flaws[index].required},
                     {"found", check.found[index] > 0},
                     {"snr", withDigits(check.snr[index], 4)},
                     {"diameter_error", unlessZero(check.diameterErrors[index])},
                     {"depth_error", unlessZero(check.depthErrors[index])}});
  }
  const Tree whole{{"format", "heatwake-check"},
                   {"version", 1},
                   {"standard", standard.name},
                   {"time", check.time},
                   {"recording", check.recording},
                   {"sha256", check.sha256},
                   {"passed", check.passed},
                   {"failures", outcome.failures},
                   {"false_calls", outcome.falseCalls},
                   {"diffusivity_mm2_per_s", unlessZero(1e6 * check.diffusivity)},
                   {"flaws", flaws}};
  return whole.dump(2, ' ', false, Tree::error_handler_t::replace) + '\n';
}

/// For `heatwake pod`.
std::string tableOfHistory(const std::vector<StandardCheck>& history, const char* heading,
                           std::vector<double> StandardCheck::*values) {
  std::string text = fmt::format("size (mm),{}\n", heading);
  for (const StandardCheck& check : history) {
    for (std::size_t index = 0; index < check.diameters.size(); ++index) {
      text += fmt::format("{:.4g},{:.4g}\n", 1e3 * check.diameters[index], (check.*values)[index]);
    }
  }
  return text;
}

}  // namespace

PublishedCheck publishCheck(const Standard& standard, const StoredResult& result, const ReportStyle& style,
                            const std::filesystem::path& folder) {
  checkResultFolder(folder, "check");
  PublishedCheck published{checkAgainst(standard, result)};
  CheckOutcome& outcome = published.outcome;
  const std::vector<StandardCheck> history = recordCheck(standard, outcome.check);
  const DefectTable table = knownFlawTable(standard, outcome.check, style.unit);
  const std::string tally = fmt::format(
      "It found {:.0f} of the {} flaws of {}, and made {} other call{}.",
      std::accumulate(outcome.check.found.begin(), outcome.check.found.end(), 0.0), standard.flaws.size(),
      standard.name, outcome.falseCalls, outcome.falseCalls == 1 ? "" : "s");
  Document document = documentAbout(result, style, "Check against a reference standard");
  document.add(Document::Banner{outcome.check.passed ? Document::Tone::good : Document::Tone::bad,
                                outcome.headline(), tally, outcome.failures});
  document.add(Document::Table{table.columns, table.rows});
  document.add(Document::Paragraph{
      "The SNR is the matched filter's signal over the clutter of the sound part.", true});
  document.add(driftCharts(standard, history));
  document.add(Document::Signatures{style.signatures});
  Documents files = filesOfDocument(document, "check");
  files["check.json"] = checkJson(standard, outcome);
  files["hits.csv"] = tableOfHistory(history, "hit", &StandardCheck::found);
  files["signals.csv"] = tableOfHistory(history, "signal", &StandardCheck::snr);
  published.warnings = publishDocuments(folder, "check", files);
  published.summary = fmt::format("{}\n{}. {}\n", alignedLines(table), outcome.headline(), tally);
  for (const std::string& failure : outcome.failures) {
    published.summary += fmt::format("  - {}\n", failure);
  }
  return published;
}

}  // namespace heatwake
