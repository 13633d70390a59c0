#include "heatwake/core/pipeline/recipe.h"

#include <algorithm>

#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/heating_side.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

constexpr int recipeVersion = 1;

RecipeStep recipeStepFrom(const Entry& table) {
  const Entry* use = table.find("use");
  if (use == nullptr) {
    throw table.refusal("does not say which step it is; add use = \"NAME\", from `heatwake steps`.");
  }
  RecipeStep step{.use = lowerCase(trimmed(use->text())), .origin = use->origin};
  for (Entry item : table.items) {
    // Messages name the key as --set does: STEP.PARAMETER.
    item.key = step.use + "." + item.name();
    if (item.name() == "enabled") {
      step.enabled = item.flag();
    } else if (item.name() != "use") {
      step.arguments.push_back(std::move(item));
    }
  }
  return step;
}

}  // namespace

bool Recipe::lists(std::string_view step) const {
  return std::ranges::count(steps, step, &RecipeStep::use) > 0;
}

Recipe readRecipe(const std::filesystem::path& file) {
  const Entry document = readDocument(file, recipeVersion);
  requireKnownItems(document, {"version", "summary", "steps"});
  const Entry* steps = document.find("steps");
  if (steps == nullptr || steps->tables().empty()) {
    throw InputError("{}: the recipe has no steps; add a [[steps]] table with use = \"NAME\".",
                     file.string());
  }
  const Entry* summary = document.find("summary");
  Recipe recipe{.name = file.stem().string(), .summary = summary == nullptr ? "" : summary->text()};
  std::ranges::transform(steps->tables(), std::back_inserter(recipe.steps), recipeStepFrom);
  return recipe;
}

std::vector<std::string> builtInRecipes() { return namesOfShared("recipes"); }

Recipe findRecipe(const std::string& nameOrFile) {
  const auto names = builtInRecipes();
  if (std::ranges::count(names, nameOrFile) > 0) {
    return readRecipe(shareFolder() / "recipes" / (nameOrFile + ".toml"));
  }
  if (std::error_code ignored;
      nameOrFile.find_first_of("./") == std::string::npos && !std::filesystem::exists(nameOrFile, ignored)) {
    throw InputError(
        "{}: there is no such recipe or file; {}", nameOrFile,
        suggestion(nameOrFile, names, "name a recipe file, or a built-in recipe: " + listed(names)));
  }
  return readRecipe(nameOrFile);
}

Recipe recipeFor(const std::string& nameOrFile, const Setup& setup) {
  if (nameOrFile == "inspect" && isHeatedFromBehind(setup)) {
    return findRecipe("transmission");
  }
  const std::string periodic = nameOrFile + "-periodic";
  const bool hasOwn =
      setup.excitation.kind == ExcitationKind::periodic && std::ranges::count(builtInRecipes(), periodic) > 0;
  return findRecipe(hasOwn ? periodic : nameOrFile);
}

}  // namespace heatwake
