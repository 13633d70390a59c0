#pragma once

#include "heatwake/filters/characterise/flaw_search.h"
#include "heatwake/filters/characterise/floor_fit.h"
#include "heatwake/filters/characterise/levels/level_fit.h"
#include "heatwake/filters/characterise/thresholds.h"

namespace heatwake {

/// An explanation with all that is uncertain about it.
struct FitAssessment {
  /// Beyond the sound part's clutter, over the time in which the flaw's depth and outline show.
  Misfit misfit;
  Misfit wholeMisfit;    ///< the same over all of the time
  double inflation = 1;  ///< the factor on the fit's own sigmas for residuals beyond its weights
  FitSigmas sigmas;      ///< with noise, texture, misfit, the model's own error and a rival that may be right
  /// By how many standard deviations the rival form is worse; infinite without one.
  double kindMargin = std::numeric_limits<double>::infinity();
  std::string refusal;  ///< why the fit should not be used; empty if it can be

  bool kindKnown() const { return kindMargin > leastKindMargin; }
};

FitAssessment assessFit(const Explanation& found, const Observation& seen, const Shot& shot);

/// Makes the fit the indication's best estimate, with its flags and the estimate "model"; or only records
/// why it was refused.
void adopt(Indication& indication, const ModelFit& fit, const FitAssessment& assessment,
           const Observation& seen, const Shot& shot);

/// Replaces what a flat flaw's fit gave.
void adopt(Indication& indication, const FloorFit& fit, const Shot& shot);
void adopt(Indication& indication, const LevelFit& fit, const Shot& shot);

/// Records the relative contrast in the flaw's core, and the model's with its gain matched to it.
void addCoreCurves(Record& record, const Observation& seen, const PeriodCurves& contrast, const Mask& core);

}  // namespace heatwake
