#include "heatwake/filters/characterise/observation.h"

#include <algorithm>

#include <Eigen/Cholesky>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/periods.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/core/support/products.h"
#include "heatwake/filters/calibrate/local_paint.h"
#include "heatwake/filters/calibrate/structure/zones.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/size/patch.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// Of a 2-D quadratic.
constexpr int trendTerms = 6;

int binsWorthFitting(const Shot& shot, const Patch& patch, const Indication& indication, double onset) {
  const std::vector<Bin>& bins = shot.contrast.bins;
  const std::vector<double> core = meanCurve(cropped(shot.contrast, patch.window), patch.core);
  const std::vector<double> sound = meanCurve(cropped(shot.reference, patch.window), patch.core);
  const auto first =
      core.begin() +
      (std::ranges::lower_bound(bins.begin(), bins.end() - 1, onset, {}, &Bin::time) - bins.begin());
  const auto peak = indication.polarity == Polarity::hot ? std::max_element(first, core.end())
                                                         : std::min_element(first, core.end());
  // A flaw hides the structure behind it, which the model does not know of.
  const double even = std::max(evenUntil(indication.outline, shot.part), leastOnsetsFollowed * onset);
  const double until = std::min(peakTimesFollowed * bins[peak - core.begin()].time, even);
  int count = 0;
  // A ratio to a faded reference is noise. Paint inflates the first bin, so the peak's counts too.
  const double faintest = std::min(0.01 * sound[0], 0.1 * sound[peak - core.begin()]);
  while (count < std::ssize(bins) &&
         ((count < 2 * periodCount && (count < periodCount / 2 || bins[count].time <= even)) ||
          bins[count].time <= until) &&
         (count == 0 || sound[count] > faintest)) {
    ++count;
  }
  return count;
}

/// Half-way between even steps in log time, which keep the first periods short, and equal numbers of bins.
void formPeriods(Observation& seen) {
  const auto& bins = seen.bins;
  const double span = std::log(bins.back().time / bins.front().time);
  int lastSlot = -1;
  for (std::size_t bin = 0; bin < bins.size(); ++bin) {
    const double position = (std::log(bins[bin].time / bins.front().time) / span +
                             static_cast<double>(bin) / (bins.size() - 1.0)) /
                            2;
    const int slot = std::min(static_cast<int>(position * periodCount), periodCount - 1);
    seen.periods += slot > lastSlot ? 1 : 0;
    lastSlot = slot;
    seen.periodOfBin.push_back(seen.periods - 1);
  }
}

void gatherSamples(Observation& seen, const Shot& shot, const Patch& patch, const Mask& wanted) {
  const SampleGrid& grid = seen.grid;
  PeriodCurves contrast = PeriodCurves::Zero(periodCount, grid.count());
  PeriodCurves reference = contrast;
  const int width = grid.columns * grid.block;
  parallelFor(grid.rows, [&](int row) {
    // Each column of pixels is summed over the sample's height and a period's bins first.
    Eigen::ArrayXXf ofContrast = Eigen::ArrayXXf::Zero(width, periodCount);
    Eigen::ArrayXXf ofReference = ofContrast;
    for (int y = row * grid.block; y < (row + 1) * grid.block; ++y) {
      const auto lineOf = [&](const Stack& stack, int bin) {
        return Eigen::ArrayXf::Map(&stack.frame(bin)[(grid.y + y) * stack.width + grid.x], width);
      };
      for (int bin = 0; bin < std::ssize(seen.bins); ++bin) {
        const auto weight = static_cast<float>(seen.bins[bin].weight);
        ofContrast.col(seen.periodOfBin[bin]) += weight * lineOf(shot.contrast, bin);
        ofReference.col(seen.periodOfBin[bin]) += weight * lineOf(shot.reference, bin);
      }
      for (int x = 0; x < width; ++x) {
        if (wanted(x, y) == 0 || patch.foreign(x, y) != 0) {
          ofContrast.row(x) = noPixel;
        }
      }
    }
    for (int x = 0; x < width; ++x) {
      contrast.col(row * grid.columns + x / grid.block) += ofContrast.row(x).matrix();
      reference.col(row * grid.columns + x / grid.block) += ofReference.row(x).matrix();
    }
  });
  seen.logRatios = (contrast.array() / reference.array()).log1p();
  seen.logRatios.bottomRows(periodCount - seen.periods).setZero();
  seen.valid = seen.logRatios.array().isFinite().colwise().all().transpose().cast<float>();
  seen.logRatios = seen.logRatios.array().isFinite().select(seen.logRatios, 0);
  seen.neighbours = PeriodCurves::Zero(periodCount, grid.count());
}

