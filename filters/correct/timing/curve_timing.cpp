#include "heatwake/filters/correct/timing/curve_timing.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "heatwake/core/setup/stated_excitation.h"
#include "heatwake/filters/correct/timing/find_timing.h"

namespace heatwake {
namespace {

std::vector<int> framesWithLevels(const Survey& survey) {
  std::vector<int> frames(survey.count());
  std::iota(frames.begin(), frames.end(), 0);
  std::erase_if(frames, [&](int frame) { return std::isnan(survey.levels[frame]); });
  return frames;
}

/// The far face of a flashed part warms late, and stays warm (Parker et al. 1961). The heated face is warmest
/// as the flash ends, and has lost half of that at four times the age.
bool isOfRearFace(const Survey& survey, const std::vector<int>& frames, double start, double flashLength) {
  const auto levelOf = [&](int frame) { return survey.levels[frame] - survey.levels[frames.front()]; };
  const double peak = levelOf(std::ranges::max(frames, {}, levelOf));
  const auto reaching = [&](double share) {
    return std::ranges::find_if(frames, [&](int frame) { return levelOf(frame) >= share * peak; });
  };
  const double half = survey.times[*reaching(0.5)] - start;
  const double risen = survey.times[*reaching(0.9)] - start;
  const int later = *std::ranges::find_if(
      frames.begin(), frames.end() - 1, [&](int frame) { return survey.times[frame] - start >= 4 * risen; });
  return peak > 10 * levelJitter(survey, frames) && reaching(0.9) - reaching(0.1) >= 3 &&
         risen > 2 * flashLength && half > 0.3 * risen && levelOf(later) > 0.6 * peak;
}

}  // namespace

int levelLeadOf(const Survey& survey) {
  const std::vector<int> frames = framesWithLevels(survey);
  if (std::ssize(frames) < leastUsableFrames) {
    return 0;
  }
  const auto departure = [&](int frame) {
    return std::abs(survey.levels[frame] - survey.levels[frames.front()]);
  };
  const double swing = departure(std::ranges::max(frames, {}, departure));
  // The curve's own bends count as jitter, which must not hide its beginning.
  const double jitter = std::clamp(levelJitter(survey, frames), 1e-4 * swing, 0.02 * swing);
  const auto clearly =
      std::ranges::find_if(frames, [&](int frame) { return departure(frame) > 0.15 * swing; });
  auto lead = clearly - frames.begin();
  const auto meanOfFirst = [&](std::ptrdiff_t count) {
    return std::accumulate(frames.begin(), frames.begin() + count, 0.0,
                           [&](double sum, int frame) { return sum + survey.levels[frame]; }) /
           static_cast<double>(count);
  };
  while (lead >= 3 && std::abs(survey.levels[frames[lead - 1]] - meanOfFirst((lead + 1) / 2)) > 3 * jitter) {
    --lead;
  }
  // A slow rise from the first frame on is no level: it would have gone further in that time.
  const bool level = lead >= 3 && clearly != frames.end() &&
                     3 * jitter * static_cast<double>(clearly - frames.begin()) <
                         0.5 * 0.15 * swing * static_cast<double>(lead);
  return level ? frames[lead - 1] + 1 : 0;
}

Timing timingOfCurves(const Sequence& curves, const Excitation& excitation, const std::string& name) {
  const SequenceInfo& info = curves.info();
  requireLongPulseDuration(excitation);
  const Survey survey = surveyOf(curves, info.times);
  const std::vector<int> frames = framesWithLevels(survey);
  if (std::ssize(frames) < leastUsableFrames) {
    throw InputError("{} has too few readings that change, {} where {} are needed.", name, frames.size(),
                     leastUsableFrames);
  }
  Timing timing{.times = info.times,
                .roles = std::vector(info.frames, FrameRole::blank),
                .start = excitation.start.value_or(-info.firstStamp.value_or(0)),
                .startSource = StartSource::stated,
                .noise = levelJitter(survey, frames) * std::sqrt(info.width)};
  if (!excitation.start) {
    const int lead = levelLeadOf(survey);
    const double interval = info.times[std::max(lead, 1)] - info.times[std::max(lead, 1) - 1];
    if (lead > 0 && std::abs(timing.start - info.times[lead]) > 2 * interval) {
      timing.start = info.times[lead] - interval / 2;
    }
    timing.startSigma = interval / 2;
    timing.startSource = StartSource::bracketed;
  }
  const bool isFlash = excitation.kind == ExcitationKind::flash;
  const int peak = std::ranges::max(frames, {}, [&](int frame) { return survey.levels[frame]; });
  const double lit = isFlash ? excitation.duration.value_or(0) : 0;
  if (isFlash && isOfRearFace(survey, frames, timing.start, lit)) {
    throw InputError(
        "{} warms slowly and stays warm, as the rear face of a flashed part does; if it is one, run the "
        "recipe transmission, or else correct excitation.kind and excitation.duration.",
        name);
  }
  for (const int frame : frames) {
    const double age = info.times[frame] - timing.start;
    const bool tooEarly = age <= lit + timing.startSigma || (isFlash && frame < peak);
    timing.roles[frame] = age < -timing.startSigma / 2 ? FrameRole::cold
                          : tooEarly                   ? FrameRole::flash
                                                       : FrameRole::usable;
  }
  if (std::ranges::count(timing.roles, FrameRole::usable) < leastUsableFrames) {
    throw InputError(
        "{} has too few readings after the heating{}; check excitation.kind and excitation.start.", name,
        isFlash ? "'s peak" : " began");
  }
  return timing;
}

}  // namespace heatwake
