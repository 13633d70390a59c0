#include "heatwake/core/heat/thermal_wave.h"

#include <algorithm>
#include <array>
#include <numbers>

namespace heatwake {

double waveDiffusionLength(double diffusivity, double frequency) {
  return std::sqrt(diffusivity / (std::numbers::pi * frequency));
}

double testFrequency(const LayeredMedium& medium, double depth) {
  return 1 / (std::numbers::pi * diffusionTime(medium, depth));
}

double effusivityOf(const Slab& slab) { return std::sqrt(slab.conductivity * slab.heatCapacity); }

// With u = q D / sqrt(32), the Hankel transforms of the beam and the spot give the response as the integral
// of 2 u exp(-u^2) 2 J1(q a) / (q a) over the admittance at the wavenumber q.
BeamAndSpot::BeamAndSpot(double beamDiameter, double spotDiameter) {
  // Gauss-Legendre, on [0, 1].
  constexpr std::array nodes{0.0694318442029737, 0.3300094782075719, 0.6699905217924281, 0.9305681557970263};
  constexpr std::array weights{0.1739274225687269, 0.3260725774312731, 0.3260725774312731,
                               0.1739274225687269};
  const double wavenumberPerU = std::sqrt(32.0) / beamDiameter;
  const double spotPerU = wavenumberPerU * spotDiameter / 2;
  modes_.clear();
  for (double from = 0; from < 3.8;) {
    // Narrow near 0, where the admittance changes if the beam is small, and within half a swing of J1.
    const double width = std::min(std::max(from, 1.0 / 128), 1 / std::max(1.4, spotPerU / 2));
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const double u = from + width * nodes.at(i);
      const double spot = spotPerU > 0 ? 2 * std::cyl_bessel_j(1, spotPerU * u) / (spotPerU * u) : 1;
      modes_.push_back(
          {std::pow(wavenumberPerU * u, 2), width * weights.at(i) * 2 * u * std::exp(-u * u) * spot});
    }
    from += width;
  }
}

std::complex<double> BeamAndSpot::response(const LayeredMedium& medium, double frequency) const {
  const std::complex<double> p(0, 2 * std::numbers::pi * frequency);
  std::complex<double> sum;
  for (const Mode& mode : modes_) {
    sum += mode.weight / surfaceAdmittance(medium, p, mode.lateralSquare);
  }
  return sum;
}

}  // namespace heatwake
