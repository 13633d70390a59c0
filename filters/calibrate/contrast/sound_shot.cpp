#include "heatwake/filters/calibrate/contrast/sound_shot.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/periods.h"
#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/filters/calibrate/calibrate.h"
#include "heatwake/filters/calibrate/contrast/sound_reference.h"
#include "heatwake/filters/calibrate/sound_curve.h"
#include "heatwake/filters/calibrate/structure/layout.h"
#include "heatwake/filters/calibrate/structure/registration.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/calibrate/thresholds.h"
#include "heatwake/filters/correct/bad_pixels.h"
#include "heatwake/filters/correct/flat_field.h"
#include "heatwake/filters/correct/motion.h"
#include "heatwake/filters/correct/rise.h"
#include "heatwake/filters/correct/shift_frames.h"
#include "heatwake/filters/correct/timing/binning.h"
#include "heatwake/filters/correct/timing/find_timing.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// The typical curve is a power law between two bins, and each pixel's share of it is linear there.
Stack resampledInTime(const Stack& stack, const std::vector<Bin>& bins) {
  const auto typical = medianCurve(stack);
  Stack result(stack.width, stack.height, bins, stack.dimension, stack.clock);
  for (int bin = 0; bin < result.count(); ++bin) {
    const auto next =
        std::ranges::lower_bound(stack.bins, bins[bin].time, {}, &Bin::time) - stack.bins.begin();
    const int after = std::clamp(static_cast<int>(next), 1, stack.count() - 1);
    const int before = after - 1;
    const double position = std::log(bins[bin].time / stack.bins[before].time) /
                            std::log(stack.bins[after].time / stack.bins[before].time);
    const double level = typical[before] * std::pow(typical[after] / typical[before], position);
    const double share = std::clamp(position, 0.0, 1.0);
    const float fromBefore = (1 - share) * level / typical[before];
    const float fromAfter = share * level / typical[after];
    std::ranges::transform(stack.frame(before), stack.frame(after), result.frame(bin).begin(),
                           [=](float early, float late) { return fromBefore * early + fromAfter * late; });
  }
  return result;
}

/// The rise without the structure that the reference shares: as if the reference were this curve everywhere.
Stack overReference(Stack rise, const Stack& reference, std::span<const double> curve) {
  for (int bin = 0; bin < rise.count(); ++bin) {
    std::ranges::transform(
        rise.frame(bin), reference.frame(bin), rise.frame(bin).begin(),
        [level = static_cast<float>(curve[bin])](float own, float sound) { return level * own / sound; });
  }
  return rise;
}

/// Before any stretch of time or smooth surface has taken it up.
TwinDifference differenceFrom(const Stack& twin, const Stack& rise, const SoundPart& part) {
  const Stack theirs = resampledInTime(twin, rise.bins);
  Mask shared = finitePixels(frameOf(theirs, 0));
  std::ranges::transform(shared.pixels, part.area.mask.pixels, shared.pixels.begin(), std::logical_and());
  if (countOf(shared) == 0) {
    return {noValue, noValue};
  }
  const Eigen::VectorXd ratios =
      soundCurveOf(rise, shared).values.cwiseQuotient(soundCurveOf(theirs, shared).values);
  Eigen::ArrayXd logs =
      (sharesInPeriods(part.bins, part.curve, periodStartsOf(part.bins, part.firstClearBin)) * ratios)
          .array()
          .log();
  logs -= logs[0];
  const double late = logs[logs.size() - 1];
  return {late, logs.maxCoeff() - std::max(late, 0.0)};
}

}  // namespace

Stack riseOfSoundShot(const Sequence& shot, Setup setup, const Stack& rise, const std::string& name,
                      const Progress& progress) {
  // A stated start belongs to the inspected shot.
  setup.excitation.start.reset();
  const Timing timing = findTiming(shot, setup.excitation, setup.specimen, name, progress.part(0, 0.5));
  if (timing.startSource == StartSource::assumed) {
    throw InputError(
        "{} does not show when its heating began, so it cannot be matched in time; record the sound part "
        "from before the "
        "same heating.",
        name);
  }
  const Stack stack =
      binFrames(shot, timing, setup.excitation, std::max(usualBins, rise.count()), progress.part(0.5, 1));
  if (stack.clock != rise.clock) {
    throw InputError("Only one of {} and the inspected shot has time stamps; give --frame-rate.", name);
  }
  constexpr double leastLengthShare = 0.9;  // the rest is extrapolated
  if (stack.bins.back().time < leastLengthShare * rise.bins.back().time) {
    throw InputError(
        "{} ends sooner after the heating than the inspected shot; record the sound part for as long.", name);
  }
  Stack own = subtractCold(replaceBadPixels(stack, findBadPixels(stack)), timing);
  if (const Motion motion = measureMotion(own); motion.verdict == Motion::Verdict::measured) {
    return movedBack(own, motion.shifts);
  }
  return own;
}

