#include "heatwake/io/batch/overview.h"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "heatwake/core/support/limits.h"
#include "heatwake/core/support/save_text.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/html.h"
#include "heatwake/io/result/result_files.h"
#include "heatwake/io/result/summary.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

using Json = nlohmann::ordered_json;

/// Null if any flaw lacks the value, since that one might be the worst.
Json extremeOf(const Json& defects, const char* field, int sign) {
  Json extreme;
  for (const Json& defect : defects) {
    const Json& value = defect.at(field);
    if (value.is_null()) {
      return {};
    }
    extreme =
        extreme.is_null() || sign * value.get<double>() > sign * extreme.get<double>() ? value : extreme;
  }
  return extreme;
}

void addFindings(Json& row, const Json& result) {
  const Json& defects = result.at("defects");
  const Json& verdict = result.at("verdict");
  row.update({{"outcome", result.at("outcome")},
              {"verdict", verdict.is_null() ? verdict : verdict.at("decision")},
              {"indications", result.at("outcome") == "not-inspected" ? Json() : Json(defects.size())},
              {"largest_diameter_mm", extremeOf(defects, "diameter_mm", 1)},
              {"least_depth_mm", extremeOf(defects, "depth_mm", -1)},
              {"warnings", result.at("warnings").size()}});
}

Json rowOf(const Batch& batch, const BatchShot& shot, ShotEnding ending) {
  Json row{{"shot", printable(shot.label)}};
  for (const char* field : {"status", "outcome", "verdict", "indications", "largest_diameter_mm",
                            "least_depth_mm", "warnings", "result", "failure"}) {
    row[field] = nullptr;
  }
  if (ending.status == ShotStatus::done || ending.status == ShotStatus::unchanged) {
    try {
      addFindings(row, Json::parse(readJsonText(batch.folder / shot.result / resultFileName)));
      row["result"] = shot.result;
    } catch (const std::exception&) {
      ending = {ShotStatus::failed, "Its result cannot be read; remove its folder, and run the batch again."};
    }
  }
  row["status"] = nameOf(ending.status);
  row["failure"] = ending.failure.empty() ? Json() : Json(printable(ending.failure));
  return row;
}

std::string cellOf(const Json& value) {
  return value.is_null()     ? ""
         : value.is_string() ? value.get<std::string>()
                             : storedNumber(value.get<double>());
}

