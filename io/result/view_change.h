#pragma once

#include "heatwake/io/result/comparison.h"

namespace heatwake {

/// The turn and shift that best take every other landmark to the next, at this scale. One pair gives only a
/// shift.
ViewChange viewChangeThrough(const Polygon& landmarks, double scale);

/// The turn and shift under which most flaws coincide; the same view unless one does better than that, with
/// at least two.
ViewChange viewChangeOfFlaws(const Indications& earlier, const Indications& later, double scale);

}  // namespace heatwake