Stack referenceFromShot(const Stack& rise, const Stack& soundRise, int earlyBins) {
  Stack reference = resampledInTime(restrictedTo(soundRise, finitePixels(frameOf(rise, 0))), rise.bins);
  Image gain = mergedFrame(reference, 0, earlyBins);
  std::ranges::transform(gain.pixels, mergedFrame(rise, 0, earlyBins).pixels, gain.pixels.begin(),
                         std::divides());
  reference = applyFlatField(reference, {.gain = gain});

  Stack rest = rise;
  std::ranges::transform(rise.pixels, reference.pixels, rest.pixels.begin(), std::minus());
  rest = soundReference(rest, findSoundArea(overReference(rise, reference, std::vector(rise.count(), 1.0))));
  std::ranges::transform(reference.pixels, rest.pixels, reference.pixels.begin(), std::plus());
  return reference;
}

Stack referToTwin(SoundPart& part, const Stack& rise, Stack twin, double noise, const StepLog& log) {
  const LayeredMedium wall = part.response ? withoutCore(part.response->medium) : LayeredMedium();
  const double crossing = std::min(
      part.response && std::isfinite(wall.thickness()) ? diffusionTime(wall, wall.thickness()) : INFINITY,
      rise.bins.back().time);
  const TwinPose placement = placementOf(lateContrastOf(twin, crossing, structureFrom, structureUntil),
                                         lateContrastOf(rise, crossing, structureFrom, structureUntil));
  if (placement.correlation < leastTwinCorrelation) {
    log.warn(
        "The sound shot does not show the structure that this one does, however it is placed. It is taken to "
        "lie on the same pixels; check that both show the same place.");
  } else if (std::isfinite(placement.correlation)) {
    log.findings.set("shift_x", placement.shiftX, Dimension::pixels)
        .set("shift_y", placement.shiftY, Dimension::pixels)
        .set("turn", placement.turn, Dimension::angle)
        .set("scale", placement.scale)
        .set("correlation", placement.correlation);
  }
  if (part.response && part.response->explains) {
    PartPrior prior = *part.prior;
    prior.zones.clear();  // they are in the part's pixels
    twin = calibrate(twin, prior).rise.value_or(twin);
  }
  twin = placed(twin, placement.correlation < leastTwinCorrelation ? TwinPose() : placement);
  part.twin = differenceFrom(twin, rise, part);
  log.findings.set("late_difference", part.twin->late).set("passing_difference", part.twin->hump);
  if (placement.correlation >= leastTwinCorrelation && part.prior &&
      part.prior->excitation.kind == ExcitationKind::flash) {
    const double stretch =
        stretchOf(twin, rise, lateContrastOf(twin, crossing, structureFrom, structureUntil));
    std::ranges::for_each(twin.bins, [=](Bin& bin) { bin.time *= stretch; });
    log.findings.set("time_stretch", stretch);
  }
  Stack reference = referenceFromShot(rise, twin, earlyBinCount(rise, noise));
  // Where the twin has no pixels, the shot is its own reference.
  const Stack own = withStructure(soundReference(withoutStructure(rise, part), part.area), part);
  std::ranges::transform(reference.pixels, own.pixels, reference.pixels.begin(),
                         [](float ofTwin, float ofPart) { return std::isfinite(ofTwin) ? ofTwin : ofPart; });
  const Stack flat = overReference(rise, reference, part.curve);
  part.area = findSoundArea(flat, part.firstClearBin);
  part.clutter = measureClutter(flat, part.curve, part.area.mask);
  return reference;
}

}  // namespace heatwake
