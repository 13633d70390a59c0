#include "heatwake/filters/judge/depth_reach.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>

#include "heatwake/core/data/periods.h"
#include "heatwake/core/heat/plane_contrast.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/judge/thresholds.h"

namespace heatwake {
namespace {

/// The ages of the frames that a faultless recording of this length would have had, evenly in log time.
std::vector<double> agesWithoutLoss(const Timing& timing) {
  constexpr int count = 48;
  std::size_t first = 0;
  while (first + 2 < timing.times.size() &&
         (timing.roles[first] == FrameRole::flash || timing.times[first] <= timing.start)) {
    ++first;
  }
  // Frames may also be missing from the time stamps, so the first is due one usual interval after the start.
  const double interval =
      (timing.times.back() - timing.times.front()) / static_cast<double>(timing.times.size() - 1);
  const bool followsFlash = first > 0 && timing.roles[first - 1] == FrameRole::flash;
  const double due = (followsFlash ? timing.times[first - 1] - timing.start : 0) + interval;
  const double earliest = std::max(std::min(timing.times[first] - timing.start, due), interval / 2);
  std::vector<double> ages(count);
  for (int index = 0; index < count; ++index) {
    ages[index] = earliest * std::pow((timing.times.back() - timing.start) / earliest, index / (count - 1.0));
  }
  return ages;
}

LayeredMedium withTightFlaw(const LayeredMedium& medium, double depth) {
  return withResistance(medium, depth, tightResistance * resistanceAbove(medium, depth));
}

/// The covariance between the periods, with each pixel's gain left free.
Eigen::LDLT<Eigen::MatrixXd> factorsInPeriods(Eigen::MatrixXd ofBins, const Eigen::MatrixXd& shares) {
  ofBins = shares * ofBins * shares.transpose();
  ofBins.diagonal().array() += leastScatter * leastScatter;
  ofBins.array() += 1;
  return ofBins.ldlt();
}

double rangeOf(std::span<const double> values) {
  const auto [least, most] = std::ranges::minmax(values);
  return most - least;
}

}  // namespace

DepthReach::DepthReach(const Shot& shot)
    : table_(tabulateContrast(withoutCore(shot.sound.medium), shot.sound.excitation, shot.contrast.bins, {},
                              shot.sound.coupling)) {
  const SoundPart& part = shot.part;
  const Eigen::MatrixXd shares = sharesInPeriods(part.bins, part.curve, periodStartsOf(part.bins));
  // The coarse levels have too few blocks to show the noise, so it is added. It is also in the first
  // frames, by which each pixel is divided.
  Eigen::MatrixXd covariance = part.clutter.ofMean(widePixels) + 3 * part.clutter.levels.front() / widePixels;
  covariance.diagonal().array() +=
      (shot.rounding / Eigen::ArrayXd::Map(part.curve.data(), table_.bins)).square();
  const auto factors = factorsInPeriods(covariance, shares);
  for (int row = 0; row < table_.count(); ++row) {
    const Eigen::VectorXd course =
        (shares * Eigen::VectorXf::Map(&table_.contrasts[row * table_.bins], table_.bins).cast<double>())
            .array()
            .log1p();
    gains_.push_back(course.maxCoeff() - course[0]);
    sigmas_.push_back(gains_.back() / std::sqrt(course.dot(factors.solve(course))));
  }
}

double DepthReach::deepest(Sensitivity sensitivity, double clutter) const {
  const auto excessAt = [&](int row) {
    return gains_[row] - std::max(clutterMargin * usualThreshold * clutter * sigmas_[row],
                                  contrastMargin * sensitivity.leastContrast);
  };
  for (int row = table_.count() - 1; row >= 0; --row) {
    if (excessAt(row) > 0) {
      const int next = std::min(row + 1, table_.count() - 1);
      const double share = next == row ? 0 : excessAt(row) / (excessAt(row) - excessAt(next));
      return std::min(std::lerp(table_.depths[row], table_.depths[next], std::isfinite(share) ? share : 0),
                      sensitivity.deepest);
    }
  }
  return 0;
}

double scoreOfTightFlaw(const Shot& shot, double depth) {
  const SoundPart& part = shot.part;
  std::vector<double> times(part.bins.size());
  std::ranges::transform(part.bins, times.begin(), &Bin::time);
  const std::vector<double> contrast =
      PlaneContrast(shot.sound.medium, shot.sound.excitation, shot.sound.coupling, times)
          .relativeTo(withTightFlaw(shot.sound.medium, depth), depth);
  const Eigen::MatrixXd shares = sharesInPeriods(part.bins, part.curve, periodStartsOf(part.bins));
  const Eigen::VectorXd course = shares * Eigen::VectorXd::Map(contrast.data(), shares.cols());
  // As much of the noise as DepthReach counts.
  return std::sqrt(
      course.dot(factorsInPeriods(4 * part.clutter.levels.front() / widePixels, shares).solve(course)));
}

std::optional<DepthRange> depthsHiddenByLostFrames(const Shot& shot, const Timing& timing, double deepest) {
  if (timing.times.size() < 2 || !(deepest > 0)) {
    return std::nullopt;
  }
  const LayeredMedium& medium = shot.sound.medium;
  std::vector<double> times = agesWithoutLoss(timing);
  const double top = std::max(2 * diffusionDepth(medium, times.front()), leastHiddenShare * deepest);
  std::ranges::transform(shot.contrast.bins, std::back_inserter(times), &Bin::time);
  const PlaneContrast plane(medium, shot.sound.excitation, shot.sound.coupling, times);
  constexpr double step = 1.08;
  std::optional<DepthRange> hidden;
  for (int index = 0; top * std::pow(step, index) < leastCoveredShare * deepest; ++index) {
    const double depth = top * std::pow(step, index);
    const std::vector<double> course = plane.relativeTo(withTightFlaw(medium, depth), depth);
    if (rangeOf(std::span(course).last(shot.contrast.bins.size())) < leastShareCaught * rangeOf(course)) {
      hidden = {hidden ? hidden->top : depth / step, depth * step};
    }
  }
  return hidden;
}

}  // namespace heatwake
