#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

struct RecipeStep {
  std::string use;
  bool enabled = true;
  std::vector<Entry> arguments;
  std::string origin;  ///< where the recipe lists it
};

/// A list of steps as it was written. Planning checks it against the steps' declarations.
struct Recipe {
  std::string name;
  std::string summary;
  std::vector<RecipeStep> steps;

  bool lists(std::string_view step) const;
};

Recipe readRecipe(const std::filesystem::path& file);

/// The names of the recipes in the share folder.
std::vector<std::string> builtInRecipes();

/// The built-in recipe of this name, or else the file.
Recipe findRecipe(const std::string& nameOrFile);

/// The same, but for periodic heating the built-in "NAME-periodic" if there is one.
Recipe recipeFor(const std::string& nameOrFile, const Setup& setup);

}  // namespace heatwake