std::string csvOf(const Json& rows) {
  if (rows.empty()) {
    return "";
  }
  std::vector<std::string> cells;
  for (const auto& field : rows.front().items()) {
    cells.push_back(field.key());
  }
  std::string text = fmt::format("{}\n", fmt::join(cells, ","));
  for (const Json& row : rows) {
    std::transform(row.begin(), row.end(), cells.begin(), [](const Json& value) {
      return value.is_string() ? csvText(cellOf(value)) : cellOf(value);
    });
    text += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return text;
}

DefectTable tableOf(const Json& rows) {
  DefectTable table{{{"Shot", "", false},
                     {"Status", "", false},
                     {"Outcome", "", false},
                     {"Verdict", "", false},
                     {"Indications"},
                     {"Largest", "mm"},
                     {"Shallowest", "mm"},
                     {"Warnings"}}};
  for (const Json& row : rows) {
    const auto words = [&](const char* field) {
      std::string text = cellOf(row.at(field));
      std::ranges::replace(text, '-', ' ');
      return text;
    };
    const auto rounded = [&](const char* field, int place) {
      return row.at("indications") > 0
                 ? numberOrDash(row.at(field).is_null() ? noValue : row.at(field).get<double>(), place)
                 : "";
    };
    table.rows.push_back({row.at("shot"), words("status"), words("outcome"), words("verdict"),
                          cellOf(row.at("indications")), rounded("largest_diameter_mm", 1),
                          rounded("least_depth_mm", 2), cellOf(row["warnings"])});
    if (!row.at("failure").is_null()) {
      table.missing.push_back({row.at("shot"), row.at("failure")});
    }
  }
  return table;
}

/// "3 with indications and 1 failed"
std::string tallyOf(const Json& rows, const char* field,
                    const std::vector<std::pair<const char*, const char*>>& kinds) {
  std::vector<std::string> parts;
  for (const auto& kind : kinds) {
    if (const auto count = std::count_if(rows.begin(), rows.end(),
                                         [&](const Json& row) { return row.at(field) == kind.first; });
        count > 0) {
      parts.push_back(fmt::format("{} {}", count, kind.second));
    }
  }
  return listed(parts, "and");
}

Document::Banner bannerOf(const Json& rows) {
  const auto any = [&](const char* field, const char* value) {
    return !tallyOf(rows, field, {{value, ""}}).empty();
  };
  using enum Document::Tone;
  Document::Banner banner{
      .tone = any("verdict", "reject") || any("status", "failed") ? bad
              : any("verdict", "review") || any("outcome", "inconclusive") || any("status", "not-run")
                  ? doubtful
                  : plain,
      .headline = fmt::format("{} shot{}: {}", rows.size(), rows.size() == 1 ? "" : "s",
                              tallyOf(rows, "status",
                                      {{"done", "analysed"},
                                       {"unchanged", "unchanged"},
                                       {"failed", "failed"},
                                       {"not-run", "not run"}}))};
  for (const std::string& tally :
       {tallyOf(rows, "outcome",
                {{"indications", "with indications"},
                 {"no-indications", "with none"},
                 {"inconclusive", "inconclusive"}}),
        tallyOf(rows, "verdict",
                {{"reject", "rejected"}, {"review", "to review"}, {"accept", "accepted"}})}) {
    banner.text += tally.empty() ? "" : fmt::format("{}{}.", banner.text.empty() ? "" : " ", tally);
  }
  return banner;
}

std::string indexOf(const Batch& batch, const Json& overview, const DefectTable& table) {
  const Json& rows = overview["shots"];
  Document::Table shown{table.columns, table.rows};
  for (const Json& row : rows) {
    const std::string folder = cellOf(row["result"]) + '/';
    shown.files.push_back(
        row["result"].is_null()
            ? ""
            : folder + (exists(batch.folder / folder / "report.html") ? "report.html" : resultFileName));
  }
  Document page{.kind = "Thermography batch",
                .title = (absolute(batch.folder) / "").lexically_normal().parent_path().filename(),
                .facts = {{"Recipe", overview["recipe"]}}};
  page.add(bannerOf(rows));
  page.add(std::move(shown));
  page.add(Document::Paragraph{
      "A shot's name leads to its report, which has the uncertainties and the warnings. A dash "
      "stands where any of its indications lacks that value.",
      true});
  if (!table.missing.empty()) {
    page.add(Document::Heading{"Why shots failed", "failures"});
    page.add(Document::Terms{table.missing});
  }
  return htmlOf(page);
}

}  // namespace

std::string writeOverview(const Batch& batch, const std::vector<BatchShot>& shots,
                          const std::vector<ShotEnding>& endings) {
  Json overview{{"format", "heatwake-batch"},
                {"version", 1},
                {"recipe", std::filesystem::path(batch.recipe).stem().string()},
                {"shots", Json::array()}};
  for (std::size_t index = 0; index < shots.size(); ++index) {
    overview["shots"].push_back(rowOf(batch, shots[index], endings.at(index)));
  }
  const DefectTable table = tableOf(overview["shots"]);
  saveText(batch.folder / "batch.json", overview.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  saveText(batch.folder / "summary.csv", csvOf(overview["shots"]));
  saveText(batch.folder / "index.html", indexOf(batch, overview, table));
  const Document::Banner tally = bannerOf(overview["shots"]);
  return fmt::format("{}\n{}. {}\n", alignedLines(table), tally.headline, tally.text);
}

bool isBatchFolder(const std::filesystem::path& folder) {
  std::error_code absent;
  return exists(folder / "batch.json", absent);
}

BatchOverview readOverview(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / "batch.json";
  try {
    const Json stored = Json::parse(readJsonText(file));
    if (stored.at("format") != "heatwake-batch" || stored.at("version") != 1) {
      throw InputError("{} is no batch that this heatwake can read; use the one that wrote it.",
                       file.string());
    }
    const Json& rows = stored.at("shots");
    BatchOverview overview{.table = tableOf(rows)};
    const Document::Banner tally = bannerOf(rows);
    overview.tally = fmt::format("{}. {}", tally.headline, tally.text);
    for (const Json& row : rows) {
      overview.results.push_back(row.at("result").is_null() ? "" : folder / cellOf(row.at("result")));
    }
    return overview;
  } catch (const Json::exception&) {
    throw InputError("{} is damaged; run the batch again, which keeps the results that are there.",
                     file.string());
  }
}

}  // namespace heatwake
