#pragma once

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/heat/axisymmetric.h"

namespace heatwake {

/// The landmarks of a smooth, positive contrast curve.
struct ContrastCourse {
  double peak = 0;
  double peakTime = noValue;  ///< the first or the last time, if the curve is highest there
  double halfRise = noValue;  ///< NaN if the curve begins above half of its peak
  double halfFall = noValue;  ///< NaN if it ends above that
};

ContrastCourse contrastCourseOf(std::span<const double> times, std::span<const double> curve);

/// The curve at this time: linear between the rising times, and level beyond them.
double valueAtTime(std::span<const double> times, std::span<const double> curve, double time);

/// Times 10 % apart, from before this flaw shows until well after its contrast has peaked.
std::vector<double> timesCovering(const LayeredMedium& medium, const Excitation& excitation,
                                  const RoundFlaw& flaw);

}  // namespace heatwake
