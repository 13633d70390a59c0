#include "heatwake/core/setup/standard.h"

#include <algorithm>
#include <cmath>
#include <ctime>

#include <fmt/chrono.h>
#include <fmt/format.h>

#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/setup_text.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/save_text.h"

namespace heatwake {
namespace {

constexpr int standardVersion = 1;
constexpr int historyVersion = 1;
constexpr const char* timeFormat = "%Y-%m-%dT%H:%M:%SZ";

constexpr auto seriesOfCheck = std::to_array<std::pair<const char*, std::vector<double> StandardCheck::*>>(
    {{"diameters_m", &StandardCheck::diameters},
     {"found", &StandardCheck::found},
     {"snr", &StandardCheck::snr},
     {"diameter_errors", &StandardCheck::diameterErrors},
     {"depth_errors", &StandardCheck::depthErrors}});

const Entry& neededIn(const Entry& table, std::string_view name) {
  const Entry* item = table.find(name);
  return item != nullptr ? *item : throw table.refusal(fmt::format("lacks {}; give it.", name));
}

Standard::Flaw knownFlawFrom(const Entry& table, std::size_t number) {
  requireKnownItems(table, {"name", "at", "diameter", "depth", "thickness", "required"});
  const std::vector<Entry> at = neededIn(table, "at").values();
  if (at.size() != 2) {
    throw table.find("at")->refusal(R"(must be a place on the panel; write it as ["13 mm", "19 mm"].)");
  }
  const Entry* name = table.find("name");
  const Entry* depth = table.find("depth");
  const Entry* thickness = table.find("thickness");
  // Heat is held up all through an insert, so it reads as deep as its middle.
  const double toMiddle = thickness == nullptr ? 0 : thickness->quantity(Dimension::length, 0, 1) / 2;
  const Entry* required = table.find("required");
  return {name == nullptr ? std::to_string(number) : name->spelling,
          {at[0].quantity(Dimension::length, -20, 20), at[1].quantity(Dimension::length, -20, 20)},
          neededIn(table, "diameter").quantity(Dimension::length, 1e-5, 1),
          depth == nullptr ? noValue : depth->quantity(Dimension::length, 1e-7, 1) + toMiddle,
          required == nullptr || required->flag()};
}

std::time_t secondsNow() {
  const char* fixed = std::getenv("SOURCE_DATE_EPOCH");
  return fixed == nullptr ? std::time(nullptr) : std::clamp(std::atoll(fixed), 0LL, 1LL << 36);
}

/// NaN for what is no time.
double secondsSince(const std::string& time) {
  std::tm parts{};
  return strptime(time.c_str(), timeFormat, &parts) == nullptr ? noValue
                                                               : std::difftime(secondsNow(), timegm(&parts));
}

}  // namespace

Standard readStandard(const std::filesystem::path& file) {
  const Entry document = readDocument(file, standardVersion);
  requireKnownItems(document, {"name", "valid_for", "least_snr", "diameter_tolerance", "depth_tolerance",
                               "most_false_calls", "flaws"});
  Standard standard{file, file.stem()};
  const auto read = [&](std::string_view name, double& value, Dimension dimension, double most) {
    const Entry* item = document.find(name);
    value = item == nullptr ? value : item->quantity(dimension, 0, most);
  };
  read("valid_for", standard.validFor, Dimension::time, 1e9);
  read("least_snr", standard.leastSnr, Dimension::none, 1e4);
  read("diameter_tolerance", standard.diameterTolerance, Dimension::none, 1);
  read("depth_tolerance", standard.depthTolerance, Dimension::none, 1);
  for (const Entry& item : document.items) {
    if (item.key == "name") {
      standard.name = item.spelling;
    } else if (item.key == "most_false_calls") {
      standard.mostFalseCalls = item.integer(0, 1e4);
    } else if (item.key == "flaws") {
      for (const Entry& table : item.tables()) {
        standard.flaws.push_back(knownFlawFrom(table, standard.flaws.size() + 1));
      }
    }
  }
  if (std::ranges::count(standard.flaws, true, &Standard::Flaw::required) < 2) {
    throw InputError(
        "{}: a standard needs at least two required [[flaws]], by which a shot is matched to it.",
        file.string());
  }
  return standard;
}

std::filesystem::path historyFileOf(const std::filesystem::path& standard) {
  return std::filesystem::path(standard).replace_extension(".checks.toml");
}

std::vector<StandardCheck> readChecks(const std::filesystem::path& standard) {
  if (std::error_code absent; !exists(historyFileOf(standard), absent)) {
    return {};
  }
  const Entry document = readDocument(historyFileOf(standard), historyVersion);
  std::vector<StandardCheck> checks;
  for (const Entry& table : neededIn(document, "checks").tables()) {
    StandardCheck check{neededIn(table, "time").spelling,
                        neededIn(table, "recording").spelling,
                        neededIn(table, "sha256").spelling,
                        neededIn(table, "passed").flag(),
                        neededIn(table, "diffusivity_m2_per_s").quantity(Dimension::none, 0),
                        neededIn(table, "diffusivity_sigma_m2_per_s").quantity(Dimension::none, 0)};
    for (const auto& [name, series] : seriesOfCheck) {
      std::ranges::transform(neededIn(table, name).values(), std::back_inserter(check.*series),
                             [](const Entry& value) { return value.quantity(Dimension::none); });
      if ((check.*series).size() != check.diameters.size()) {
        throw table.find(name)->refusal(
            "has not a value for each flaw; restore the history, or remove this check.");
      }
    }
    checks.push_back(std::move(check));
  }
  return checks;
}

void saveChecks(const std::filesystem::path& standard, const std::vector<StandardCheck>& checks) {
  std::string text = fmt::format("version = {}\n", historyVersion);
  for (const StandardCheck& check : checks) {
    text += "\n[[checks]]\n" + tomlLine("time", check.time) + tomlLine("recording", check.recording) +
            tomlLine("sha256", check.sha256);
    text += fmt::format("passed = {}\ndiffusivity_m2_per_s = {:.4e}\ndiffusivity_sigma_m2_per_s = {:.2e}\n",
                        check.passed, check.diffusivity, check.diffusivitySigma);
    for (const auto& [name, series] : seriesOfCheck) {
      text += fmt::format("{} = [{:.4g}]\n", name, fmt::join(check.*series, ", "));
    }
  }
  saveText(historyFileOf(standard), text);
}

std::string timeNow() { return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(secondsNow())); }

