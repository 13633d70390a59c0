#pragma once

#include "heatwake/core/heat/layered.h"

namespace heatwake {

/// The slab with this share of its volume taken by empty, round pores (Patel, 2.16).
Slab withPores(Slab slab, double porosity);

/// A rough surface, as a further layer of the top material that conducts less (Patel, 2.4.3).
struct RoughSurface {
  double thickness = 0;
  double conductivityShare = 0.5;
};

LayeredMedium withRoughSurface(LayeredMedium medium, const RoughSurface& surface);

/// Two rough faces that touch at their peaks, with air between (Patel, 2.4.6).
struct RoughContact {
  double roughness = 0;     ///< the root of the sum of both faces' mean squares
  double conductivity = 0;  ///< the harmonic mean of both sides'

  /// For a share of the area in true contact, from 0 to a half.
  double resistance(double contactFraction) const;
  /// The inverse; NaN for a resistance that no such share gives.
  double contactFraction(double resistance) const;
};

}  // namespace heatwake
