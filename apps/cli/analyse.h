#pragma once

#include "commands.h"
#include "heatwake/core/pipeline/plan.h"

namespace heatwake::cli {

/// With the flags that stand for parameters of the output step.
std::vector<Entry> overridesOf(const AnalysisOptions& options);

Job jobFor(const AnalysisOptions& options);

/// Runs it with progress and warnings on the terminal, and prints what it found and where that is.
void runRecipe(Recipe recipe, Job job, const AnalysisOptions& options, const Registry& registry);

/// Says where the folder's NAME.html and NAME.pdf are, if it has them.
void printReports(const std::filesystem::path& folder, const std::string& name);

}  // namespace heatwake::cli
