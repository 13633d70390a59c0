#include "heatwake/filters/calibrate/curve_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Eigen/Cholesky>

#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/calibrate/thresholds.h"
#include "heatwake/filters/support/least_squares.h"

namespace heatwake {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The places of the parameters. Each layer's diffusivity, thickness and heat capacity follow them.
namespace parameter {
enum : Index { dose, offset, start, loss, tail, glow, glowBuildUp, glowTime, bend, drift };
enum : Index { absorptionDepth = drift + 1, paintThickness, paintConductivity, creep, layers };
constexpr Index diffusivity(std::size_t layer) { return layers + 3 * static_cast<Index>(layer); }
constexpr Index thickness(std::size_t layer) { return diffusivity(layer) + 1; }
constexpr Index capacity(std::size_t layer) { return diffusivity(layer) + 2; }
}  // namespace parameter

bool isLamp(const PartPrior& prior) { return prior.excitation.kind != ExcitationKind::flash; }

bool mayBeTranslucent(const PartPrior& prior) {
  return prior.medium.slabs.front().conductivity < mostTranslucentConductivity;
}

double longestTimeOf(const SoundCurve& curve, const PartPrior& prior) {
  return curve.bins.back().time * (std::isnan(prior.startSigma) ? 3 : 1.2);
}

VectorXd priorWeights(Index count, const CurveFreedom& freedom, const PartPrior& prior) {
  VectorXd weights = VectorXd::Ones(count);
  weights[parameter::dose] = weights[parameter::offset] = liftedWeight / 10;
  if (std::isnan(prior.startSigma)) {
    weights[parameter::start] = liftedWeight;
  }
  if (freedom.anyDiffusivity) {
    weights[parameter::diffusivity(*freedom.anyDiffusivity)] = liftedWeight;
  }
  if (freedom.anyThickness) {
    weights[parameter::thickness(*freedom.anyThickness)] = liftedWeight;
  }
  if (freedom.backWall) {
    weights[parameter::thickness(prior.medium.slabs.size() - 1)] = liftedWeight;
  }
  return weights;
}

}  // namespace

CurveFitter::CurveFitter(const SoundCurve& curve, const PartPrior& prior)
    : curve_(curve),
      prior_(prior),
      curves_(prior.excitation, curve.bins, longestTimeOf(curve, prior)),
      level_(curve.values.cwiseAbs()) {
  if (!prior.coldKnown) {
    level_ += level_.mean() / 4;
  }
  setWhitening(leastRoughness);
}

void CurveFitter::setWhitening(double roughness) {
  // Regions differ by the part's unevenness and by the halos of flaws. Their middle is about twice as sure.
  MatrixXd covariance = curve_.regions * curve_.regions.transpose() / (4.0 * (curve_.regions.cols() + 1));

  const double wander = std::hypot(prior_.noise / noiseOverWander, prior_.rounding / 2);
  for (Index a = 0; a < level_.size(); ++a) {
    for (Index b = 0; b < level_.size(); ++b) {
      const double apart = std::log(curve_.bins[a].time / curve_.bins[b].time);
      covariance(a, b) += level_[a] * level_[b] * smoothError * smoothError * std::exp(-apart * apart / 2);
    }
    covariance(a, a) += std::pow(roughness * level_[a], 2) + wander * wander + 1e-30;
  }
  whitening_ = covariance.llt().matrixL().solve(MatrixXd::Identity(level_.size(), level_.size()));
}

void CurveFitter::reweight(const CurveFit& fit) {
  const ArrayXd signal = curves_.signalOf(fit.model);
  level_ = (signal - fit.model.distortion.offset).abs();
  const ArrayXd shares = (curve_.values.array() - signal) / (level_ + prior_.noise + 1e-30);
  const Index count = shares.size() - 2;
  const ArrayXd bends = shares.head(count) - 2 * shares.segment(1, count) + shares.tail(count);
  setWhitening(std::fmax(leastRoughness, robustSigma({bends.begin(), bends.end()}) / std::sqrt(6.0)));
}

