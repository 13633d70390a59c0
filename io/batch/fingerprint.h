#pragma once

#include "heatwake/core/pipeline/plan.h"

namespace heatwake {

/// A digest of all that decides a result: the recording, the setup, the steps with their versions and
/// arguments, and the files that those name. It does not depend on where any of them lies.
std::string fingerprintOf(const Sequence& recording, std::string_view recordingSha256, const Setup& setup,
                          const Plan& plan);

}  // namespace heatwake
