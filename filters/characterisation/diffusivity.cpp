#include "heatwake/filters/characterisation/diffusivity.h"

#include <cmath>

#include <Eigen/Cholesky>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/setup/properties.h"
#include "heatwake/filters/support/least_squares.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

/// A value that is less sure than this is not determined.
constexpr double widestDiffusivitySigma = 0.12;

/// The median of thousands of pixels has hardly any noise. What limits it is smooth: the camera's
/// non-linearity, heating that spreads, and the `halo` of flaws, which reaches all of a small part. This
/// turns departures in its logarithm into residuals.
Eigen::MatrixXd whiteningOf(const std::vector<double>& times, const std::vector<double>& halo,
                            const KnownShot& known) {
  const double smooth = known.coldKnown ? 0.007 : 0.03;
  constexpr double rough = 0.002;
  const auto count = std::ssize(times);
  // Heat that has spread from the flaws into the reference no longer shows as contrast. All of it has,
  // once the diffusion length is a sixth of the frame.
  std::vector<double> spread(halo.size());
  double most = 0;
  for (Index bin = 0; bin < count; ++bin) {
    most = std::max(most, std::abs(halo[bin]));
    spread[bin] = most * std::min(36 * known.crossingRate * times[bin], 1.0);
  }
  Eigen::MatrixXd covariance(count, count);
  for (Index a = 0; a < count; ++a) {
    for (Index b = 0; b < count; ++b) {
      const double apart = std::log(times[a] / times[b]);
      // The last term frees the amplitude.
      covariance(a, b) = (a == b ? rough * rough : 0) + smooth * smooth * std::exp(-apart * apart / 2) +
                         halo[a] * halo[b] + spread[a] * spread[b] * std::exp(-apart * apart / 2) + 1e4;
    }
  }
  return covariance.llt().matrixL().solve(Eigen::MatrixXd::Identity(count, count));
}

/// How the sound area cools, to be set against one part or another.
class Cooling {
 public:
  /// Until the rise has fallen to the share `faintest` of its first value.
  Cooling(const ContrastShot& shot, const KnownShot& known, double faintest)
      : known_(known), curve_(medianCurve(shot.reference)) {
    std::vector<double> halo;
    for (std::size_t bin = 0; bin < curve_.size() && curve_[bin] > faintest * curve_.front(); ++bin) {
      times_.push_back(shot.reference.bins[bin].time);
      halo.push_back(mean(sampleOf(shot.contrast.frame(static_cast<int>(bin)), 5000)) / curve_[bin]);
    }
    whitening_ = whiteningOf(times_, halo, known);
  }

  const std::vector<double>& times() const { return times_; }

  /// If the heating began later than was thought by `delay`.
  VectorXd residuals(const LayeredMedium& medium, double delay) const {
    delay = std::min(delay, times_.front() / 2);
    VectorXd departures(std::ssize(times_));
    for (Index bin = 0; bin < departures.size(); ++bin) {
      departures[bin] = std::log(
          curve_[bin] / std::max(surfaceRise(medium, known_.excitation, times_[bin] - delay), 1e-300));
    }
    return whitening_ * (departures.array() - departures.mean()).matrix();
  }

 private:
  const KnownShot& known_;
  std::vector<double> curve_;
  std::vector<double> times_;
  Eigen::MatrixXd whitening_;
};

}  // namespace

Specimen withDiffusivity(Specimen specimen, double diffusivity) {
  specimen.layers.resize(std::max<std::size_t>(specimen.layers.size(), 1));
  auto& material = specimen.layers.front().material;
  material = material.value_or(Material{.heatCapacity = typicalHeatCapacity, .diffusivityOnly = true});
  material->conductivity = diffusivity * material->heatCapacity;
  return specimen;
}

