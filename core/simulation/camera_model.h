#pragma once

#include "heatwake/core/simulation/scene.h"

namespace heatwake {

/// What the lens and the detector make of a surface's rise.
class SimulatedDetector {
 public:
  /// `ambient` is the temperature without a rise.
  SimulatedDetector(const SceneCamera& camera, double ambient);

  /// In kelvin. The noise depends only on the seed and the frame's number.
  Image record(Image rise, int frame) const;

 private:
  SceneCamera camera_;
  std::vector<float> blur_;
  Image gain_;
  Image offset_;
};

/// The mean of surfaceRise() over an exposure that is centred on this time.
double exposedRise(const LayeredMedium& medium, const Excitation& excitation, double time, double exposure);

}  // namespace heatwake
