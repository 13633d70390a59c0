#pragma once

#include "heatwake/filters/characterisation/observation.h"

namespace heatwake {

/// A share of a flaw's signal that calls for no other model.
inline constexpr double negligibleMisfit = 0.015;
/// And one that shows the model to be the wrong one.
inline constexpr double poorMisfit = 0.05;

/// What a model leaves unexplained, told apart by where it lies.
struct Misfit {
  /// The variance of smooth residuals away from the flaw, over that of white noise: texture. At least 1.
  double texture = 1;
  /// The chi squared at the flaw that noise and texture do not account for.
  double excess = 0;
  /// The chi squared that the flaw's model explains.
  double signal = 0;

  /// The share of the flaw's signal that the model misses.
  double share() const { return std::sqrt(excess / signal); }
  bool isPoor() const { return share() > poorMisfit; }
  /// What turns an uncertainty from white noise into the real one. The misfit that shows had a part that the
  /// fit absorbed, which does not; that is taken to be a third as large.
  double inflation() const { return std::sqrt(texture + excess / 9); }
};

/// `contrast` is the model's, and the outline in pixels.
Misfit misfitOf(const Observation& seen, const PeriodCurves& contrast, const Polygon& outline);

}  // namespace heatwake
