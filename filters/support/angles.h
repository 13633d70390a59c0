#pragma once

#include <cmath>
#include <numbers>

namespace heatwake {

/// The same direction, from -pi to pi.
inline double wrappedPhase(double phase) { return std::remainder(phase, 2 * std::numbers::pi); }

}  // namespace heatwake