SoundModel CurveFitter::modelOf(const VectorXd& values, const CurveFreedom& freedom) const {
  using namespace parameter;
  const double first = curve_.bins.front().time;
  const double last = curve_.bins.back().time;
  SoundModel model{.medium = prior_.medium, .dose = std::exp(liftedStep * values[dose])};
  for (std::size_t layer = 0; layer < model.medium.slabs.size(); ++layer) {
    Slab& slab = model.medium.slabs[layer];
    const bool isOpen = std::isinf(slab.thickness);
    slab.thickness = isOpen && freedom.backWall ? std::sqrt(slab.diffusivity() * last) : slab.thickness;
    slab.thickness *=
        std::exp(values[thickness(layer)] *
                 (isOpen || freedom.anyThickness == layer ? liftedStep : prior_.thicknessSigmas[layer]));
    slab.conductivity *=
        std::exp(values[diffusivity(layer)] *
                 (freedom.anyDiffusivity == layer ? liftedStep : prior_.diffusivitySigmas[layer]));
    // The top layer's effusivity passes for the dose.
    const double denser = layer == 0 ? 1 : std::exp(capacitySigma * values[capacity(layer)]);
    slab.heatCapacity *= denser;
    slab.conductivity *= denser;
  }
  model.medium.frontLoss *= std::exp(lossSigma * values[loss]);
  model.medium.backLoss *= std::exp(lossSigma * values[loss]);
  // The first frame's age stays positive.
  const double ageSigma = std::isnan(prior_.startSigma) ? liftedStep : prior_.startSigma / first;
  model.delay = first - std::min(first * std::exp(ageSigma * values[start]), 2 * last);
  model.distortion.offset = prior_.coldKnown ? 0 : values[offset] * curve_.values.cwiseAbs().mean() / 10;
  if (freedom.paint) {
    model.coupling.paint = prior_.paint;
    model.coupling.paint.thickness = paintCoat.at(values[paintThickness]);
    model.coupling.paint.conductivity *= std::exp(paintConductivitySigma * values[paintConductivity]);
  }
  if (!freedom.distortions) {
    return model;
  }

  model.coupling.tail = (isLamp(prior_) ? lampTail : flashTail).at(values[tail]);
  if (!freedom.paint && mayBeTranslucent(prior_)) {
    const Slab& top = model.medium.slabs.front();
    model.coupling.absorptionDepth = std::min(top.thickness, std::sqrt(top.diffusivity() * last)) *
                                     absorptionShare.at(values[absorptionDepth]);
  }
  const LogNormal& cooling = isLamp(prior_) ? lampGlowTime : flashGlowTime;
  const double lit = std::min(prior_.excitation.duration.value_or(last), cooling.median);
  const double halfSpace = isLamp(prior_) ? 2 * std::sqrt(lit) : 1 / std::sqrt(cooling.median);
  const double usualGlow =
      glowSigma * model.dose * halfSpace / (plasticEffusivity * std::sqrt(std::numbers::pi));
  model.creep = creepSigma * values[creep];
  Distortion& distortion = model.distortion;
  // A glow only adds. This is a soft form of the parameter's positive part.
  distortion.glow = usualGlow * (values[glow] + std::hypot(values[glow], 0.1)) / 2;
  distortion.glowBuildUp = usualGlow * values[glowBuildUp];
  distortion.glowTime = cooling.at(values[glowTime]);
  distortion.bend = prior_.isRadiance ? countsBend.at(values[bend]) / curve_.values.maxCoeff()
                                      : temperatureBend.at(values[bend]);
  distortion.drift = driftSigma * prior_.noise * values[drift];
  return model;
}

VectorXd CurveFitter::residualsOf(const VectorXd& values, const CurveFreedom& freedom) {
  VectorXd all(level_.size() + values.size());
  all << whitening_.triangularView<Eigen::Lower>() *
             (curves_.signalOf(modelOf(values, freedom)).matrix() - curve_.values),
      priorWeights(values.size(), freedom, prior_).cwiseProduct(values);
  return all.allFinite() ? all : VectorXd::Constant(all.size(), 1e30);
}

/// Sets the dose, and the offset if that is free, by linear least squares.
void CurveFitter::matchLevel(VectorXd& values, const CurveFreedom& freedom) {
  const ArrayXd weights = (level_ + prior_.noise + 1e-30).square().inverse();
  const ArrayXd rise = curves_.riseOf(modelOf(values, freedom));
  const auto meanOf = [&](const ArrayXd& series) { return (weights * series).sum() / weights.sum(); };
  const ArrayXd centred = rise - (prior_.coldKnown ? 0 : meanOf(rise));
  const double dose = std::fmax(meanOf(centred * curve_.values.array()) / meanOf(centred.square()), 1e-30);
  values[parameter::dose] = std::log(dose) / liftedStep;
  values[parameter::offset] =
      prior_.coldKnown ? 0
                       : 10 * meanOf(curve_.values.array() - dose * rise) / curve_.values.cwiseAbs().mean();
}

