#pragma once

#include "heatwake/core/data/indication.h"
#include "heatwake/core/support/progress.h"
#include "heatwake/filters/calibrate/shot.h"

namespace heatwake {

/// Sizes each indication by fitting its phase contrast with the model of `characterise`, at this frequency.
/// The setup must give a medium. Several depths and kinds fit one phase image, so those stay unknown, and the
/// size's sigma covers them all.
void fitPhaseFlaws(Indications& indications, const Image& contrast, const Setup& setup,
                   const ShotScale& scale, double frequency, const Progress& progress = {});

}  // namespace heatwake