MeasuredDiffusivity diffusivityOfSoundArea(const ContrastShot& shot, const Specimen& specimen,
                                           const KnownShot& known) {
  const Cooling cooling(shot, known, 0.01);
  const std::vector<double>& times = cooling.times();
  const auto count = std::ssize(times);
  const bool capacityKnown =
      specimen.layers.front().material && !specimen.layers.front().material->diffusivityOnly;

  // The logarithms of the diffusivity and of the loss over the stated, and the start in its standard
  // deviations.
  const auto residuals = [&](const VectorXd& values) -> VectorXd {
    LayeredMedium medium = *mediumOf(withDiffusivity(specimen, std::exp(values[0])));
    medium.frontLoss = medium.backLoss = specimen.surfaceLoss * std::exp(values[1]);
    VectorXd all(count + 2);
    all << cooling.residuals(medium, values[2] * known.startSigma), values[1] / (capacityKnown ? 0.5 : 0.7),
        values[2];
    return all;
  };
  MeasuredDiffusivity unseen{
      .reason = "The sound area's cooling does not show the back of the top layer clearly enough."};
  if (count < 8) {
    return unseen;
  }
  // The heat must cross the layer while the camera watches.
  const double square = std::pow(*specimen.layers.front().thickness, 2);
  const double slowest = std::log(0.08 * square / times.back());
  const double fastest = std::log(0.3 * square / times.front());
  VectorXd start = Eigen::Vector3d(slowest, 0, 0);
  double least = std::numeric_limits<double>::infinity();
  for (int step = 0; slowest + 0.5 * step < fastest; ++step) {
    const VectorXd trial = Eigen::Vector3d(slowest + 0.5 * step, 0, 0);
    if (const double cost = residuals(trial).squaredNorm(); cost < least) {
      least = cost;
      start = trial;
    }
  }
  const SquaresSolution fit = minimiseSquares({.residuals = residuals, .leastGain = 0.02}, start);
  // Few of the residuals speak of the curve's broad shape, so any excess is laid on those.
  const double misfit =
      std::sqrt(1 + std::max(fit.residuals.squaredNorm() - static_cast<double>(count), 0.0) / 6);
  const double logSigma = misfit * fit.sigmaOf(0);
  if (fit.values[0] < slowest || fit.values[0] > fastest || !(fit.sigmaOf(0) < widestDiffusivitySigma)) {
    return unseen;
  }
  if (logSigma > widestDiffusivitySigma) {
    return {.reason = "The sound area cools unlike the stated layers, whatever the diffusivity."};
  }
  return {std::exp(fit.values[0]), logSigma};
}

std::optional<Slab> unstatedCoat(const ContrastShot& shot, const Material& paint, const KnownShot& known) {
  // Paint is at first hundreds of times as warm as the metal will be.
  const Cooling cooling(shot, known, 1e-3);
  const Slab& top = known.medium.slabs.front();
  // On a part that is not far more effusive, paint only passes for more of the part.
  if (cooling.times().size() < 8 || !known.conductivityKnown ||
      top.conductivity * top.heatCapacity < 16 * paint.conductivity * paint.heatCapacity) {
    return std::nullopt;
  }
  // The start was fitted to a bare part, so it may be out by much of the first frame's age.
  const double first = cooling.times().front();
  const double startSigma = std::max(known.startSigma, first / 2);
  // The start in its standard deviations, and the logarithms of the part's and the coat's conductivity over
  // those expected, and of the coat's thickness.
  const auto coatOf = [&](const VectorXd& values) {
    return Slab{std::exp(values[3]), paint.conductivity * std::exp(values[2]), paint.heatCapacity};
  };
  const auto residuals = [&](const VectorXd& values) -> VectorXd {
    const bool coated = values.size() > 2;
    LayeredMedium medium = known.medium;
    medium.slabs.front().conductivity *= std::exp(values[1]);
    if (coated) {
      medium.slabs.insert(medium.slabs.begin(), coatOf(values));
    }
    VectorXd all(std::ssize(cooling.times()) + 3);
    all << cooling.residuals(medium, values[0] * startSigma), values[0], values[1] / 0.3,
        coated ? values[2] / 0.3 : 0;
    return all;
  };
  const auto fitFrom = [&](const VectorXd& start) {
    return minimiseSquares({.residuals = residuals, .leastGain = 0.02}, start);
  };
  // A coat must remove nearly all of a misfit that is far beyond chance.
  double toBeat = fitFrom(Eigen::Vector2d(0, 0)).residuals.squaredNorm() / 10;
  if (toBeat < 10) {
    return std::nullopt;
  }
  std::optional<Slab> best;
  for (const double crossing : {first / 2, first, 2 * first, 4 * first, 8 * first}) {
    const SquaresSolution fit =
        fitFrom(Eigen::Vector4d(0, 0, 0, std::log(paint.diffusivity() * crossing) / 2));
    if (fit.residuals.squaredNorm() < toBeat) {
      toBeat = fit.residuals.squaredNorm();
      best = coatOf(fit.values);
    }
  }
  return best;
}

}  // namespace heatwake