/// The best point of a coarse search along the parameters that have no narrow prior.
VectorXd CurveFitter::searched(VectorXd best, const CurveFreedom& freedom, bool seekStart) {
  const std::size_t layers = prior_.medium.slabs.size();
  const auto costOf = [&](VectorXd& values) {
    matchLevel(values, freedom);
    // Whitening would punish the small, smooth misfit that any start has.
    const ArrayXd misses = curves_.signalOf(modelOf(values, freedom)) - curve_.values.array();
    return std::fmin((misses / (level_ + prior_.noise + 1e-30)).square().sum(), 1e30);
  };
  const auto search = [&](Index place, double from, double to, double step) {
    double least = std::numeric_limits<double>::infinity();
    VectorXd trial = best;
    for (int index = 0; from + index * step <= to; ++index) {
      trial[place] = from + index * step;
      if (const double cost = costOf(trial); cost < least) {
        least = cost;
        best = trial;
      }
    }
  };
  for (int pass = 0; pass < 2; ++pass) {
    if (seekStart) {
      search(parameter::start, -5, 18, 1);
    }
    if (freedom.paint) {
      search(parameter::paintThickness, -2, 2.5, 0.125);
    }
    if (freedom.anyDiffusivity) {
      const double reach = prior_.materialKnown ? 14 : 26;
      search(parameter::diffusivity(*freedom.anyDiffusivity), -reach, reach, 1);
    }
    if (freedom.backWall) {
      search(parameter::thickness(layers - 1), -10, 4, 0.5);
    }
  }
  return best;
}

/// The same layers, in the new units of their parameters.
std::vector<VectorXd> CurveFitter::startsFrom(const CurveFit& earlier, const CurveFreedom& freedom) {
  const std::size_t layers = prior_.medium.slabs.size();
  VectorXd best = earlier.values;
  for (std::size_t layer = 0; layer < layers; ++layer) {
    const Slab& stated = prior_.medium.slabs[layer];
    const Slab& fitted = earlier.model.medium.slabs[layer];
    double faster = std::log(fitted.diffusivity() / stated.diffusivity());
    if (freedom.anyThickness == layer) {
      best[parameter::thickness(layer)] = -faster / 2 / liftedStep;
      faster = 0;
    }
    best[parameter::diffusivity(layer)] =
        faster / (freedom.anyDiffusivity == layer ? liftedStep : prior_.diffusivitySigmas[layer]);
  }
  std::vector<VectorXd> starts = {best};
  // A diffusivity that the curve left open may have wandered too far for its prior to pull it back.
  if (const auto lifted = earlier.freedom.anyDiffusivity;
      lifted && !freedom.anyThickness && std::abs(best[parameter::diffusivity(*lifted)]) > 3) {
    VectorXd& usual = starts.emplace_back(best);
    usual[parameter::diffusivity(*lifted)] = 0;
    matchLevel(usual, freedom);
  }
  return starts;
}

std::vector<VectorXd> CurveFitter::startsFor(const CurveFreedom& freedom, const CurveFit* earlier) {
  const std::size_t layers = prior_.medium.slabs.size();
  VectorXd before = earlier == nullptr ? VectorXd::Zero(parameter::diffusivity(layers)) : earlier->values;
  std::vector<VectorXd> starts;
  if (earlier != nullptr && earlier->freedom.paint == freedom.paint) {
    starts = startsFrom(*earlier, freedom);
    if (!freedom.anyDiffusivity && !freedom.backWall) {
      return starts;
    }
    before = starts.front();
  }
  VectorXd best = searched(before, freedom, std::isnan(prior_.startSigma) && earlier == nullptr);
  if (starts.empty() || (best - before).tail(3 * layers).cwiseAbs().maxCoeff() > 1) {
    matchLevel(best, freedom);
    starts.push_back(best);
  }
  // Paint and a glow both add to the first frames, so the search above may have taken one for the other.
  if (freedom.paint && earlier == nullptr) {
    for (const double move : {-0.4, -0.8}) {
      matchLevel(starts.emplace_back(best + move * VectorXd::Unit(best.size(), parameter::paintThickness)),
                 freedom);
    }
  }
  // The end of a long pulse puts a kink in the curve, which a fit does not carry past a frame.
  if (earlier == nullptr && prior_.excitation.kind == ExcitationKind::longPulse) {
    for (const double move : {-1, 1}) {
      starts.emplace_back(best + move * VectorXd::Unit(best.size(), parameter::start));
    }
  }
  return starts;
}

