#pragma once

#include <complex>
#include <vector>

#include "heatwake/core/heat/layered.h"

namespace heatwake {

/// The depth in which a thermal wave falls to 1/e: sqrt(diffusivity / (pi f)).
double waveDiffusionLength(double diffusivity, double frequency);

/// The frequency whose diffusion length is this depth, near which a layer is tested (Patel, 2.15).
double testFrequency(const LayeredMedium& medium, double depth);

double effusivityOf(const Slab& slab);

/// A Gaussian heating beam, and a detector that averages over a disc about its centre.
class BeamAndSpot {
 public:
  /// Even heating, under which the spot does not matter.
  BeamAndSpot() = default;
  /// The beam's diameter is that at 1/e^2 of its peak. A spot of 0 is a point.
  BeamAndSpot(double beamDiameter, double spotDiameter);

  /// The temperature that the detector sees, per W/m2 at the beam's peak. Its angle is its lead over the
  /// heating: -45 degrees for an evenly heated half-space.
  std::complex<double> response(const LayeredMedium& medium, double frequency) const;
  double phase(const LayeredMedium& medium, double frequency) const {
    return std::arg(response(medium, frequency));
  }

 private:
  struct Mode {
    double lateralSquare;
    double weight;
  };

  std::vector<Mode> modes_{{0, 1}};
};

}  // namespace heatwake
