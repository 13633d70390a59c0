#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/data/polygon.h"
#include "heatwake/core/heat/axisymmetric.h"

namespace heatwake {

/// A measurement under periodic heating that is yet to be made.
struct PeriodicRequest {
  LayeredMedium medium;
  std::optional<RoundFlaw> flaw;  ///< without one, the top layer's thickness is to be gauged
  std::optional<double> flux;     ///< the amplitude of the absorbed flux, which is the mean of a full sine
  double noise = 0.025;           ///< of one pixel in one frame
  // Without them, as advised.
  std::optional<double> frequency;
  std::optional<double> frameRate;
  std::optional<double> duration;
};

/// The share by which a gauged layer is made thicker, to see what that does to the phase.
inline constexpr double plannedThickening = 0.02;

/// The contrast is the change of phase that the flaw or the thickening makes.
struct PeriodicPlan {
  PeriodicRequest request;

  double testFrequency = 0;  ///< whose diffusion length is the depth
  double advisedFrequency = 0;
  double blindFrequency = noValue;  ///< the nearest to the advised one at which the contrast changes sign
  std::vector<Point> contrasts;     ///< against frequency

  /// The frequency for which the rest holds.
  double frequency = 0;
  double contrast = 0;
  double leastBeam = 0;  ///< the diameter at 1/e^2 from which the phase is within a degree of even heating's
  double neededFrameRate = 0;
  double neededDuration = 0;
  double frameRate = 0;
  double duration = 0;
  // These need the flux.
  double amplitude = noValue;
  double phaseNoise = noValue;  ///< of one pixel

  std::vector<std::string> warnings;
};

PeriodicPlan planPeriodic(const PeriodicRequest& request);

}  // namespace heatwake
