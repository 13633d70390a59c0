#include "heatwake/viewers/document/recipe_choice.h"

#include <algorithm>

#include "heatwake/core/pipeline/arguments.h"

namespace heatwake::viewer {
namespace {

bool isEnhancement(const std::string& step, const Registry& registry) {
  const RegisteredStep* declared = registry.findStep(step);
  return declared != nullptr && declared->plugin == "enhancement";
}

/// Nothing while the setup is faulty, which the analysis reports.
std::optional<Recipe> recipeSuiting(const Project& project, const std::string& name) {
  try {
    return recipeFor(name, setupOf(project));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Settings chosenArguments(const StepRun& run, const Registry& registry) {
  Settings arguments(run.arguments.begin(), run.arguments.end());
  if (const RegisteredStep* declared = registry.findStep(run.step)) {
    for (const Parameter& parameter : declared->parameters) {
      const auto given = arguments.find(parameter.name);
      if (given != arguments.end() && given->second == spell(parameter, parameter.fallback)) {
        arguments.erase(given);
      }
    }
  }
  return arguments;
}

}  // namespace

std::vector<ProjectStep> projectStepsOf(const Recipe& recipe) {
  std::vector<ProjectStep> steps;
  for (const RecipeStep& step : recipe.steps) {
    if (step.use != "output") {
      steps.push_back({step.use, step.enabled});
      for (const Entry& argument : step.arguments) {
        steps.back().arguments[argument.name()] = argument.spelling;
      }
    }
  }
  return steps;
}

std::vector<ProjectStep> projectStepsOf(const std::vector<StepRun>& history, const Registry& registry) {
  std::vector<ProjectStep> ran;
  ran.reserve(history.size());
  for (const StepRun& run : history) {
    ran.push_back({run.step, true, chosenArguments(run, registry)});
  }
  for (const std::string& name : builtInRecipes()) {
    std::vector<ProjectStep> listed = projectStepsOf(findRecipe(name));
    std::vector<ProjectStep> enabled = listed;
    std::erase_if(enabled, [](const ProjectStep& step) { return !step.enabled; });
    if (enabled == ran) {
      return listed;
    }
  }
  return ran;
}

bool onlyEnhances(const Recipe& recipe, const Registry& registry) {
  return std::ranges::all_of(recipe.steps, [&](const RecipeStep& step) {
    return step.use == "timing" || isEnhancement(step.use, registry);
  });
}

void useRecipe(Project& project, const std::string& name) {
  std::vector<ProjectStep> steps = projectStepsOf(recipeSuiting(project, name).value_or(findRecipe(name)));
  // A person's decisions are kept for any recipe that looks for the same kind of indication.
  if (std::ranges::count(steps, "segment", &ProjectStep::use) > 0) {
    std::vector<ProjectStep> decisions;
    std::ranges::copy_if(project.steps, std::back_inserter(decisions),
                         [](const ProjectStep& step) { return step.use == "review"; });
    steps.insert(std::ranges::find(steps, "output", &ProjectStep::use), decisions.begin(), decisions.end());
  }
  project.steps = std::move(steps);
}

void addRecipe(Project& project, const Recipe& recipe) {
  for (ProjectStep& step : projectStepsOf(recipe)) {
    const auto present = std::ranges::find(project.steps, step.use, &ProjectStep::use);
    if (present != project.steps.end()) {
      present->enabled = true;
      present->arguments.merge(step.arguments);
    } else if (step.use != "timing") {  // the steps before may have had it inserted
      project.steps.push_back(std::move(step));
    }
  }
}

void followSetup(Project& project) {
  const auto isInspectionFor = [&](ExcitationKind kind) {
    return project.steps == projectStepsOf(recipeFor("inspect", {.excitation = {.kind = kind}}));
  };
  if (isInspectionFor(ExcitationKind::flash) || isInspectionFor(ExcitationKind::periodic) ||
      (project.steps == projectStepsOf(findRecipe("transmission")) &&
       !project.setup.contains("excitation.side"))) {
    if (const auto suited = recipeSuiting(project, "inspect")) {
      project.steps = projectStepsOf(*suited);
    }
  }
}

std::string recipeNameOf(const Project& project, const Registry& registry) {
  std::vector<ProjectStep> steps = project.steps;
  std::erase_if(steps, [](const ProjectStep& step) { return step.use == "review"; });
  std::string added;
  while (!steps.empty()) {
    for (const std::string& name : builtInRecipes()) {
      if (steps == projectStepsOf(findRecipe(name))) {
        return name + added;
      }
    }
    if (!isEnhancement(steps.back().use, registry)) {
      break;
    }
    added.insert(0, " + " + steps.back().use);
    steps.pop_back();
  }
  return {};
}

}  // namespace heatwake::viewer
