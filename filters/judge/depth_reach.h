#pragma once

#include <optional>
#include <vector>

#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/characterise/inversion/depth_table.h"

namespace heatwake {

/// The contrast that an endless, open flaw gains at each depth, and how well the clutter lets that be
/// measured.
class DepthReach {
 public:
  explicit DepthReach(const Shot& shot);

  /// The greatest depth that would be called, in this multiple of the clutter.
  double deepest(Sensitivity sensitivity, double clutter = 1) const;

 private:
  DepthTable table_;
  std::vector<double> gains_;
  std::vector<double> sigmas_;
};

/// In standard deviations of the pixels' own scatter: a wide, tight flaw at this depth, at a typical place.
double scoreOfTightFlaw(const Shot& shot, double depth);

struct DepthRange {
  double top = 0;
  double bottom = 0;
};

/// A tight flaw shows only for a while. These are the depths, down to `deepest`, at which it would have come
/// and gone while frames were lost.
std::optional<DepthRange> depthsHiddenByLostFrames(const Shot& shot, const Timing& timing, double deepest);

}  // namespace heatwake
