#pragma once

#include "heatwake/core/heat/specimen.h"

namespace heatwake {

/// A uniform slab, as its rear face shows it.
struct RearFace {
  double diffusionTime = 1;  ///< thickness^2 / diffusivity
  double biot = 0;           ///< at each face: loss * thickness / conductivity
};

/// The half-rise time over the diffusion time, after an instant flash and without losses (Parker et al.
/// 1961).
inline constexpr double parkerHalfRise = 0.138785;

/// The rise at a time after the heating began, over that at which it would end without losses. Under a step,
/// which has no end, it is over the rise in one diffusion time. The heating must not be periodic.
double rearRise(const RearFace& slab, const Excitation& excitation, double time);

}  // namespace heatwake
