#pragma once

#include <optional>

#include "heatwake/core/heat/layered.h"
#include "heatwake/core/setup/tolerances.h"

namespace heatwake {

/// What a model fit is told about a shot, and how well that is known.
struct KnownShot {
  LayeredMedium medium;
  Excitation excitation;
  std::optional<double> pixelSize;
  std::optional<double> blur;  ///< in pixels
  double startSigma = 0;
  bool coldKnown = true;          ///< whether cold frames fixed the zero of the rise
  bool conductivityKnown = true;  ///< and not only the diffusivity
  Tolerances tolerances;
  /// The greatest lateral diffusivity over the square of the frame's shorter side; 0 if that is not known.
  double crossingRate = 0;
  /// The relative sigma to which the diffusivity was measured; infinite if it was not.
  double diffusivityCheck = 0;
  /// Thickness squared over diffusivity, of a coat that the shot shows and `medium` lacks.
  double unstatedCoatTime = 0;
};

}  // namespace heatwake
