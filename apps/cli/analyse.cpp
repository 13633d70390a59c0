// The commands inspect and run.

#include <algorithm>

#include "commands.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/pipeline/run.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/io/result/result_folder.h"
#include "heatwake/io/result/summary.h"
#include "shot.h"
#include "terminal.h"

namespace heatwake::cli {
namespace {

Job jobFor(const AnalysisOptions& options) {
  const ShotOptions& shot = options.shot;
  std::vector<Entry> overrides = shot.overrides;
  std::erase_if(overrides, [](const Entry& entry) { return !belongsToSetup(entry.key); });
  return {.input = shot.input,
          .setup = readSetup(shot.setup, overrides),
          .resultFolder = options.out.value_or(defaultResultFolder(shot.input)),

          .listedFiles = shot.listedFiles};
}

Plan planFor(const AnalysisOptions& options, Recipe recipe, const Registry& registry) {
  PlanOptions planning{.overrides = options.shot.overrides, .standard = findRecipe("inspect")};
  std::erase_if(planning.overrides, [](const Entry& entry) { return belongsToSetup(entry.key); });
  if (!recipe.lists("output")) {
    recipe.steps.push_back({.use = "output", .origin = recipe.name});
  }
  if (options.noReport) {
    planning.overrides.push_back(parseAssignment("output.report=false", "--no-report"));
  }
  return planRecipe(std::move(recipe), registry, planning);
}

/// Warnings are printed as they arise, since they may explain why a later step fails.
Workspace runOnTerminal(const Plan& plan, const Job& job, const Registry& registry) {
  ProgressLine line;
  std::size_t warned = 0;
  const auto printNewWarnings = [&](const Workspace& workspace) {
    for (; warned < workspace.warnings.size(); ++warned) {
      line.clear();
      printWarning(workspace.warnings[warned]);
    }
  };
  return runPlan(plan, job, registry,
                 {.onProgress = [&](std::string_view step, double done) { return line.update(step, done); },
                  .afterStep = printNewWarnings});
}

void printWhereabouts(const std::filesystem::path& folder) {
  fmt::print("\nResult: {}\n", printable(folder.string()));
  if (const auto report = folder / "report.html"; exists(report)) {
    fmt::print("Report: {}\n", printable(absolute(report).lexically_normal().string()));
  }
}

}  // namespace

void analyse(const AnalysisOptions& options) {
  const auto limit = options.threads ? limitThreads(std::min(*options.threads, threadCount())) : nullptr;
  const Registry registry = loadRegistry();
  Job job = jobFor(options);
  const Recipe recipe = recipeFor(options.recipe, job.setup);
  job.recipeName = recipe.name;
  const Plan plan = planFor(options, recipe, registry);
  const bool writes =
      std::ranges::any_of(plan, [](const PlannedStep& planned) { return planned.step.name == "output"; });
  if (writes) {
    checkResultFolder(job.resultFolder);
  }
  const Workspace workspace = runOnTerminal(plan, job, registry);
  fmt::print("{}", summaryText(workspace, job));
  if (writes) {
    printWhereabouts(job.resultFolder);
  }
}

}  // namespace heatwake::cli
