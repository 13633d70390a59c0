#pragma once

#include "heatwake/core/data/stack.h"

namespace heatwake {

/// The share of an endless flaw's contrast that shows over a flaw of this shape, in each of the bins. The
/// first echo turns at the flaw half-way through its journey, so it has spread with a variance of diffusivity
/// * time; later echoes lose more. The blur and the diffusivity are in pixels.
Stack sharesOfEndless(const Mask& shape, std::span<const Bin> bins, double blur, double diffusivity);

}  // namespace heatwake
