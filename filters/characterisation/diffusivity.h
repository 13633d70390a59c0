#pragma once

#include "heatwake/filters/characterisation/known_shot.h"
#include "heatwake/filters/contrast/contrast_shot.h"

namespace heatwake {

/// Of the top layer, through its thickness.
struct MeasuredDiffusivity {
  double value = noValue;
  double logSigma = noValue;  ///< without the thickness's tolerance
  std::string reason;         ///< if there is no value
};

/// The specimen with this diffusivity in its top layer, and the heat capacity that it had or a nominal one.
Specimen withDiffusivity(Specimen specimen, double diffusivity);

/// From the time at which the sound area's cooling feels the bottom of the top layer, whose thickness must be
/// given. `known.medium` is not read.
MeasuredDiffusivity diffusivityOfSoundArea(const ContrastShot& shot, const Specimen& specimen,
                                           const KnownShot& known);

/// A coat like this paint, if the sound area's first cooling shows one that `known.medium` lacks.
std::optional<Slab> unstatedCoat(const ContrastShot& shot, const Material& paint, const KnownShot& known);

}  // namespace heatwake
