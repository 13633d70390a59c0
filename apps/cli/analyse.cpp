// The commands inspect and run.

#include "analyse.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "heatwake/core/input/input_path.h"
#include "heatwake/core/pipeline/run.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/digest.h"
#include "heatwake/io/result/result_folder.h"
#include "heatwake/io/result/summary.h"
#include "shot.h"
#include "terminal.h"

namespace heatwake::cli {
namespace {

Plan planFor(const AnalysisOptions& options, Recipe recipe, const Registry& registry) {
  PlanOptions planning{.overrides = options.shot.overrides, .standard = findRecipe("inspect")};
  std::erase_if(planning.overrides, [](const Entry& entry) { return belongsToSetup(entry.key); });
  if (!recipe.lists("output")) {
    recipe.steps.push_back({.use = "output", .origin = recipe.name});
  }
  if (options.noReport) {
    planning.overrides.push_back(parseAssignment("output.report=false", "--no-report"));
  }
  const ReportOptions& report = options.report;
  if (report.templateFile) {
    planning.overrides.push_back(
        {.key = "output.template", .spelling = report.templateFile->string(), .origin = "--template"});
  }
  for (Entry change : report.changes) {
    change.key = "output." + change.key;
    planning.overrides.push_back(std::move(change));
  }
  return planRecipe(std::move(recipe), registry, planning);
}

bool findsFlaws(const Plan& plan) {
  return std::ranges::any_of(plan, [](const PlannedStep& planned) {
    return std::ranges::count(planned.step.outputs, ProductType::indications, &Port::type) > 0;
  });
}

/// Warnings are printed as they arise, since they may explain why a later step fails.
Workspace runOnTerminal(const Plan& plan, const Job& job, const Registry& registry, bool timings) {
  ProgressLine line;
  std::size_t warned = 0;
  auto began = std::chrono::steady_clock::now();
  const auto blameStep = [&](std::size_t index) {
    blameCrashesOn(index < plan.size() ? fmt::format("The step {} of the plugin {}", plan[index].step.name,
                                                     plan[index].step.plugin)
                                       : "The program");
  };
  blameStep(0);
  const auto afterStep = [&](const Workspace& workspace) {
    blameStep(workspace.history.size());
    if (timings) {
      const auto now = std::chrono::steady_clock::now();
      line.clear();
      fmt::print(stderr, "{:8.3f} s  {}\n",
                 std::chrono::duration<double>(now - std::exchange(began, now)).count(),
                 workspace.history.back().step);
    }

    for (; warned < workspace.warnings.size(); ++warned) {
      line.clear();
      printWarning(workspace.warnings[warned]);
    }
  };
  return runPlan(plan, job, registry,
                 {.onProgress = [&](std::string_view step, double done) { return line.update(step, done); },
                  .afterStep = afterStep});
}

}  // namespace

Job jobFor(const AnalysisOptions& options) {
  const ShotOptions& shot = options.shot;
  std::vector<Entry> overrides = shot.overrides;
  std::erase_if(overrides, [](const Entry& entry) { return !belongsToSetup(entry.key); });
  return {.input = shot.input,
          .setup = readSetup(shot.setup, overrides),
          .resultFolder = options.out.value_or(defaultResultFolder(shot.input)),
          .listedFiles = shot.listedFiles};
}

void printReports(const std::filesystem::path& folder, const std::string& name) {
  for (const char* extension : {".html", ".pdf"}) {
    if (const auto report = folder / (name + extension); exists(report)) {
      fmt::print("Report: {}\n", printable(absolute(report).lexically_normal().string()));
    }
  }
}

void runRecipe(Recipe recipe, Job job, const AnalysisOptions& options, const Registry& registry) {
  const auto limit = options.threads ? limitThreads(std::min(*options.threads, threadCount())) : nullptr;
  job.recipeName = recipe.name;
  const Plan plan = planFor(options, std::move(recipe), registry);
  const bool writes =
      std::ranges::any_of(plan, [](const PlannedStep& planned) { return planned.step.name == "output"; });
  if (writes) {
    checkResultFolder(job.resultFolder);
  }
  if (writes && !options.noReport) {
    readReportStyle(options.report.templateFile);  // a faulty one is refused before the analysis
  }
  if (std::error_code ignored; writes && !job.inputSha256 && is_regular_file(job.input, ignored) &&
                               (!options.noReport || findsFlaws(plan))) {
    job.inputSha256 = beginSha256Of(job.input);
  }
  const Workspace workspace = runOnTerminal(plan, job, registry, options.timings);
  fmt::print("{}", summaryText(workspace, job));
  if (writes) {
    fmt::print("\nResult: {}\n", printable(job.resultFolder.string()));
    printReports(job.resultFolder, "report");
  }
}

void analyse(const AnalysisOptions& options) {
  const Registry registry = loadRegistry();
  const Job job = jobFor(options);
  runRecipe(recipeFor(options.recipe, job.setup), job, options, registry);
}

}  // namespace heatwake::cli
