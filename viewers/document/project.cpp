#include "heatwake/viewers/document/project.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include <fmt/format.h>

#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/setup/listed_keys.h"
#include "heatwake/core/setup/regions.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/words.h"
#include "heatwake/viewers/document/recipe_choice.h"

namespace heatwake::viewer {
namespace {

constexpr std::array<std::string_view, 4> areaTakers = {"area", "phase-flaws", "thickness",
                                                        "diffusivity-map"};

const Parameter regionsParameter{.type = ParameterType::regions};

std::vector<Entry> entriesOf(const Settings& settings, const std::string& prefix, const std::string& origin) {
  std::vector<Entry> entries;
  entries.reserve(settings.size());
  for (const auto& [key, value] : settings) {
    entries.push_back({.key = prefix + key, .spelling = value, .origin = origin});
  }
  return entries;
}

}  // namespace

Project newProject(const std::filesystem::path& input) {
  return {.input = absolute(input).lexically_normal(), .steps = projectStepsOf(findRecipe("inspect"))};
}

Project forAnotherPart(Project project, const std::filesystem::path& input) {
  project.input = input;
  project.setup.erase("report.serial");
  std::erase_if(project.steps, [](const ProjectStep& step) { return step.use == "review"; });
  return project;
}

Settings settingsFrom(const std::optional<std::filesystem::path>& file, const std::vector<Entry>& overrides) {
  Settings settings = readSetup(file, overrides).given;
  for (auto& [key, value] : settings) {
    const bool overridden = std::ranges::count(overrides, key, &Entry::key) > 0;
    const auto named = file && !overridden ? file->parent_path() / value : std::filesystem::path(value);
    if (std::error_code ignored;
        !key.starts_with("report.") && named.has_extension() && is_regular_file(named, ignored)) {
      value = absolute(named).lexically_normal();
    }
  }
  return settings;
}

void applySettings(Project& project, const std::optional<std::filesystem::path>& setup,
                   std::vector<Entry> overrides) {
  const auto forSteps = std::ranges::stable_partition(overrides, belongsToSetup, &Entry::key);
  std::vector<Entry> forSetup(overrides.begin(), forSteps.begin());
  if (setup || !forSetup.empty()) {
    const auto before = entriesOf(setup ? Settings() : project.setup, "", "Setup");
    forSetup.insert(forSetup.begin(), before.begin(), before.end());
    project.setup = settingsFrom(setup, forSetup);
    followSetup(project);
  }
  for (const Entry& entry : forSteps) {
    const auto step =
        std::ranges::find(project.steps, entry.key.substr(0, entry.key.rfind('.')), &ProjectStep::use);
    if (step == project.steps.end()) {
      throw entry.refusal("is no setup key, and names no step of the pipeline; see `heatwake steps`.");
    }
    if (entry.name() == "enabled") {
      step->enabled = entry.flag();
    } else {
      step->arguments[entry.name()] = entry.spelling;
    }
  }
}

Setup setupOf(const Project& project) {
  return readSetup(std::nullopt, entriesOf(project.setup, "", "Setup"));
}

Recipe recipeOf(const Project& project) {
  Recipe recipe{.name = "workstation"};
  for (const ProjectStep& step : project.steps) {
    recipe.steps.push_back(
        {step.use, step.enabled, entriesOf(step.arguments, step.use + ".", "Pipeline"), "Pipeline"});
  }
  return recipe;
}

bool steersAnalysis(const std::string& key) {
  const std::string table = key.substr(0, key.find('.'));
  return std::ranges::count(std::array{"report", "equipment", "fields", "acceptance", "limits"}, table) == 0;
}

bool givesSameFindings(Project one, Project other) {
  for (Project* project : {&one, &other}) {
    std::erase_if(project->setup, [](const auto& key) { return !steersAnalysis(key.first); });
    std::erase_if(project->steps, [](const ProjectStep& step) { return step.use == "output"; });
  }
  return one.input == other.input && one.setup == other.setup && one.steps == other.steps;
}

std::vector<Polygon> regionsIn(const ProjectStep& step, const std::string& parameter) {
  if (!step.arguments.contains(parameter)) {
    return {};
  }
  try {
    return std::get<std::vector<Polygon>>(
        readArgument(regionsParameter, {.spelling = step.arguments.at(parameter)}));
  } catch (const InputError&) {
    return {};  // the analysis reports it
  }
}

std::string areaStepOf(const Project& project) {
  const auto* const taker = std::ranges::find_first_of(areaTakers, project.steps, {}, {}, &ProjectStep::use);
  return std::string(taker == areaTakers.end() ? areaTakers.front() : *taker);
}

void shareArea(Project& project, const std::string& parameter) {
  const auto owner = std::ranges::find(project.steps, areaStepOf(project), &ProjectStep::use);
  for (ProjectStep& step : project.steps) {
    if (std::ranges::count(areaTakers, step.use) == 0) {
      continue;
    }
    if (owner->arguments.contains(parameter)) {
      step.arguments[parameter] = owner->arguments.at(parameter);
    } else {
      step.arguments.erase(parameter);
    }
  }
}

bool addRegion(Project& project, const std::string& step, const std::string& parameter,
               const Polygon& region) {
  const auto owner = std::ranges::find(project.steps, step, &ProjectStep::use);
  if (owner == project.steps.end()) {
    return false;
  }
  std::vector<Polygon> regions = regionsIn(*owner, parameter);
  regions.push_back(region);
  owner->arguments[parameter] = spelledRegions(regions);
  owner->enabled = true;
  return true;
}

std::string spelledRegions(std::vector<Polygon> regions) {
  for (Polygon& region : regions) {
    for (Point& point : region) {
      point = {std::round(100 * point.x) / 100, std::round(100 * point.y) / 100};
    }
  }
  return spell(regionsParameter, regions);
}

void addReview(Project& project, const std::string& action, const std::vector<Polygon>& outlines,
               Settings arguments) {
  std::erase_if(arguments, [](const auto& argument) { return argument.second.empty(); });
  arguments["action"] = action;
  if (!outlines.empty()) {
    arguments["outline"] = spelledRegions(outlines);
  }
  if (project.setup.contains("report.operator")) {
    arguments["by"] = project.setup.at("report.operator");
  }
  const bool endsWithOutput = !project.steps.empty() && project.steps.back().use == "output";
  project.steps.insert(project.steps.end() - (endsWithOutput ? 1 : 0),
                       {"review", true, std::move(arguments)});
}

std::map<int, Point> landmarksIn(const Project& project) {
  std::map<int, Point> pixels;
  for (const auto& [key, spelling] : project.setup) {
    if (const int number = numberInList(key, "landmarks"); number > 0 && key.ends_with(".pixel")) {
      try {
        pixels[number] = pointFrom({.key = key, .spelling = spelling}, 1e5);
      } catch (const InputError&) {
        continue;  // the analysis reports it
      }
    }
  }
  return pixels;
}

void addLandmark(Project& project, Point pixel, const std::string& place) {
  const auto known = landmarksIn(project);
  const int number = known.empty() ? 1 : known.rbegin()->first + 1;
  // With semicolons between the numbers, a comma is a decimal one.
  const char separator = place.find(';') == std::string::npos ? ',' : ';';
  std::vector<std::string> coordinates;
  std::istringstream parts(place);
  for (std::string part; std::getline(parts, part, separator);) {
    std::ranges::replace(part, ',', '.');
    const std::string text(trimmed(part));
    coordinates.push_back(fmt::format(
        "{:?}",
        !text.empty() && std::isdigit(static_cast<unsigned char>(text.back())) != 0 ? text + " mm" : text));
  }
  project.setup[fmt::format("landmarks.{}.pixel", number)] =
      fmt::format("[{:.2f}, {:.2f}]", pixel.x, pixel.y);
  project.setup[fmt::format("landmarks.{}.at", number)] = fmt::format("[{}]", fmt::join(coordinates, ", "));
  std::erase_if(project.setup, [](const auto& item) {
    return item.first == "camera.pixel_size" || item.first.starts_with("camera.scale_");
  });
}

void addZone(Project& project, const Polygon& region) {
  int number = 1;
  while (project.setup.contains(fmt::format("zones.{}.region", number))) {
    ++number;
  }
  const auto spelled = [](Point point) { return fmt::format("[{:.1f}, {:.1f}]", point.x, point.y); };
  project.setup[fmt::format("zones.{}.name", number)] = fmt::format("Zone {}", number);
  project.setup[fmt::format("zones.{}.region", number)] =
      fmt::format("[{}]", fmt::join(namesOf(region, spelled), ", "));
}

}  // namespace heatwake::viewer
