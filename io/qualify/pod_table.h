#pragma once

#include "heatwake/core/planning/detection_curve.h"
#include "heatwake/core/setup/entry.h"
#include "heatwake/io/report/chart.h"

namespace heatwake {

/// The probability of detection from a table of flaws.
struct PodStudy {
  std::vector<double> sizes;
  std::vector<double> hits;  ///< for signals, whether each passed the threshold
  std::string unit;          ///< of the sizes, if the table says
  bool ofSignals = false;
  CurveOptions options;
  DetectionCurve curve;

  std::string text() const;
  std::string json() const;
  Chart chart() const;
};

/// `options` is a table with any of size-scale, link, repeats, threshold, floor and ceiling. Throws
/// InputError.
PodStudy studyOfTable(const std::filesystem::path& file, const Entry& options);

}  // namespace heatwake
