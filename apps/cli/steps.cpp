#include <algorithm>

#include <fmt/format.h>

#include "commands.h"
#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/pipeline/recipe.h"
#include "heatwake/core/support/words.h"
#include "shot.h"
#include "terminal.h"

namespace heatwake::cli {
namespace {

void printStep(const RegisteredStep& step) {
  fmt::print("{}: {}\n\n", step.name, step.summary);
  printColumns({{"Takes", describe(step.inputs)},
                {"Gives", describe(step.outputs)},
                {"Plugin", step.plugin + " " + step.pluginVersion}});
  for (const Parameter& parameter : step.parameters) {
    const std::string fallback = spell(parameter, parameter.fallback);
    fmt::print("\n{}.{}: {}{}\n    {}\n", step.name, parameter.name, describe(parameter),
               fallback.empty() ? "" : " (default " + fallback + ")", parameter.summary);
  }
}

/// In the order in which inspect runs them, and then the others.
std::vector<RegisteredStep> inOrderOfUse(std::vector<RegisteredStep> steps) {
  const auto order = namesOf(findRecipe("inspect").steps, &RecipeStep::use);
  std::ranges::stable_sort(steps, {}, [&](const Step& step) { return std::ranges::find(order, step.name); });
  return steps;
}

void printStepSection(const Step& step) {
  fmt::print("\n## {}\n\n{}\n\n- Takes {}.\n- Gives {}.\n", step.name, step.summary, describe(step.inputs),
             describe(step.outputs));
  if (!step.parameters.empty()) {
    fmt::print("\n| Parameter | Takes | Default | Meaning |\n|---|---|---|---|\n");
  }
  for (const Parameter& parameter : step.parameters) {
    fmt::print("| `{}` | {} | {} | {} |\n", parameter.name, describe(parameter),
               spell(parameter, parameter.fallback), parameter.summary);
  }
}

void printAllSteps(const std::vector<RegisteredStep>& steps) {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(steps.size());
  for (const Step& step : steps) {
    rows.push_back({step.name, step.summary});
  }
  printColumns(rows);
  fmt::print("\n`heatwake steps NAME` gives a step's parameters. Built-in recipes: {}.\n",
             listed(builtInRecipes(), "and"));
}

}  // namespace

void printStepReference() {
  fmt::print(
      "# Steps\n\n`heatwake steps --markdown` writes this page from the steps' declarations. "
      "[Recipes](../automate/recipes.md) put steps\n"
      "together, `--set STEP.PARAMETER=VALUE` sets one, and [Python](../automate/python.md) has each as a "
      "function.\n"
      "A name that ends in `*` stands for all products that begin so.\n");
  std::ranges::for_each(inOrderOfUse(loadRegistry().steps()), printStepSection);
}

void showSteps(const std::optional<std::string>& name) {
  const Registry registry = loadRegistry();
  if (!name) {
    printAllSteps(inOrderOfUse(registry.steps()));
  } else if (const RegisteredStep* step = registry.findStep(*name)) {
    printStep(*step);
  } else {
    throw InputError(
        "There is no step \"{}\"; {}", *name,
        suggestion(*name, namesOf(registry.steps(), &Step::name), "`heatwake steps` lists them"));
  }
}

}  // namespace heatwake::cli
