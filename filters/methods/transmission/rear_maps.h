#pragma once

#include "heatwake/core/data/raster.h"
#include "heatwake/core/data/sequence.h"
#include "heatwake/core/support/progress.h"
#include "heatwake/filters/methods/transmission/parker_curve.h"

namespace heatwake {

/// A shot of the rear face, pixel by pixel.
struct RearMaps {
  std::vector<double> curve;  ///< the mean of the typical pixels, in each frame
  RearFit typical;            ///< without values, the images are empty
  Image diffusionTime;        ///< NaN where too little heat comes through
  Image sigma;                ///< of that, relative, from the pixel's own scatter
  Image halfRise;             ///< as the pixel's fitted curve has it
  Image early;                ///< the rise until a little after the typical half-rise, over the typical one
  Image late;                 ///< the same for the rest of the shot
};

/// Only the pixels of the region are fitted.
RearMaps mapRearFace(const Sequence& sequence, const Excitation& excitation, const Mask& region,
                     const Progress& progress = {});

}  // namespace heatwake
