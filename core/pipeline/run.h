#pragma once

#include <functional>

#include "heatwake/core/pipeline/plan.h"

namespace heatwake {

struct RunOptions {
  /// Gets the running step and the fraction of the plan that is done, on any thread. False cancels the run.
  std::function<bool(std::string_view step, double fraction)> onProgress;
  /// Sees the workspace after each step. A copy of it can start a later run.
  std::function<void(const Workspace&)> afterStep;
  /// Stacks are large, so one is dropped as soon as no later step declares it as an input.
  bool keepStacks = false;
};

/// Runs the steps in turn on the workspace, and adds each to its history. Passes on InputError and Cancelled;
/// any other failure of a step becomes a std::runtime_error that names it.
Workspace runPlan(const Plan& plan, const Job& job, const Registry& registry, const RunOptions& options = {},
                  Workspace workspace = {});

}  // namespace heatwake
