#include "heatwake/core/learning/crack_features.h"

#include <algorithm>

#include "heatwake/core/heat/contrast_course.h"
#include "heatwake/core/heat/radial_smoothing.h"

namespace heatwake {
namespace {

/// The mean of the full widths from 30 % to 70 % of the middle's height, which noise moves less than it does
/// the one at a half. NaN if the profile does not fall that far.
double widthAt(const RadialRise& rise, std::span<const double> middle, double time) {
  if (std::isnan(time)) {
    return noValue;
  }
  const double height = valueAtTime(rise.times, middle, time);
  const auto next = std::clamp<std::size_t>(std::ranges::lower_bound(rise.times, time) - rise.times.begin(),
                                            1, rise.times.size() - 1);
  const double later = (time - rise.times[next - 1]) / (rise.times[next] - rise.times[next - 1]);
  double radius = 0;
  double width = 0;
  for (const double ring : rise.radii) {
    constexpr int parts = 4;
    const double step = (ring - radius) / parts;
    for (int part = 0; part < parts; ++part, radius += step) {
      const double share = std::lerp(rise.contrastAt(next - 1, radius + step / 2),
                                     rise.contrastAt(next, radius + step / 2), later) /
                           height;
      if (share < 0.25) {
        return width;
      }
      width += 2 * step * std::clamp((share - 0.3) / 0.4, 0.0, 1.0);
    }
  }
  return noValue;
}

}  // namespace

CrackFeatures crackFeaturesOf(const RadialRise& rise, double blur) {
  const RadialRise seen = smoothedInLogTime(blurredRadially(rise, blur, rise.radii));
  // The few pixels on the axis are noisy, so they only find the width that the middle is averaged over.
  std::vector<double> middle = blurredOnAxis(seen, rise.radii[1]);
  for (int pass = 0; pass < 2; ++pass) {
    const double width = widthAt(seen, middle, contrastCourseOf(seen.times, middle).peakTime);
    if (!(width > 0)) {
      return {noValue, noValue, noValue, noValue, noValue};
    }
    middle = blurredOnAxis(seen, 0.15 * width);
  }
  const ContrastCourse course = contrastCourseOf(seen.times, middle);
  return {course.peak / valueAtTime(seen.times, seen.sound, course.peakTime), course.halfRise,
          widthAt(seen, middle, course.halfRise), course.halfFall, widthAt(seen, middle, course.halfFall)};
}

bool areComplete(const CrackFeatures& features) {
  return std::ranges::all_of(features, [](double value) { return value > 0 && std::isfinite(value); });
}

}  // namespace heatwake
