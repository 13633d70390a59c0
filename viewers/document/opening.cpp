#include "heatwake/viewers/document/opening.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/setup/listed_keys.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/batch/shots.h"
#include "heatwake/io/result/merged_views.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/stored_result.h"
#include "heatwake/viewers/document/project_file.h"
#include "heatwake/viewers/document/recipe_choice.h"

namespace heatwake::viewer {
namespace {

using Path = std::filesystem::path;

/// Another shot from the same camera may have the same name and size, and a later heatwake may find
/// otherwise.
bool repeats(const Workspace& again, const Workspace& stored) {
  const auto isAlike = [](double one, double other) {
    return std::isnan(one) ? std::isnan(other) : std::abs(one - other) <= 1e-4 * std::abs(one);
  };
  const auto mapAgrees = [&](const auto& named) {
    const Map* made = again.find<Map>(named.first);
    const Map* kept = stored.find<Map>(named.first);
    return made == nullptr || kept == nullptr ||
           std::ranges::equal(made->image.pixels, kept->image.pixels, isAlike);
  };
  return std::ranges::all_of(stored.products, mapAgrees) &&
         std::ranges::equal(indicationsOf(again), indicationsOf(stored),
                            [&](const Indication& one, const Indication& other) {
                              return isAlike(one.depth, other.depth) &&
                                     std::abs(one.diameter() - other.diameter()) < 0.01;
                            });
}

Opened openResult(const Path& folder, const Registry& registry, const StepListener& onProgress) {
  StoredResult result = readResult(folder, registry);
  Opened opened{.project = {.input = folder,
                            .setup = result.job.setup.given,
                            .steps = projectStepsOf(result.workspace.history, registry)}};
  opened.notice = fmt::format(
      "These are the stored maps and flaws. To see the frames or change the analysis, put {} beside {}.",
      result.job.input.string(), folder.filename().string());
  if (isMerged(result.workspace)) {
    opened.notice =
        "This result is merged. To decide on a flaw, click it, open its view, export that, and merge again.";
  } else if (const auto recording = recordingOf(result, folder)) {
    Project project = opened.project;
    project.input = *recording;
    for (const char* key : fileKeys) {
      if (project.setup.contains(key)) {
        project.setup[key] = recording->parent_path() / project.setup[key];
      }
    }
    Analysis again = analyse(project, Extent::wholeRecipe, registry, {}, onProgress);
    if (again.complete && repeats(again.workspace(), result.workspace)) {
      return {.project = project, .extent = Extent::wholeRecipe, .analysis = std::move(again)};
    }
    if (!again.cancelled) {
      opened.notice = fmt::format(
          "These are the stored maps and flaws, since {} does not give them again. {}", recording->string(),
          again.complete ? "It may be another shot, or heatwake may have changed." : again.failure);
    }
  }
  Stage stage{.step = "result"};
  for (const auto& [name, product] : result.workspace.products) {
    stage.outputs.push_back({name, static_cast<ProductType>(product.index())});
  }
  stage.after = std::make_shared<const Workspace>(std::move(result.workspace));
  opened.analysis = {.job = {.input = result.job.input.string(), .setup = result.job.setup},
                     .stages = {stage},
                     .complete = true};
  try {
    opened.analysis->job.setup = setupOf(opened.project);
  } catch (const InputError&) {
    // The stored setup then serves: it has the verdict's limits, but no layers for the 3-D view.
  }
  opened.analysis->job.setup.camera.pixelSize = result.pixelSize();
  opened.storedOnly = true;
  return opened;
}

}  // namespace

Opened openPath(const Path& path, const Registry& registry, const StepListener& onProgress) {
  Path whole = absolute(path).lexically_normal();
  if (!whole.has_filename() || whole.filename() == "result.json") {
    whole = whole.parent_path();
  }
  if (whole.extension() == projectExtension) {
    return {.project = readProject(whole), .projectFile = whole, .extent = Extent::wholeRecipe};
  }
  if (std::error_code ignored; exists(whole / "result.json", ignored)) {
    return openResult(whole, registry, onProgress);
  }
  Opened opened{.project = newProject(whole)};
  if (const auto setup = ownSetupOf(whole)) {
    try {
      applySettings(opened.project, setup, {});
      opened.notice = fmt::format("The setup is that of {}.", setup->filename().string());
    } catch (const InputError& error) {
      opened.notice = fmt::format("The setup beside the recording is not used. {}", error.what());
    }
  }
  return opened;
}

int bestViewAt(const Workspace& merged, Point pixel) {
  const Map* best = merged.find<Map>("best_view");
  const double number =
      best == nullptr || placementOf(merged) == nullptr ? noValue : valueNear(best->image, pixel);
  return number >= 1 && number <= static_cast<double>(mergedViewsOf(merged).size()) ? static_cast<int>(number)
                                                                                    : 0;
}

Opened openBestView(const Workspace& merged, const Path& folder, Point pixel, const Registry& registry,
                    const StepListener& onProgress) {
  const MergedView view = mergedViewsOf(merged).at(bestViewAt(merged, pixel) - 1);
  const Path result = (folder / view.folder).lexically_normal();
  if (std::error_code absent; !exists(result / "result.json", absent)) {
    throw InputError("The result of {} is no longer at {}; put it back there, or open it yourself.",
                     view.recording, result.string());
  }
  Opened opened = openPath(result, registry, onProgress);
  const Point place = placementOf(merged)->onPart(pixel);
  opened.place = std::isnan(view.offset.x) ? place : Point{place.x - view.offset.x, place.y - view.offset.y};
  return opened;
}

Opened openDemo() {
  const Path folder = shareFolder() / "demo";
  Opened opened{
      .project = newProject(folder / "coating-disbonds.tif"),
      .extent = Extent::wholeRecipe,
      .notice = "This shot is simulated: a flashed zirconia coating on stainless steel, with disbonds."};
  opened.project.setup = settingsFrom(folder / "coating-disbonds.toml");
  return opened;
}

}  // namespace heatwake::viewer
