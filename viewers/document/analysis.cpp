#include "heatwake/viewers/document/analysis.h"

#include <algorithm>

#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/pipeline/run.h"
#include "heatwake/io/output/report_files.h"

namespace heatwake::viewer {
namespace {

/// A setting, and if it names a file, when that was last written.
std::string stamped(const std::string& value) {
  std::error_code absent;
  const auto written = std::filesystem::last_write_time(value, absent);
  return absent || !value.starts_with('/')
             ? value
             : fmt::format("{} at {}", value, written.time_since_epoch().count());
}

/// Any step may read any of the setup, except for the limits and the report's heading.
std::string signatureOfShot(const Project& project) {
  std::string signature = stamped(project.input);
  for (const auto& [key, value] : project.setup) {
    signature += steersAnalysis(key) ? fmt::format("\n{}={}", key, stamped(value)) : "";
  }
  return signature;
}

std::string signatureOf(const PlannedStep& planned, const Project& project) {
  std::string signature = signatureOfShot(project) + '\n' + planned.step.name;
  for (const Parameter& parameter : planned.step.parameters) {
    signature += '\n' + stamped(spell(parameter, planned.arguments.at(parameter.name)));
  }
  return signature;
}

Plan planOf(Recipe recipe, const Registry& registry) {
  Plan plan = planWith(std::move(recipe), {}, registry);
  // A result is written only when the user asks for it.
  std::erase_if(plan, [](const PlannedStep& planned) { return planned.step.name == "output"; });
  return plan;
}

/// With those that it could not declare, such as the members of a series.
std::vector<Port> outputsOf(const Step& step, const Workspace& before, const Workspace& after) {
  std::vector<Port> outputs = step.outputs;
  for (const auto& [name, product] : after.products) {
    const auto earlier = before.products.find(name);
    if ((earlier == before.products.end() || earlier->second != product) &&
        std::ranges::count(outputs, name, &Port::name) == 0) {
      outputs.push_back({name, static_cast<ProductType>(product.index())});
    }
  }
  return outputs;
}

void advance(Analysis& analysis, const Plan& plan, const Project& project, const Registry& registry,
             const Analysis& earlier, const StepListener& onProgress, const StageListener& onStage = {}) {
  analysis.stages.clear();
  for (std::size_t index = 0; index < std::min(plan.size(), earlier.stages.size()); ++index) {
    if (earlier.stages[index].signature != signatureOf(plan[index], project)) {
      break;
    }
    analysis.stages.push_back(earlier.stages[index]);
  }
  const auto keep = [&](const Workspace& workspace) {
    const PlannedStep& planned = plan[analysis.stages.size()];
    analysis.stages.push_back({planned.step.name, signatureOf(planned, project),
                               outputsOf(planned.step, analysis.workspace(), workspace),
                               std::make_shared<const Workspace>(workspace)});
    if (onStage) {
      onStage(analysis.stages.back());
    }
  };
  runPlan({plan.begin() + std::ssize(analysis.stages), plan.end()}, analysis.job, registry,
          {.onProgress = onProgress, .afterStep = keep, .keepStacks = true}, analysis.workspace());
}

}  // namespace

const Workspace& Analysis::workspace() const {
  static const Workspace nothing;
  return stages.empty() ? nothing : *stages.back().after;
}

Analysis analyse(const Project& project, Extent extent, const Registry& registry, const Analysis& earlier,
                 const StepListener& onProgress, const StageListener& onStage) {
  Analysis analysis{.job = {.input = project.input, .recipeName = "workstation"}};
  // While the setup is faulty, the frames stay on view.
  if (earlier.job.input == project.input && !earlier.stages.empty()) {
    analysis.stages = {earlier.stages.front()};
  }
  try {
    analysis.job.setup = setupOf(project);
    advance(analysis, planOf({.steps = {{.use = "import"}}}, registry), project, registry, earlier,
            onProgress);
    if (extent == Extent::wholeRecipe) {
      const bool sameShot =
          !earlier.stages.empty() && earlier.stages.front().after == analysis.stages.front().after;
      advance(analysis, planOf(recipeOf(project), registry), project, registry,
              sameShot ? earlier : Analysis(analysis), onProgress, onStage);
      analysis.complete = true;
    }
  } catch (const Cancelled&) {
    analysis.cancelled = true;
  } catch (const std::exception& error) {
    analysis.failure = error.what();
  } catch (...) {
    analysis.failure = "A plugin failed without giving a reason.";
  }
  return analysis;
}

std::optional<Analysis> preview(Project project, const Registry& registry, const Analysis& earlier) {
  const Analysis kept = analyse(project, Extent::wholeRecipe, registry, earlier,
                                [](std::string_view, double) { return false; });
  auto applied = std::ranges::count(kept.stages, "review", &Stage::step);
  for (ProjectStep& step : project.steps) {
    if (step.use == "review" && step.enabled && --applied < 0) {
      step.arguments["fit"] = "false";
    }
  }
  Analysis analysis = analyse(project, Extent::wholeRecipe, registry, kept,
                              [](std::string_view step, double) { return step == "review"; });
  analysis.outdated = true;
  return analysis.complete ? std::optional(std::move(analysis)) : std::nullopt;
}

std::vector<std::string> exportResult(const Analysis& analysis, const std::filesystem::path& folder,
                                      const Registry& registry, const StepListener& onProgress,
                                      const std::vector<ReportStyle::View>& views) {
  Job job = analysis.job;
  job.resultFolder = folder;
  const Workspace& before = analysis.workspace();
  const Plan plan = planRecipe({.steps = {{.use = "output"}}}, registry, {.start = before});
  const Workspace after = runPlan(plan, job, registry, {.onProgress = onProgress}, before);
  if (!views.empty()) {
    ReportStyle style = styleOfResult(folder);
    style.views.insert(style.views.end(), views.begin(), views.end());
    rewriteReport(folder, readResult(folder, registry), style);
  }
  return {after.warnings.begin() + std::ssize(before.warnings), after.warnings.end()};
}

}  // namespace heatwake::viewer
