#include "heatwake/filters/correct/timing/find_timing.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "heatwake/core/setup/stated_excitation.h"
#include "heatwake/filters/correct/black_hot.h"
#include "heatwake/filters/correct/timing/course.h"
#include "heatwake/filters/correct/timing/faulty_frames.h"
#include "heatwake/filters/correct/timing/rounding.h"
#include "heatwake/filters/correct/timing/start_fit.h"

namespace heatwake {
namespace {

void requireKnownHeating(const Excitation& excitation, const Timing& timing, const std::string& name) {
  if (excitation.kind == ExcitationKind::periodic) {
    throw InputError(
        "excitation.kind is \"periodic\", which this step cannot time; use a flash, long-pulse or step "
        "shot.");
  }
  requireLongPulseDuration(excitation);
  if ((excitation.start || excitation.duration) && timing.clock == Dimension::frames) {
    refuseUnplaceable(name, excitation.start ? "start" : "duration");
  }
}

void requireUsableFrames(const Timing& timing, const std::string& name) {
  const auto usable = std::ranges::count(timing.roles, FrameRole::usable);
  if (usable < leastUsableFrames) {
    throw InputError(
        "{} is too short: only {} of its {} frames are usable after the heating, and {} are needed; record "
        "for longer or faster, without saturating the camera.",
        name, usable, timing.roles.size(), leastUsableFrames);
  }
}

Course requireHeating(const Survey& survey, const Timing& timing, ExcitationKind kind,
                      const std::string& name) {
  const auto pictures = framesWithRole(timing.roles, FrameRole::usable);
  if (pictures.empty()) {
    throw InputError("{} shows no heating: none of its pixels has a value that changes; check the export.",
                     name);
  }
  requireUsableFrames(timing, name);
  if (isBlackHot(survey, pictures, kind)) {
    throw BlackHotError(name);
  }
  const Course course = courseOf(survey, pictures);
  if (!course.heated && std::ssize(pictures) < 2 * leastUsableFrames) {
    throw InputError("{} is too short for its {} frames to show heating; record for longer or faster.", name,
                     pictures.size());
  }
  if (!course.heated) {
    throw InputError(
        "{} shows no heating: its mean signal does no more than drift; check that the lamp fired while the "
        "camera was recording.",
        name);
  }
  if (course.backwards) {
    throw InputError(
        "{} seems to run backwards: it warms slowly and then turns cold at once; export its frames in the "
        "order in which they were taken.",
        name);
  }
  return course;
}

/// The time between this frame and the one before it.
double intervalAt(const Timing& timing, int frame) {
  const int later = std::max(frame, 1);
  return timing.times[later] - timing.times[later - 1];
}

int firstFrameAfter(const Timing& timing, double time) {
  return static_cast<int>(std::ranges::upper_bound(timing.times, time) - timing.times.begin());
}

void requireStartAtOnset(const Timing& timing, double start, const Course& course, const std::string& name) {
  // Gentle heating takes a frame or two to show, and a time stamp may be that of the exposure's beginning.
  const double interval = intervalAt(timing, course.onset);
  if (start > timing.times[course.onset] + interval ||
      (course.lastCold && start < timing.times[*course.lastCold] - 2 * interval)) {
    throw InputError(
        "excitation.start is {:.4g} s, but {} is first warm at {:.4g} s; correct it, or leave it out to have "
        "it measured.",
        start, name, timing.times[course.onset]);
  }
}

/// Whether the signal turns where the stated heating ends, give or take a lamp's lag.
bool turnsAsStated(const Timing& timing, const Course& course, const Excitation& excitation) {
  constexpr double lagShare = 0.1;
  const bool startSeen = course.lastCold || excitation.start;
  const double start = excitation.start.value_or(timing.times[course.onset]);
  const double length = timing.times.back() - start;
  const double slack = 2 * intervalAt(timing, course.peak);
  const double earliestTurn =
      course.topFirst == course.onset ? 0 : timing.times[course.topFirst] - start - slack;
  const double latestTurn = timing.times[course.topLast] - start + slack;
  if (excitation.kind == ExcitationKind::flash) {
    // Any pulse that is short beside the recording acts as a flash, and a flash may peak early in its length.
    const double duration = excitation.duration.value_or(0);
    return earliestTurn <= std::max(duration, lagShare * length) &&
           (latestTurn >= lagShare * duration || !startSeen);
  }
  const bool isStep = excitation.kind == ExcitationKind::step;
  const double end = isStep ? length : std::min(*excitation.duration, length);
  return earliestTurn <= (1 + lagShare) * end &&
         (latestTurn >= (1 - lagShare) * end || (!isStep && !startSeen));
}

[[noreturn]] void refuseHeating(const Timing& timing, const Course& course, const std::string& name) {
  const bool stillWarming = course.topLast + 1 == std::ssize(timing.times);
  const std::string span =
      course.peak <= course.onset
          ? "less than a frame"
          : fmt::format("{:.3g} {}", timing.times[course.peak] - timing.times[course.onset],
                        timing.clock == Dimension::time ? "s" : "frames");
  throw InputError(
      "{} warms for {}{}, which the stated heating does not explain; correct excitation.kind and "
      "excitation.duration{}.",
      name, span, stillWarming ? " until it ends" : "",
      stillWarming ? ", or the export if it runs backwards or shows hot as black" : "");
}

void recast(Timing& timing, int end, FrameRole role) {
  std::replace(timing.roles.begin(), timing.roles.begin() + end, FrameRole::usable, role);
}

/// Frames up to the start are of no use, nor those that a flash of known length lights up.
void markFramesUntilLampEnds(Timing& timing, const Excitation& excitation, double start) {
  const double lit = excitation.kind == ExcitationKind::flash ? excitation.duration.value_or(0) : 0;
  recast(timing, firstFrameAfter(timing, start + lit), FrameRole::flash);
}

/// Estimates the start from the roles alone: it lies after the last cold frame and before the first usable
/// one.
void bracketStart(Timing& timing, const Course& course, const Excitation& excitation) {
  const auto cold = framesWithRole(timing.roles, FrameRole::cold);
  if (excitation.start) {
    timing.start = *excitation.start;
    timing.startSource = StartSource::stated;
  } else if (cold.empty()) {
    timing.start = timing.times[course.onset] - intervalAt(timing, course.onset);
    timing.startSigma = noValue;
  } else {
    // A flash of unknown length is timed at its middle.
    const bool atMiddle = excitation.kind == ExcitationKind::flash && !excitation.duration;
    const double from = timing.times[cold.back()];
    const int firstUsable = framesWithRole(timing.roles, FrameRole::usable).front();
    timing.start = std::midpoint(from, timing.times[atMiddle ? course.topFirst : course.onset]);
    timing.startSigma = (timing.times[firstUsable] - from) / std::sqrt(12.0);
    timing.startSource = StartSource::bracketed;
  }
}

bool isWorthStating(const StartFit& fit, const Timing& bracketed, const Excitation& excitation) {
  if (bracketed.startSource == StartSource::bracketed && excitation.kind == ExcitationKind::flash) {
    const bool costsFrames = fit.firstFrame > framesWithRole(bracketed.roles, FrameRole::usable).front();
    return (costsFrames ? clearlySurer : 1) * fit.sigma < bracketed.startSigma;
  }
  // Nothing else bounds the start without cold frames, nor the one that a slow lamp acts as.
  const double age =
      std::max(bracketed.times[fit.firstFrame] - fit.start, intervalAt(bracketed, fit.firstFrame));
  return fit.sigma < std::fmax(bracketed.startSigma, age / 10);
}

/// Improves on bracketStart(), if the early frames allow it.
void measureStart(Timing& timing, const Survey& survey, int onset, const Excitation& excitation,
                  const Specimen& specimen) {
  const EarlyCurve curve = earlyCurveOf(survey, timing, timing.start);
  const auto cold = framesWithRole(timing.roles, FrameRole::cold);
  const double first = curve.times.front();
  const StartBracket bracket{cold.empty() ? first - timing.times.back() : timing.times[cold.back()],
                             timing.times[onset], intervalAt(timing, onset)};
  const auto fit = fitStart(curve, bracket, excitation,
                            timing.clock == Dimension::time ? mediumOf(specimen) : std::nullopt);
  if (!cold.empty()) {
    timing.coldLevel = curve.coldLevel;
  }
  if (!fit) {
    return;
  }
  if (!excitation.start) {
    if (!isWorthStating(*fit, timing, excitation)) {
      if (!cold.empty() && fit->start > bracket.earliest && fit->start < bracket.firstWarm) {
        timing.start = fit->start;  // likelier than the bracket's middle, though no surer
      }
      return;
    }
    timing.start = fit->start;
    timing.startSigma = fit->sigma;
    timing.startSource = StartSource::measured;
  }
  if (cold.empty()) {
    timing.coldLevel = fit->coldLevel;
  }
  recast(timing, fit->firstFrame, FrameRole::flash);
}

/// A frame that is taken just as a lamp lights holds little but noise, and later ones would be divided by it.
void markDimFirstFrames(Timing& timing, const Survey& survey) {
  const EarlyCurve curve = earlyCurveOf(survey, timing, timing.start);
  for (std::size_t index = 0; curve.coldFrames > 0 && index + 1 < curve.frames.size(); ++index) {
    if (2 * (curve.values[index] - curve.coldLevel) > curve.values[index + 1] - curve.coldLevel) {
      return recast(timing, curve.frames[index], FrameRole::flash);
    }
  }
}

/// Under a lamp, the first frame is the coolest whether or not it is cold. The later ones tell which.
bool firstFrameIsCold(Timing timing, const Survey& survey, const Excitation& excitation,
                      const Specimen& specimen) {
  const int first = framesWithRole(timing.roles, FrameRole::usable).front();
  timing.roles[first] = FrameRole::flash;
  timing.start = timing.times[first];
  timing.startSigma = noValue;
  measureStart(timing, survey, first, excitation, specimen);
  return timing.startSource == StartSource::measured && timing.start > timing.times[first];
}

}  // namespace

Timing findTiming(const Sequence& sequence, const Excitation& excitation, const Specimen& specimen,
                  const std::string& name, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  Timing timing{.clock = info.times.empty() ? Dimension::frames : Dimension::time,
                .times = timesOrFrameNumbers(info),
                .roles = std::vector(info.frames, FrameRole::usable)};
  requireKnownHeating(excitation, timing, name);
  requireUsableFrames(timing, name);

  const Survey survey = surveyOf(sequence, timing.times, progress);
  markBlankFrames(survey, timing.roles);
  Course course = requireHeating(survey, timing, excitation.kind, name);
  const auto pictures = framesWithRole(timing.roles, FrameRole::usable);
  timing.noise = pixelNoise(survey, pictures);
  timing.clipLevel = markSaturatedFrames(survey, timing.roles);
  requireUsableFrames(timing, name);

  const bool isFlash = excitation.kind == ExcitationKind::flash;
  if (!isFlash && course.onset <= pictures[1]) {
    const bool isCold = excitation.start ? *excitation.start >= timing.times[pictures[0]]
                                         : firstFrameIsCold(timing, survey, excitation, specimen);
    course.lastCold = isCold ? std::optional(pictures[0]) : std::nullopt;
    course.onset = pictures[isCold ? 1 : 0];
  }
  if (excitation.start) {
    requireStartAtOnset(timing, *excitation.start, course, name);
  }
  // A flash is what a shot without a setup is taken for. If it was none, flaws can be found but not timed.
  const bool asStated = turnsAsStated(timing, course, excitation);
  const bool cools = timing.times.back() > timing.times[course.topLast];
  if (!asStated && (!isFlash || excitation.start || excitation.duration || !cools)) {
    refuseHeating(timing, course, name);
  }

  markColdAndFaultyFrames(survey, course, timing.roles);
  if (isFlash) {
    recast(timing, course.topFirst, FrameRole::flash);
  }
  requireUsableFrames(timing, name);
  timing.noise = pixelNoise(survey, framesWithRole(timing.roles, FrameRole::usable));
  timing.step = levelStep(survey, framesWithRole(timing.roles, FrameRole::usable));

  bracketStart(timing, course, excitation);
  if (asStated) {
    const double earliest = course.lastCold ? timing.times[*course.lastCold] : timing.start;
    markFramesUntilLampEnds(timing, excitation, excitation.start.value_or(earliest));
    requireUsableFrames(timing, name);
    measureStart(timing, survey, course.onset, excitation, specimen);
  } else {
    timing.startSigma = noValue;
    timing.startSource = StartSource::assumed;
  }
  markFramesUntilLampEnds(timing, excitation, timing.start);
  requireUsableFrames(timing, name);
  if (!isFlash) {
    markDimFirstFrames(timing, survey);
    requireUsableFrames(timing, name);
  }
  return timing;
}

double startSigmaForRefit(const Timing& timing) {
  constexpr double shareOfFrame = 0.3;
  const int first = framesWithRole(timing.roles, FrameRole::usable).front();
  const double interval = timing.times[first + 1] - timing.times[first];
  return timing.startSource == StartSource::stated ? 0 : std::max(timing.startSigma, shareOfFrame * interval);
}

}  // namespace heatwake
