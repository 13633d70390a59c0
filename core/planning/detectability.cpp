#include "heatwake/core/planning/detectability.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "heatwake/core/heat/radial_smoothing.h"

namespace heatwake {
namespace {

/// Appends the frames numbered from `first` up to `end`, of which frame n lies at (n + 1/2) / rate, in bins
/// that are even in the log of the time since `origin`.
void appendBins(std::vector<Bin>& bins, double first, double end, double origin, double rate, int most) {
  const auto age = [&](double frame) { return std::max(frame + 0.5 - origin * rate, 0.5); };
  const double ratio = std::pow(age(end) / age(first + 1), 1.0 / (most - 1));
  while (first < end) {
    const double count = std::min(std::max(std::round(age(first) * (ratio - 1)), 1.0), end - first);
    bins.push_back({(first + count / 2) / rate, count});
    first += count;
  }
}

/// The bins from `first` up to `end`, as one frame.
struct BinRun {
  std::span<const Bin> bins;
  int first = 0;
  int end = 0;

  double frames() const {
    double sum = 0;
    for (int bin = first; bin < end; ++bin) {
      sum += bins[bin].weight;
    }
    return sum;
  }

  double meanOf(std::span<const double> curve) const {
    double sum = 0;
    for (int bin = first; bin < end; ++bin) {
      sum += bins[bin].weight * curve[bin];
    }
    return sum / frames();
  }
};

/// Those that `normalise` divides by: enough to give each pixel's response to 1 %, but at most an eighth.
BinRun earlyRun(std::span<const Bin> bins, std::span<const double> sound, double noise) {
  BinRun early{bins, 0, 1};
  while (early.end < std::ssize(bins) / 8 &&
         noise / std::sqrt(early.frames()) >= 0.01 * early.meanOf(sound)) {
    ++early.end;
  }
  return early;
}

/// Of one pixel of a view, in units of a frame's noise. The cold frames that were subtracted and the early
/// ones that were divided by add theirs, and no length of recording averages that away.
double noiseGain(const BinRun& view, const BinRun& early, double level, int coldFrames) {
  const double shared = BinRun{view.bins, view.first, std::min(view.end, early.end)}.frames();
  return std::sqrt(std::max(1 / view.frames() + level * level / early.frames() -
                                2 * level * shared / (view.frames() * early.frames()) +
                                std::pow(1 - level, 2) / coldFrames,
                            0.0));
}

/// `timing` takes a shot for drift unless its sound area departs from a straight line by twice the noise, in
/// more than its first three frames. This is that departure, over what is needed.
double heatingMargin(const RadialRise& rise, double noise) {
  double bulge = 0;
  for (std::size_t bin = 3; bin < rise.times.size(); ++bin) {
    bulge = std::max(bulge, rise.sound[bin] - rise.sound.back() * rise.times[bin] / rise.times.back());
  }
  return bulge / (2 * noise);
}

}  // namespace

std::vector<Bin> plannedBins(const Excitation& excitation, double frameRate, double duration) {
  const double lit = excitation.duration.value_or(0);
  const double first = excitation.kind == ExcitationKind::flash ? 1 + std::floor(lit * frameRate) : 0;
  const double end = std::round(duration * frameRate);
  const double split = excitation.kind == ExcitationKind::longPulse ? std::round(lit * frameRate) : end;
  std::vector<Bin> bins;
  if (split > first && split < end) {
    appendBins(bins, first, split, 0, frameRate, usualBins / 2);
    appendBins(bins, split, end, lit, frameRate, usualBins / 2);
  } else {
    appendBins(bins, first, end, 0, frameRate, usualBins);
  }
  return bins;
}

Visibility visibilityOf(const RoundFlaw& flaw, const ShotConditions& shot, std::span<const Bin> bins) {
  std::vector<double> times(bins.size());
  std::ranges::transform(bins, times.begin(), &Bin::time);
  const RadialRise rise = solveAxisymmetric(shot.medium, shot.excitation, flaw, times, {.fineness = 0.6});
  const double noise = shot.noise / shot.dose;
  const BinRun early = earlyRun(bins, rise.sound, noise);
  const std::vector<int> starts = viewStartsOf(bins);
  const std::vector<double> smoothings = smoothingsFor(shot.width, shot.height);
  const double threshold = thresholdFor(shot.sensitivity.falseCalls, smoothings,
                                        static_cast<int>(starts.size()) - 1, 1.0 * shot.width * shot.height);
  const double leastNoise = leastNoiseShare * std::ranges::max(rise.sound);

  Visibility best;
  for (const double smoothing : smoothings) {
    const std::vector<double> contrast =
        blurredOnAxis(rise, std::hypot(shot.blur, smoothing) * shot.pixelSize);
    const double dividedBy = 1 + early.meanOf(contrast) / early.meanOf(rise.sound);
    for (std::size_t index = 0; index + 1 < starts.size(); ++index) {
      const BinRun view{bins, starts[index], starts[index + 1]};
      const double sound = view.meanOf(rise.sound);
      const double pixelNoise = std::max(
          noise * noiseGain(view, early, sound / early.meanOf(rise.sound), shot.coldFrames), leastNoise);
      const double aboveNoise = threshold * pixelNoise / (2 * std::sqrt(std::numbers::pi) * smoothing);
      const double floor = shot.sensitivity.leastContrast * sound;
      const double margin =
          std::abs((sound + view.meanOf(contrast)) / dividedBy - sound) / std::max(aboveNoise, floor);
      if (margin > best.margin) {
        best = {margin, view.meanOf(times), aboveNoise > floor};
      }
    }
  }
  if (const double heating = heatingMargin(rise, noise); heating < 1) {
    return {std::min(best.margin, heating), best.time, true};
  }
  return best;
}

double widestPlannedDiameter(const ShotConditions& shot) {
  return std::min(shot.width, shot.height) * shot.pixelSize / 2;
}

double smallestDetectableDiameter(const BuriedFlaw& flaw, const ShotConditions& shot,
                                  std::span<const Bin> bins, const Progress& progress) {
  struct Trial {
    double diameter = 0;
    double logMargin = 0;
  };
  const auto tried = [&](double diameter) {
    progress(0);
    const double margin = visibilityOf({flaw, diameter / 2}, shot, bins).margin;
    return Trial{diameter, std::log(std::max(margin, 1e-9))};
  };
  const auto allowed = [&](double diameter) {
    return std::clamp(diameter, shot.pixelSize, widestPlannedDiameter(shot));
  };
  Trial missed = tried(allowed(2 * flaw.depth));
  Trial called = missed;
  while (called.logMargin < 0) {
    if (called.diameter == widestPlannedDiameter(shot)) {
      return noValue;
    }
    missed = std::exchange(called, tried(allowed(2.5 * called.diameter)));
  }
  while (missed.logMargin >= 0) {
    if (missed.diameter == shot.pixelSize) {
      return shot.pixelSize;
    }
    called = std::exchange(missed, tried(allowed(missed.diameter / 2.5)));
  }
  // The margin is nearly a power of the diameter, so false position in the logarithms needs few solutions.
  const auto between = [&] {
    return missed.diameter * std::pow(called.diameter / missed.diameter,
                                      missed.logMargin / (missed.logMargin - called.logMargin));
  };
  for (int pass = 0; pass < 8 && std::min(called.logMargin, -missed.logMargin) > 0.02; ++pass) {
    const Trial next = tried(between());
    (next.logMargin < 0 ? missed : called) = next;
  }
  return between();
}

}  // namespace heatwake
