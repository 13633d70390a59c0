#pragma once

#include "heatwake/core/data/dimension.h"

namespace heatwake {

/// How thick the area that was taken as sound is. Damage that fills the picture has no contrast, and shows
/// only here. All but `stated` are NaN if nothing vouches for the wall.
struct WallEvidence {
  double stated = noValue;
  double thickness = noValue;  ///< the typical one
  double sigma = noValue;      ///< mostly from the spread of the material
  double thinnest = noValue;   ///< where it tapers too gently to have an outline
};

}  // namespace heatwake
