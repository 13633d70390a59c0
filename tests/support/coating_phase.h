#pragma once

#include <complex>
#include <numbers>

namespace heatwake::testing {

inline constexpr double oneDegree = std::numbers::pi / 180;

/// A coating on an endless substrate, in closed form and apart from the product's layered model.
struct ClosedFormCoating {
  double thickness = 250e-6;
  double conductivity = 1;
  double heatCapacity = 2.5e6;
  double resistance = 0;  ///< at the interface
  double substrateEffusivity = std::sqrt(13.4 * 8238 * 468);

  std::complex<double> response(double frequency) const {
    const std::complex<double> root = std::sqrt(std::complex(0.0, 2 * std::numbers::pi * frequency));
    const std::complex<double> own = std::sqrt(conductivity * heatCapacity) * root;
    const std::complex<double> ratio = own * (resistance + 1.0 / (substrateEffusivity * root));
    const std::complex<double> echo =
        (ratio - 1.0) / (ratio + 1.0) *
        std::exp(-2 * thickness * std::sqrt(heatCapacity / conductivity) * root);
    return (1.0 + echo) / (1.0 - echo) / own;
  }
  double phase(double frequency) const { return std::arg(response(frequency)); }
};

/// Saintey's LC1B on stainless steel (6.9): a reflection coefficient of -0.38, and 1.85 mm2/s.
inline ClosedFormCoating sainteysStep(double thickness) {
  const double effusivity = ClosedFormCoating().substrateEffusivity * (1 - 0.38) / (1 + 0.38);
  return {thickness, effusivity * std::sqrt(1.85e-6), effusivity / std::sqrt(1.85e-6)};
}

}  // namespace heatwake::testing