/// A mark is no part of the flaw, nor of the sound part's clutter.
Mask withoutMarks(Mask wanted, const Indications& all, Window window) {
  std::vector<Polygon> marks;
  for (const Indication& other : all) {
    if (isFlagged(other, "surface-mark")) {
      marks.push_back(shifted(other.outline, -window.x, -window.y));
    }
  }
  if (!marks.empty()) {
    const Mask marked = dilated(rasterise(marks, window.width, window.height), markFringe);
    std::ranges::transform(wanted.pixels, marked.pixels, wanted.pixels.begin(), std::greater());
  }
  return wanted;
}

/// Of the log rise in the bins. That is far from linear in the paint's thickness, so each of several
/// thicknesses adds a shape of its own.
Eigen::MatrixXd paintCovarianceOf(const SoundPart& part) {
  Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(std::ssize(part.bins), std::ssize(part.bins));
  double variance = 0;
  for (const double factor : {0.7, 0.85, 1.15, 1.3}) {
    const Eigen::VectorXd patch = paintPatchOf(part, factor);
    covariance += patch * patch.transpose();
    variance += std::pow(std::log(factor), 2);
  }
  return paintUnevenness * paintUnevenness / variance * covariance;
}

Whitening whiteningOf(const Observation& seen, const SoundPart& part, bool coldKnown) {
  std::vector<int> starts;
  for (int period = 0; period <= seen.periods; ++period) {
    starts.push_back(
        static_cast<int>(std::ranges::lower_bound(seen.periodOfBin, period) - seen.periodOfBin.begin()));
  }
  const Eigen::MatrixXd shares = sharesInPeriods(part.bins, part.curve, starts);
  const Eigen::MatrixXd ofPaint = shares * paintCovarianceOf(part) * shares.transpose();
  std::vector<Eigen::MatrixXd> covariances;
  for (std::size_t level = 0; level < seen.pyramid.levels().size(); ++level) {
    Eigen::MatrixXd& own = covariances.emplace_back(shares * part.clutter.ofDetail(seen.grid.block << level) *
                                                    shares.transpose() / std::pow(seen.grid.block, 2));
    // A level's details are scaled so that white noise has the same variance in all.
    own += std::pow(4, level) * ofPaint;

    own.diagonal().array() += covarianceLoading * own.ldlt().vectorD().cwiseAbs().minCoeff() +
                              leastSampleScatter * leastSampleScatter;
  }
  // Each pixel has a gain of its own, and without cold frames a zero of its own too.
  Eigen::MatrixXd free = Eigen::MatrixXd::Ones(seen.periods, coldKnown ? 1 : 2);
  if (!coldKnown) {
    free.col(1) = shares * Eigen::VectorXd::Map(part.curve.data(), shares.cols()).cwiseInverse();
  }
  return {std::move(covariances), std::move(free)};
}

/// The share of the frame's shorter side over which heat spreads by the last bin; 0 if that is not known.
double spreadOverFrame(const Observation& seen, const Shot& shot) {
  return shot.pixelSize && shot.sound.excitation.kind != ExcitationKind::periodic
             ? std::sqrt(greatestLateralDiffusivity(shot.sound.medium) * seen.bins.back().time) /
                   (*shot.pixelSize * std::min(seen.frameWidth, seen.frameHeight))
             : 0;
}

