#pragma once

#include "heatwake/core/pipeline/registry.h"
#include "heatwake/core/pipeline/workspace.h"
#include "heatwake/viewers/document/project.h"

namespace heatwake::viewer {

/// Without `output`: a result is written only when the user asks for it.
std::vector<ProjectStep> projectStepsOf(const Recipe& recipe);

/// The steps that made a result, without arguments that are defaults. If they are a built-in recipe's, its
/// steps that are switched off come too.
std::vector<ProjectStep> projectStepsOf(const std::vector<StepRun>& history, const Registry& registry);

/// Whether a recipe only makes enhancement images, and so can follow any other.
bool onlyEnhances(const Recipe& recipe, const Registry& registry);

/// Replaces the steps by those of a built-in recipe, in the form that suits the setup.
void useRecipe(Project& project, const std::string& name);

/// Appends the recipe's steps. One that is there already is switched on, and keeps what was set in it.
void addRecipe(Project& project, const Recipe& recipe);

/// An inspection that nobody has edited becomes the one that suits the setup.
void followSetup(Project& project);

/// Such as "inspect" or "inspect + tsr"; empty if the steps are no built-in recipe's.
std::string recipeNameOf(const Project& project, const Registry& registry);

}  // namespace heatwake::viewer
