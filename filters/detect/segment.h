#pragma once

#include <optional>

#include "heatwake/core/data/indication.h"
#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/core/support/progress.h"
#include "heatwake/filters/calibrate/shot.h"

namespace heatwake {

/// By how many times a deep flaw must be stronger at each pixel than at a typical one, to be called. It is
/// empty if the method takes all pixels as alike.
struct LocalScatter {
  Image factors;
};

struct Segmentation {
  Indications indications;  ///< numbered in reading order, each with its half-contrast outline
  Image significance;       ///< each pixel's most extreme score, beyond the halos of the indications
  double threshold = 0;     ///< on the finest grid
  /// Coarse levels, and not the least contrast, decide what is too faint to call.
  bool limitedByRounding = false;
  LocalScatter scatter;
};

/// Finds what follows the course of a buried flaw, beyond the shot's own clutter. See MatchedFilter.
Segmentation segmentByCourse(const Shot& shot, Sensitivity sensitivity, const Progress& progress = {});

/// Finds what the Gaussian histogram of the sound pixels does not explain, in any one picture.
Segmentation segmentByHistogram(const Shot& shot, Sensitivity sensitivity, const Progress& progress = {});

/// The same for pictures that are no course in time, such as a phase, in which a mark cannot be told.
Segmentation segmentWithoutMarks(const Shot& shot, Sensitivity sensitivity, const Progress& progress = {});

}  // namespace heatwake
