#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/pipeline/recipe.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake::viewer {

/// Values by their key, spelled as for --set. A file is named by its absolute path.
using Settings = std::map<std::string, std::string>;

using Segment = std::array<Point, 2>;

struct ProjectStep {
  std::string use;
  bool enabled = true;
  Settings arguments;
  bool operator==(const ProjectStep&) const = default;
};

/// All that a person has decided about a shot. The result follows from it, so a copy of it is an undo step.
struct Project {
  std::filesystem::path input;
  Settings setup;
  std::vector<ProjectStep> steps;
  std::vector<Point> probes;  ///< those that stay; the moving one belongs to the view
  std::optional<Segment> ruler;
  bool operator==(const Project&) const = default;
};

/// A recording with the steps of the built-in inspection.
Project newProject(const std::filesystem::path& input);

/// The same setup and steps, without what belongs to the first part alone: its serial number, and a person's
/// decisions.
Project forAnotherPart(Project project, const std::filesystem::path& input);

/// False for the keys that only the verdict and the report read.
bool steersAnalysis(const std::string& key);

/// Whether they differ at most in the report's heading and looks, in limits, and in probes and the ruler.
bool givesSameFindings(Project one, Project other);

/// The keys of a setup file, with the overrides laid over them.
Settings settingsFrom(const std::optional<std::filesystem::path>& file,
                      const std::vector<Entry>& overrides = {});

/// Takes what a command line says: a setup file, and setup keys or steps' parameters. Throws InputError.
void applySettings(Project& project, const std::optional<std::filesystem::path>& setup,
                   std::vector<Entry> overrides);

/// These throw InputError, as the command line would.
Setup setupOf(const Project& project);
Recipe recipeOf(const Project& project);

/// The step that takes the drawn region and the excluded areas: `area`, or in a recipe without it the first
/// that has such parameters of its own.
std::string areaStepOf(const Project& project);

/// Gives that step's `region` or `exclude` to the others that have one, so that it holds for every map.
void shareArea(Project& project, const std::string& parameter);

/// Adds a polygon to a step's list of regions. Returns false if the project has no such step.
bool addRegion(Project& project, const std::string& step, const std::string& parameter,
               const Polygon& region);

/// Adds one of the [[zones]] to the setup. Its layers can then be given among the setup's keys.
void addZone(Project& project, const Polygon& region);

/// The pixels of the [[landmarks]] by their numbers, without any that are faulty.
std::map<int, Point> landmarksIn(const Project& project);

/// They replace any other scale. `place` is as a person types it: "13, 19", in millimetres unless it names
/// units.
void addLandmark(Project& project, Point pixel, const std::string& place);

/// The regions that a step's argument holds; none if it is absent or faulty.
std::vector<Polygon> regionsIn(const ProjectStep& step, const std::string& parameter);

/// As a step's argument, to a hundredth of a pixel.
std::string spelledRegions(std::vector<Polygon> regions);

/// Records a person's decision as a `review` step. It follows all that measure, so none of them runs again.
void addReview(Project& project, const std::string& action, const std::vector<Polygon>& outlines,
               Settings arguments = {});

}  // namespace heatwake::viewer
