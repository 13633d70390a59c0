#pragma once

#include "heatwake/core/heat/layered.h"

namespace heatwake {

/// The part, for a simulation that needs all of its properties. Throws InputError with what is missing.
LayeredMedium requireMedium(const Specimen& specimen);

}  // namespace heatwake
