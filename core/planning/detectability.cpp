#include "heatwake/core/planning/detectability.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include <Eigen/Cholesky>

#include "heatwake/core/data/periods.h"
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

/// Between the bins, of the logarithm of the mean of so many pixels.
Eigen::MatrixXd covarianceOf(const ShotConditions& shot, std::span<const Bin> bins,
                             std::span<const double> sound, double pixels) {
  const auto count = std::ssize(bins);
  if (shot.measuredCovariance) {
    return Eigen::MatrixXd::Map(shot.measuredCovariance(pixels).pixels.data(), count, count);
  }
  Eigen::MatrixXd covariance(count, count);
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b) {
      // The cold frames' noise is in every bin. Clutter keeps its course over a factor of e in time.
      const double frames = (a == b ? 1 / bins[a].weight : 0) + 1.0 / shot.coldFrames;
      covariance(a, b) =
          frames * std::pow(shot.noise / shot.dose, 2) / (sound[a] * sound[b] * pixels) +
          std::pow(shot.clutter, 2) * std::exp(-std::pow(std::log(bins[a].time / bins[b].time), 2) / 2);
    }
  }
  return covariance;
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
  const auto vectorOf = [](const std::vector<double>& values) -> Eigen::VectorXd {
    return Eigen::VectorXd::Map(values.data(), std::ssize(values));
  };
  const Eigen::MatrixXd shares = sharesInPeriods(bins, rise.sound, periodStartsOf(bins));
  const Eigen::VectorXd periods = shares * vectorOf(times);
  const auto courses =
      flawCoursesOf(shot.medium, shot.excitation, {}, std::span(periods.data(), periods.size()));
  const std::vector<int> pitches = pitchesFor(shot.width, shot.height);

  const double allowance = std::pow(harmlessScatter * shot.sensitivity.leastContrast, 2);
  Visibility best;
  double noiseless = 0;  // the margin that endless heat would give
  for (const int pitch : pitches) {
    const double threshold = matchThresholdFor(shot.sensitivity.falseCalls, pitch, pitches.size(),
                                               courses.size(), 1.0 * shot.width * shot.height);
    const auto relativeUnder = [&](double smoothing) -> Eigen::VectorXd {
      const double blur = std::hypot(shot.blur, pitch * smoothing) * shot.pixelSize;
      return shares * vectorOf(blurredOnAxis(rise, blur)).cwiseQuotient(vectorOf(rise.sound));
    };
    // A flaw at the limit is too faint to be left out of its own surroundings.
    const Eigen::VectorXd contrast =
        relativeUnder(centreSmoothing).array().log1p() - relativeUnder(surroundSmoothing).array().log1p();
    // What a centre and its surroundings share of the noise cancels.
    const double ratio = std::pow(centreSmoothing / surroundSmoothing, 2);
    const double pixels =
        4 * std::numbers::pi * std::pow(pitch * centreSmoothing, 2) / (1 + ratio - 4 * ratio / (1 + ratio));
    Eigen::MatrixXd covariance = shares * covarianceOf(shot, bins, rise.sound, pixels) * shares.transpose();
    covariance.diagonal().array() += leastScatter * leastScatter;
    covariance.array() += 1;  // frees the gain
    for (const FlawCourse& course : courses) {
      if (!suits(course, pitch, pitches, shot.pixelSize)) {
        continue;
      }
      const Eigen::VectorXd expected = vectorOf(course.contrast);
      const auto count = expected.size();
      const Eigen::MatrixXd own = covariance.topLeftCorner(count, count);
      const Eigen::VectorXd filter =
          (own + allowance * Eigen::MatrixXd::Identity(count, count)).ldlt().solve(expected);
      const double change = expected.maxCoeff() - expected[0];
      const double aboveNoise =
          threshold * change * std::sqrt(filter.dot(own * filter)) / filter.dot(expected);
      const double seen = change * std::abs(filter.dot(contrast.head(count))) / filter.dot(expected);
      noiseless = std::max(noiseless, seen / shot.sensitivity.leastContrast);
      if (const double margin = seen / std::max(aboveNoise, shot.sensitivity.leastContrast);
          margin > best.margin) {
        best = {margin, periods[count - 1]};
      }
    }
  }
  constexpr double worthwhileGain = 1.2;
  best.limitedByNoise = noiseless > worthwhileGain * best.margin;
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
