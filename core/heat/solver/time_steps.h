#pragma once

#include <vector>

#include "heatwake/core/heat/specimen.h"

namespace heatwake {

/// A span in which the flux does not jump.
struct HeatingPhase {
  double impulse = 0;         ///< the energy that arrives at once when it begins
  std::vector<double> times;  ///< its beginning, and the ends of at least two steps
};

/// Steps up to `last` or a little beyond. They are short beside `quickest` after each switch, and then grow
/// up to `longest`.
std::vector<HeatingPhase> heatingPhases(const Excitation& excitation, double quickest, double longest,
                                        double last, double fineness);

/// The energy that a unit excitation has delivered by a time >= 0.
double energyUntil(const Excitation& excitation, double time);

}  // namespace heatwake