CheckCitation citeLatestCheck(const std::filesystem::path& standard) {
  if (std::error_code absent; !exists(standard, absent)) {
    return {fmt::format("The reference standard {} was not at hand, so no check is cited.",
                        standard.filename().string())};
  }
  const Standard panel = readStandard(standard);
  const std::vector<StandardCheck> checks = readChecks(standard);
  if (checks.empty()) {
    return {fmt::format("The system has not been checked against the reference standard {}.", panel.name)};
  }
  const StandardCheck& latest = checks.back();
  const bool isRecent = std::abs(secondsSince(latest.time)) <= panel.validFor;
  return {fmt::format("The system {} its latest check against the reference standard {}, at {}{}.",
                      latest.passed ? "passed" : "failed", panel.name, latest.time,
                      isRecent ? "" : fmt::format(", which is more than {:g} h ago", panel.validFor / 3600)),
          latest.passed && isRecent};
}

void addDiffusivityOfStandard(std::vector<Entry>& entries) {
  const auto given = [&](std::string_view key) {
    const auto found = std::ranges::find(entries, key, &Entry::key);
    return found == entries.end() ? nullptr : &*found;
  };
  const Entry* wanted = given("standard.gives_diffusivity");
  if (wanted == nullptr || !wanted->flag() || given("layers.1.diffusivity") != nullptr) {
    return;
  }
  const Entry* file = given("standard.file");
  const auto checks =
      file == nullptr ? std::vector<StandardCheck>() : readChecks(file->folder / file->text());
  const auto latest = std::find_if(checks.rbegin(), checks.rend(), [](const StandardCheck& check) {
    return check.passed && check.diffusivity > 0;
  });
  if (latest == checks.rend()) {
    throw wanted->refusal(
        "needs a standard.file whose check has passed and measured it; run `heatwake check` first.");
  }
  const std::string origin = wanted->origin;
  // A tolerance is two sigmas, and a panel differs from a part of its material by a few per cent.
  constexpr double betweenPanels = 0.03;
  if (given("tolerances.diffusivity") == nullptr) {
    entries.push_back(
        {.key = "tolerances.diffusivity",
         .spelling = fmt::format(
             "{:.1f} %", 200 * std::hypot(latest->diffusivitySigma / latest->diffusivity, betweenPanels)),
         .origin = origin});
  }
  entries.push_back({.key = "layers.1.diffusivity",
                     .spelling = formatQuantity(latest->diffusivity, Dimension::diffusivity, 4),
                     .origin = origin});
}

}  // namespace heatwake
