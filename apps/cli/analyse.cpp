// The commands inspect and run.

#include "analyse.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "heatwake/core/input/input_path.h"
#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/pipeline/run.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/digest.h"
#include "heatwake/io/result/result_folder.h"
#include "heatwake/io/result/summary.h"
#include "shot.h"
#include "terminal.h"

namespace heatwake::cli {
namespace {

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
  // One step may take nearly all of the time, so its own share is shown too.
  const auto show = [&](std::string_view step, double done) {
    const double own = std::fmod(done * static_cast<double>(plan.size()) + 1e-9, 1);
    return line.update(own < 0.01 ? std::string(step) : fmt::format("{} ({:.0f} %)", step, 100 * own), done);
  };
  return runPlan(plan, job, registry, {.onProgress = show, .afterStep = afterStep});
}

}  // namespace

std::vector<Entry> overridesOf(const AnalysisOptions& options) {
  std::vector<Entry> overrides = options.shot.overrides;
  if (options.noReport) {
    overrides.push_back(parseAssignment("output.report=false", "--no-report"));
  }
  if (const auto& file = options.report.templateFile) {
    overrides.push_back({.key = "output.template", .spelling = file->string(), .origin = "--template"});
  }
  for (Entry change : options.report.changes) {
    change.key = "output." + change.key;
    overrides.push_back(std::move(change));
  }
  return overrides;
}

Job jobFor(const AnalysisOptions& options) {
  const ShotOptions& shot = options.shot;
  return {.input = shot.input,
          .setup = setupWith(shot.setup, shot.overrides),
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
  const auto limit = limitThreads(options.threads);
  job.recipeName = recipe.name;
  const Plan plan = planWith(withOutput(std::move(recipe)), overridesOf(options), registry);
  const bool writes = runsStep(plan, "output");
  if (writes) {
    checkResultFolder(job.resultFolder);
  }
  if (writes && !options.noReport) {
    // A faulty template or photograph is refused before the analysis.
    readReportStyle(options.report.templateFile).addPhotograph(job.setup);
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
