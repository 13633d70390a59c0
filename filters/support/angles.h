#pragma once

#include <cmath>
#include <complex>
#include <numbers>

namespace heatwake {

/// The same direction, from -pi to pi.
inline double wrappedPhase(double phase) { return std::remainder(phase, 2 * std::numbers::pi); }

/// The direction of the sum of their unit vectors.
template <class Phases>
double meanPhase(const Phases& phases) {
  std::complex<double> sum;
  for (const double phase : phases) {
    sum += std::polar(1.0, phase);
  }
  return std::arg(sum);
}

}  // namespace heatwake
