#include "heatwake/core/pipeline/overrides.h"

#include <algorithm>

#include "heatwake/core/setup/setup_file.h"

namespace heatwake {

std::vector<std::string> overridableKeys(const Registry& registry) {
  std::vector<std::string> keys = setupKeys();
  for (const Step& step : registry.steps()) {
    keys.push_back(step.name + ".enabled");
    for (const Parameter& parameter : step.parameters) {
      keys.push_back(step.name + "." + parameter.name);
    }
  }
  return keys;
}

Setup setupWith(const std::optional<std::filesystem::path>& file, std::vector<Entry> overrides) {
  std::erase_if(overrides, [](const Entry& entry) { return !belongsToSetup(entry.key); });
  return readSetup(file, overrides);
}

Plan planWith(Recipe recipe, std::vector<Entry> overrides, const Registry& registry) {
  std::erase_if(overrides, [](const Entry& entry) { return belongsToSetup(entry.key); });
  return planRecipe(std::move(recipe), registry,
                    {.overrides = std::move(overrides), .standard = findRecipe("inspect")});
}

Recipe withOutput(Recipe recipe) {
  if (!recipe.lists("output")) {
    recipe.steps.push_back({.use = "output", .origin = recipe.name});
  }
  return recipe;
}

bool runsStep(const Plan& plan, std::string_view step) {
  return std::ranges::any_of(plan, [&](const PlannedStep& planned) { return planned.step.name == step; });
}

}  // namespace heatwake
