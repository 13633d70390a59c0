#pragma once

#include "heatwake/core/data/indication.h"
#include "heatwake/filters/characterisation/diffusivity.h"

namespace heatwake {

/// The diffusivity with which the model fit gives one indication this depth. `known.medium` is not read.
MeasuredDiffusivity diffusivityOfKnownFlaw(Indications indications, std::size_t index, double depth,
                                           const ContrastShot& shot, const Specimen& specimen,
                                           KnownShot known);

}  // namespace heatwake
