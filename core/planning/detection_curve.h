#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/dimension.h"

// The probability of detection against a flaw's size, by the methods of MIL-HDBK-1823A, appendix G.

namespace heatwake {

enum class Link { logit, probit, cloglog, loglog };

struct CurveOptions {
  bool logSize = true;
  Link link = Link::logit;  ///< of hits and misses
  double repeats = 1;       ///< inspections of each flaw, which tell less than as many flaws
  /// Of signals: above which a flaw is called, and at or beyond which a reading is censored.
  double threshold = noValue;
  double floor = -INFINITY;
  double ceiling = INFINITY;
};

struct DetectionCurve {
  double a50 = noValue;
  double a90 = noValue;
  double a9095 = noValue;
  std::string reason;  ///< why any of those is missing
  /// Empty if no curve is determined.
  std::function<double(double size)> probabilityAt;
};

/// The bound is that of the likelihood ratio, at the handbook's one-sided 97.5 %.
DetectionCurve curveOfHits(const std::vector<double>& sizes, const std::vector<double>& hits,
                           const CurveOptions& options);

/// A line with normal scatter, and Wald's one-sided bound of 95 %.
DetectionCurve curveOfSignals(const std::vector<double>& sizes, const std::vector<double>& signals,
                              const CurveOptions& options);

}  // namespace heatwake
