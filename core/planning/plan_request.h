#pragma once

#include "heatwake/core/planning/periodic_plan.h"
#include "heatwake/core/planning/shot_plan.h"
#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

/// The request that a setup and a table of options make. The table's items are named as the flags of
/// `heatwake plan`, or are the parameters of `segment`. Throws InputError for what is missing or at odds.
PlanRequest planRequestFrom(const Setup& setup, const Entry& options);

/// The same for periodic heating.
PeriodicRequest periodicRequestFrom(const Setup& setup, const Entry& options);

}  // namespace heatwake