CurveFit CurveFitter::descend(VectorXd start, const CurveFreedom& freedom) {
  // The priors of the dose and the offset are centred where the search left them.
  const Index bins = level_.size();
  const Eigen::Vector2d centre = residualsOf(start, freedom).segment<2>(bins);
  const auto residuals = [&](const VectorXd& values) {
    VectorXd all = residualsOf(values, freedom);
    all.segment<2>(bins) -= centre;
    return all;
  };
  const SquaresSolution solution =
      minimiseSquares({residuals}, std::move(start),
                      {.mostSteps = 60, .largestStep = 1, .leastGain = 0.02, .leastGainShare = 2e-3});
  CurveFit fit{freedom, modelOf(solution.values, freedom), solution.values, solution.residuals.squaredNorm()};
  const ArrayXd signal = curves_.signalOf(fit.model);
  // Under uneven paint the sound curve is a blend, and its model may be that of any region.
  const ArrayXd tolerated = prior_.noise + 2 * prior_.rounding +
                            (freedom.paint ? 2.0 : 0.0) * curve_.regions.rowwise().norm().array() /
                                std::sqrt(curve_.regions.cols() + 1.0);
  fit.misfit = (((signal - curve_.values.array()).abs() - tolerated).max(0) /
                ((signal - fit.model.distortion.offset).abs() + tolerated + 1e-30))
                   .maxCoeff();

  fit.priorSigmas =
      solution.values.segment(parameter::loss, parameter::diffusivity(0) - parameter::loss).maxCoeff();

  const double excess = solution.residuals.head(bins).squaredNorm() - static_cast<double>(bins);
  const double inflation = std::sqrt(1 + std::max(excess, 0.0) / shapeFreedom);
  const auto sigmaOf = [&](auto quantity) {
    return inflation * solution.propagatedSigma(
                           [&](const VectorXd& values) { return quantity(modelOf(values, freedom)); }, 1e-3);
  };
  for (std::size_t layer = 0; layer < prior_.medium.slabs.size(); ++layer) {
    fit.diffusivitySigmas.push_back(
        sigmaOf([=](const SoundModel& model) { return std::log(model.medium.slabs[layer].diffusivity()); }));
  }
  fit.startSigma = sigmaOf([](const SoundModel& model) { return model.delay + model.coupling.tail; });
  return fit;
}

// This is a score test: each trial flaw's change of the curve, less what the other parameters can imitate, is
// held against the residuals.
double CurveFitter::reflectorDepthIn(const CurveFit& fit, double wall) {
  constexpr double delta = 1e-4;
  VectorXd residuals = residualsOf(fit.values, fit.freedom);
  MatrixXd jacobian(residuals.size(), fit.values.size());
  for (Index own = 0; own < fit.values.size(); ++own) {
    jacobian.col(own) =
        (residualsOf(fit.values + delta * VectorXd::Unit(fit.values.size(), own), fit.freedom) - residuals) /
        delta;
  }
  residuals.segment<2>(level_.size()).setZero();  // the dose and the offset are free
  const Eigen::LDLT<MatrixXd> normal(jacobian.transpose() * jacobian);
  const ArrayXd signal = curves_.signalOf(fit.model);
  const LayeredMedium& medium = fit.model.medium;
  double best = significantCost + leastReflectorGain * fit.cost;
  double found = noValue;
  for (const double share : reflectorDepths) {
    const double depth = share * std::min(wall, diffusionDepth(medium, curve_.bins.back().time));
    for (const double resistance : reflectorResistances) {
      SoundModel flawed = fit.model;
      flawed.medium = withResistance(medium, depth, resistance * resistanceAbove(medium, depth));
      const ArrayXd change = curves_.signalOf(flawed) - signal;
      VectorXd unlike = VectorXd::Zero(residuals.size());
      unlike.head(level_.size()) = whitening_.triangularView<Eigen::Lower>() * change.matrix();
      unlike -= jacobian * normal.solve(jacobian.transpose() * unlike);
      const double amount = -unlike.dot(residuals) / unlike.squaredNorm();
      const double gain = amount * amount * unlike.squaredNorm();
      if (gain > best && amount * (change / (level_ + prior_.noise)).maxCoeff() > leastWideContrast) {
        best = gain;
        found = depth;
      }
    }
  }
  return found;
}

CurveFit CurveFitter::fit(const CurveFreedom& freedom, const CurveFit* earlier) {
  std::optional<CurveFit> best;
  const auto tryFrom = [&](const VectorXd& start) {
    if (CurveFit own = descend(start, freedom); !best || own.cost < best->cost) {
      best = std::move(own);
    }
  };
  const std::vector<VectorXd> starts = startsFor(freedom, earlier);
  std::ranges::for_each(starts, tryFrom);
  // A glow's decay has no say until there is a glow, so a fit does not find a slow one by itself.
  for (VectorXd start : starts) {
    if (freedom.distortions && earlier == nullptr) {
      start[parameter::glowTime] = 1.5;
      start[parameter::glow] = 0.2;
      tryFrom(start);
    }
  }
  return *std::move(best);
}

}  // namespace heatwake
