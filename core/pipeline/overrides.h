#pragma once

#include "heatwake/core/pipeline/plan.h"

namespace heatwake {

// Overrides are what --set gives: keys of the setup and parameters of steps, in one list.

std::vector<std::string> overridableKeys(const Registry& registry);

Setup setupWith(const std::optional<std::filesystem::path>& file, std::vector<Entry> overrides);

/// With the missing steps supplied from `inspect`.
Plan planWith(Recipe recipe, std::vector<Entry> overrides, const Registry& registry);

/// So that it writes its result, unless it says itself whether to.
Recipe withOutput(Recipe recipe);

bool runsStep(const Plan& plan, std::string_view step);

}  // namespace heatwake
