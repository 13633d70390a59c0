#pragma once

#include "heatwake/core/data/indication.h"
#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/core/support/progress.h"
#include "heatwake/filters/contrast/contrast_shot.h"

namespace heatwake {

struct Segmentation {
  Indications indications;  ///< numbered in reading order, each with its half-contrast outline
  Image significance;       ///< each pixel's most extreme score
  double threshold = 0;
  bool limitedByRounding =
      false;  ///< coarse levels, not the least contrast, decide what is too faint to call
};

/// Finds what the Gaussian of the sound pixels does not explain, at every time and size.
Segmentation segment(const ContrastShot& shot, Sensitivity sensitivity, const Progress& progress = {});

}  // namespace heatwake
