#pragma once

#include <string>

#include "heatwake/core/planning/periodic_plan.h"
#include "heatwake/core/planning/shot_plan.h"

namespace heatwake {

/// Version 1 of the format "heatwake-plan", which docs/qualify/planning.md describes.
std::string planJson(const ShotPlan& plan);
std::string planJson(const PeriodicPlan& plan);

}  // namespace heatwake
