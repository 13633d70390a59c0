#include "heatwake/core/planning/shot_plan.h"

#include <algorithm>

#include "heatwake/core/heat/contrast_course.h"
#include "heatwake/core/heat/radial_smoothing.h"
#include "heatwake/core/support/parallel.h"

namespace heatwake {
namespace {

/// Twice what `timing` insists on.
constexpr double fewestFrames = 16;

/// To two digits.
double roundedUp(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
  const double count = std::ceil(value / unit - 1e-9);
  return unit < 1 ? count / std::round(1 / unit) : count * unit;
}

double roundSpacing(double least) {
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  constexpr std::array factors{1.0, 2.0, 2.5, 5.0, 10.0};
  return decade * *std::ranges::lower_bound(factors, 0.999 * least / decade);
}

/// The size of the contrast over the flaw's middle, per unit of heating.
struct CentreCurve {
  std::vector<double> times;
  std::vector<double> sound;
  std::vector<double> size;
  double sign = 1;
};

CentreCurve centreCurveOf(const PlanRequest& request, std::span<const double> times) {
  const ShotConditions& shot = request.shot;
  const RadialRise rise = solveAxisymmetric(shot.medium, shot.excitation, request.flaw, times);
  CentreCurve curve{rise.times, rise.sound, blurredOnAxis(rise, shot.blur * shot.pixelSize)};
  const auto [least, most] = std::ranges::minmax(curve.size);
  curve.sign = -least > most ? -1 : 1;
  std::ranges::for_each(curve.size, [&](double& value) { value *= curve.sign; });
  return curve;
}

/// Twice the time in which the contrast peaks and the relative contrast, which peaks later, nearly does.
double durationNeededBy(const CentreCurve& curve, const Excitation& excitation) {
  std::vector<double> relative(curve.size.size());
  // A part that has lost its heat to the room has a relative contrast that no camera sees.
  const double cooled = 0.01 * std::ranges::max(curve.sound);
  std::ranges::transform(curve.size, curve.sound, relative.begin(),
                         [=](double size, double sound) { return size / std::max(sound, cooled); });
  const double nearly = 0.9 * std::ranges::max(relative);
  const double formed =
      curve.times[std::ranges::find_if(relative, [=](double value) { return value >= nearly; }) -
                  relative.begin()];
  if (excitation.kind == ExcitationKind::step) {
    return 2 * formed;
  }
  const double peak = contrastCourseOf(curve.times, curve.size).peakTime;
  return 2 * std::clamp(formed, peak, 2 * peak);
}

void addPeak(ShotPlan& plan, CentreCurve curve) {
  if (plan.request.shot.excitation.kind == ExcitationKind::step) {
    curve = centreCurveOf(plan.request, std::array{plan.duration});
  }
  const ContrastCourse course = contrastCourseOf(curve.times, curve.size);
  plan.peakContrast = curve.sign * course.peak * plan.request.shot.dose;
  plan.peakTime = course.peakTime;
  plan.soundRiseAtPeak = valueAtTime(curve.times, curve.sound, course.peakTime) * plan.request.shot.dose;
}

std::vector<Bin> requireBins(const ShotPlan& plan) {
  std::vector<Bin> bins = plannedBins(plan.request.shot.excitation, plan.frameRate, plan.duration);
  if (static_cast<double>(bins.size()) < fewestFrames / 2) {
    throw InputError("{:g} s at {:g} Hz gives too few usable frames to inspect; record for longer or faster.",
                     plan.duration, plan.frameRate);
  }
  return bins;
}

void addLimits(ShotPlan& plan, std::span<const Bin> bins, const Progress& progress) {
  const ShotConditions& shot = plan.request.shot;
  const BuriedFlaw& own = plan.request.flaw.body;
  const double room = shot.medium.thickness() - (own.form == FlawForm::insert ? own.filling.thickness : 0);
  const double deepest = std::min(0.9 * room, 3 * own.depth);
  // A shallower flaw shows in the first frame already, and may pass for a mark on the surface.
  const double shallowest = 1.5 * diffusionDepth(shot.medium, bins.front().time);
  const double spacing = roundSpacing(deepest / 15);
  for (int step = 1; step * spacing <= 1.001 * deepest; ++step) {
    if (const double depth = step * spacing;
        depth > shallowest && std::abs(depth - own.depth) > 0.2 * spacing) {
      plan.limits.push_back({depth});
    }
  }
  plan.limits.push_back({own.depth});
  const auto search = [&](int index) {
    BuriedFlaw flaw = own;
    flaw.depth = plan.limits[index].depth;
    plan.limits[index].diameter = smallestDetectableDiameter(flaw, shot, bins);
  };
  parallelFor(static_cast<int>(plan.limits.size()), search, progress);
  plan.smallestDiameter = plan.limits.back().diameter;
  std::ranges::sort(plan.limits, {}, &DetectionLimit::depth);
}

void addWarnings(ShotPlan& plan) {
  const auto warnIf = [&](bool condition, std::string sentence) {
    if (condition) {
      plan.warnings.push_back(std::move(sentence));
    }
  };
  const double diameter = 2 * plan.request.flaw.radius;
  warnIf(plan.frameRate < 0.5 * plan.neededFrameRate,
         "The camera is too slow for this depth: the flaw may pass for a mark on the surface, and get no "
         "depth.");
  warnIf(plan.duration < 0.5 * plan.neededDuration,
         "The recording ends before the flaw's contrast has formed; record for longer.");
  warnIf(diameter < 4 * plan.request.shot.pixelSize,
         "The flaw is under four pixels wide, so it cannot be sized well; move the camera closer.");
  warnIf(diameter > widestPlannedDiameter(plan.request.shot),
         "The flaw spans over half of the frame, so it may be taken for the sound part; widen the view.");
}

}  // namespace

ShotPlan planShot(const PlanRequest& request, const Progress& progress) {
  const ShotConditions& shot = request.shot;
  const CentreCurve curve = centreCurveOf(request, timesCovering(shot.medium, shot.excitation, request.flaw));
  const double lit = shot.excitation.duration.value_or(0);
  const double down = diffusionTime(shot.medium, request.flaw.body.depth);
  const bool isLongPulse = shot.excitation.kind == ExcitationKind::longPulse;

  ShotPlan plan{.request = request};
  plan.neededFrameRate = roundedUp(20 / (isLongPulse ? std::min(down, lit) : down));
  plan.frameRate = request.frameRate.value_or(plan.neededFrameRate);
  plan.neededDuration = roundedUp(
      std::max(durationNeededBy(curve, shot.excitation), lit + (fewestFrames + 1) / plan.frameRate));
  plan.duration = request.duration.value_or(plan.neededDuration);
  const std::vector<Bin> bins = requireBins(plan);
  addPeak(plan, curve);
  plan.visibility = visibilityOf(request.flaw, shot, bins);
  addLimits(plan, bins, progress);
  addWarnings(plan);
  return plan;
}

}  // namespace heatwake
