#pragma once

#include <numbers>
#include <optional>

#include "heatwake/core/data/stack.h"
#include "heatwake/core/data/timing.h"
#include "heatwake/core/geometry/pixel_warp.h"
#include "heatwake/core/setup/setup.h"
#include "heatwake/filters/calibrate/sound_part.h"

namespace heatwake {

/// The greatest rounding error of a rise, over the standard deviation of one value's. An even spread ends at
/// sqrt(3) deviations, and the cold frame and the warm one may err in opposite senses.
inline constexpr double roundingReach = 2 * std::numbers::sqrt3;

inline const Image evenHeating;

/// How large the pixels are on the part. With landmarks, that differs from place to place.
struct ShotScale {
  std::optional<double> pixelSize;
  const Placement* placement = nullptr;
  const Image* sigmas = nullptr;  ///< relative
};

/// All that the stages after Calibrate know of a shot. The pictures are only referred to, so a fit can copy
/// it to try another paint, blur or diffusivity.
struct Shot {
  const Stack& contrast;
  const Stack& reference;
  const SoundPart& part;
  const Image& heating = evenHeating;  ///< what the rise was divided by; empty if it was not
  /// The layers that depths are computed in: at first the part's response, or without one only the
  /// excitation.
  SoundResponse sound;
  std::optional<double> pixelSize;
  double pixelSizeSigma = 0;      ///< relative
  std::optional<double> blur;     ///< of the camera, in pixels, if the setup states it
  double noise = 0;               ///< of one pixel in one frame
  double rounding = 0;            ///< what coarse levels add to each value; see lastingRounding()
  bool startKnown = true;         ///< of the heating
  bool coldKnown = true;          ///< whether cold frames fixed the zero of the rise
  bool conductivityKnown = true;  ///< and not only the diffusivity
  ShotScale scale;                ///< of the whole picture
  double curvature = 0;           ///< the sum of both, at the flaw in hand
  PixelWarp warp;                 ///< round that flaw
};

/// The shot as it is at an outline: with the layers of its zone, and the size and shape of its pixels.
Shot atFlaw(Shot shot, const Polygon& outline);

/// In truth, and not only as slanting pixels show it.
inline bool isIsotropic(const Slab& slab) {
  return std::abs(slab.anisotropy[0] * slab.anisotropy[1] - 1) < 1e-9;
}

/// The relative sigma of the scale at an outline.
double scaleSigmaAt(const Shot& shot, const Polygon& outline);

/// Completes a shot of which only the first four members are set.
Shot withConditions(Shot shot, const Setup& setup, const ShotScale& scale, const Timing& timing);

}  // namespace heatwake