void setTrends(Observation& seen, const Shot& shot) {
  seen.trends.resize(seen.grid.count(), trendTerms);
  for (int sample = 0; sample < seen.grid.count(); ++sample) {
    const int row = sample / seen.grid.columns;
    const float x = sample % seen.grid.columns - seen.grid.columns / 2.0F;
    const float y = row - seen.grid.rows / 2.0F;
    seen.trends.row(sample) << 1, x, y, x * x, x * y, y * y;
    seen.trends.row(sample) *= seen.valid[sample];
  }
  // The reference absorbs a halo that spreads over much of the frame. Only then, and in a large window, is
  // its error curved.
  const int pixels = seen.grid.count() * seen.grid.block * seen.grid.block;
  if (spreadOverFrame(seen, shot) < curvedTrendSpread || 4 * pixels < seen.frameWidth * seen.frameHeight) {
    seen.trends.rightCols(3).setZero();
  }
  for (int term = 0; term < trendTerms; ++term) {
    for (int earlier = 0; earlier < term; ++earlier) {
      seen.trends.col(term) -= seen.trends.col(earlier).dot(seen.trends.col(term)) * seen.trends.col(earlier);
    }
    seen.trends.col(term).normalize();
  }
  // The pyramid drops the mean by itself.
  seen.trends = seen.trends.middleCols(1, seen.trends.col(3).isZero() ? 2 : trendTerms - 1).eval();
}

}  // namespace

PeriodCurves Observation::logRatiosOf(const PeriodCurves& contrast) const {
  return (1 + contrast.array() + neighbours.array()).max(1e-3F).log();
}

Eigen::MatrixXf Observation::detailsOf(Eigen::MatrixXf curves) const {
  curves -= productOf(productOf(curves, trends), trends.transpose());
  return pyramid.details(std::move(curves));
}

Eigen::MatrixXcd Observation::periodWeights(const ResponseContour& contour, double delay) const {
  Eigen::MatrixXcd sums = Eigen::MatrixXcd::Zero(std::ssize(contour.nodes()), periodCount);
  for (std::size_t bin = 0; bin < bins.size(); ++bin) {
    const auto shares = contour.weightsAt(bins[bin].time - delay);
    sums.col(periodOfBin[bin]) +=
        bins[bin].weight * Eigen::Map<const Eigen::VectorXcd>(shares.data(), sums.rows());
  }
  return sums;
}

std::vector<double> Observation::binTimes() const {
  std::vector<double> times(bins.size());
  std::ranges::transform(bins, times.begin(), &Bin::time);
  return times;
}

std::vector<double> Observation::periodTimes() const {
  std::vector<double> times(periods);
  std::vector<double> shares(periods);
  for (std::size_t bin = 0; bin < bins.size(); ++bin) {
    times[periodOfBin[bin]] += bins[bin].weight * bins[bin].time;
    shares[periodOfBin[bin]] += bins[bin].weight;
  }
  std::ranges::transform(times, shares, times.begin(), std::divides());
  return times;
}

std::optional<Observation> observe(const Indications& all, std::size_t index, const Shot& shot,
                                   double onset) {
  const double margin = 6 + 0.4 * all[index].diameter();
  const Patch patch = patchAround(all, index, shot.contrast, margin);
  const Window& window = patch.window;
  const int block = static_cast<int>(std::ceil(std::sqrt(window.width * window.height / mostSamples)));
  Observation seen{.grid = {window.x, window.y, block, window.width / block, window.height / block},
                   .frameWidth = shot.contrast.width,
                   .frameHeight = shot.contrast.height,
                   .outline = all[index].outline};
  seen.bins.assign(shot.contrast.bins.begin(),
                   shot.contrast.bins.begin() + binsWorthFitting(shot, patch, all[index], onset));
  if (std::ssize(seen.bins) < std::min(periodCount / 2, shot.contrast.count()) ||
      seen.bins.front().time <= 0) {
    return std::nullopt;
  }
  formPeriods(seen);
  gatherSamples(seen, shot, patch, withoutMarks(dilated(patch.inside, margin), all, window));
  if (seen.valid.sum() < leastSamples || std::min(seen.grid.columns, seen.grid.rows) < 3) {
    return std::nullopt;
  }
  Image valid(seen.grid.columns, seen.grid.rows);
  std::ranges::copy(seen.valid, valid.pixels.begin());
  seen.pyramid = BlockPyramid(std::move(valid));
  seen.weights = seen.ofClutter = whiteningOf(seen, shot.part, shot.coldKnown);
  setTrends(seen, shot);
  return seen;
}

}  // namespace heatwake
