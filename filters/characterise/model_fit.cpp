#include "heatwake/filters/characterise/model_fit.h"

#include <cmath>

#include <Eigen/Cholesky>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/core/support/products.h"
#include "heatwake/filters/characterise/outline_modes.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/support/least_squares.h"

namespace heatwake {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::MatrixXf;
using Eigen::VectorXd;

double squaredSum(const PeriodCurves& curves) { return curves.colwise().squaredNorm().cast<double>().sum(); }

/// The hypothesis once its enlargement and shift have gone into the outline.
Hypothesis withoutMotion(Hypothesis hypothesis) {
  for (const Unknown unknown : {Unknown::logEnlargement, Unknown::shiftX, Unknown::shiftY}) {
    hypothesis.values[unknown] = 0;
  }
  return hypothesis;
}

Polygon rounded(const Polygon& outline) {
  Polygon smooth = outline;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point chord =
        between(outline[(i + outline.size() - 1) % outline.size()], outline[(i + 1) % outline.size()], 0.5);
    smooth[i] = between(outline[i], chord, 0.5);
  }
  return smooth;
}

}  // namespace

/// The normal equations: first for the free unknowns, then for the modes of the outline.
struct ModelFitter::Linearised {
  std::vector<Unknown> unknowns;
  std::optional<OutlineModes> modes;
  MatrixXd normalMatrix;
  VectorXd downhill;
};

Polygon ModelFit::outline() const {
  return stretched(model->outline(hypothesis), 1 / model->stretch(), model->stretch());
}

std::optional<ModelFit> ModelFitter::start(const Polygon& outline, const Hypothesis& hypothesis) const {
  const double stretch = isotropicStretch(shot_.sound.medium, hypothesis.flaw().depth);
  const Polygon even = stretched(outline, stretch, 1 / stretch);
  const int count = std::clamp(static_cast<int>(perimeterOf(even) / (1.2 * seen_.grid.block)), 32, 112);
  return remeshed(evenlySpaced(even, count), stretch, hypothesis);
}

std::optional<ModelFit> ModelFitter::remeshed(Polygon outline, double stretch,
                                              const Hypothesis& hypothesis) const {
  for (int attempt = 0; attempt < 8 && areaOf(outline) > 0; ++attempt) {
    outline = evenlySpaced(attempt == 0 ? outline : rounded(outline), static_cast<int>(outline.size()));
    if (auto model = FlawModel::of(outline, stretch, hypothesis, seen_, shot_)) {
      return evaluate(withoutMotion(hypothesis), std::move(model));
    }
  }
  return std::nullopt;
}

ModelFit ModelFitter::evaluate(const Hypothesis& hypothesis, std::shared_ptr<const FlawModel> model) const {
  ModelFit fit{hypothesis, std::move(model)};
  fit.transforms = fit.model->transformsOf(hypothesis);
  fit.weights = fit.model->weightsOf(hypothesis);
  fit.contrast = fit.model->sampled(fit.model->surfaceContrast(fit.transforms, fit.weights), hypothesis);
  fit.residuals = seen_.whitened(seen_.logRatios - seen_.logRatiosOf(fit.contrast));
  fit.cost = squaredSum(fit.residuals) + hypothesis.penalty() +
             OutlineModes::roughnessOf(fit.model->outline(hypothesis)).squaredNorm();
  return fit;
}

const ModelFitter::Derivatives& ModelFitter::derivativesAt(const ModelFit& fit) const {
  const Hypothesis& hypothesis = fit.hypothesis;
  const std::vector<Unknown> unknowns = hypothesis.freeUnknowns();
  const Polygon outline = fit.outline();
  Derivatives& kept = derivatives_[hypothesis.form];
  const double sharpness = std::hypot(std::exp(hypothesis.values[Unknown::logBlur]), 0.4 * seen_.grid.block);
  const auto hasStayed = [&](Unknown unknown) {
    // The outline shows these.
    const bool isMotion = unknown == Unknown::logEnlargement || unknown >= Unknown::shiftX;
    return isMotion || std::abs(hypothesis.values[unknown] - kept.hypothesis.values[unknown]) <
                           keptDerivativeStep * hypothesis.priors[unknown].largestStep;
  };
  if (!kept.details.empty() && kept.hypothesis.freeUnknowns() == unknowns &&
      std::ranges::all_of(unknowns, hasStayed) && std::ranges::all_of(outline, [&](Point vertex) {
        return std::abs(signedDistance(kept.outline, vertex)) < keptDerivativeShift * sharpness;
      })) {
    return kept;
  }
  kept = {hypothesis, outline, std::vector<MatrixXf>(unknowns.size())};
  const FlawModel& model = *fit.model;
  const PeriodCurves surface = model.surfaceContrast(fit.transforms, fit.weights);
  const PeriodCurves perContrast = (1 + fit.contrast.array() + seen_.neighbours.array()).max(1e-3F).inverse();
  parallelFor(static_cast<int>(unknowns.size()), [&](int i) {
    const Unknown unknown = unknowns[i];
    // Backwards, so that a flaw on an interface is not taken through it.
    const double delta = (unknown == Unknown::logDepth ? -0.01
                          : unknown == Unknown::delay  ? 0.3
                                                       : 0.01) *
                         hypothesis.priors[unknown].largestStep;
    Hypothesis moved = hypothesis;
    moved.values[unknown] += delta;
    const PeriodCurves contrast =
        unknown >= Unknown::logBlur ? model.sampled(surface, moved)
        : unknown == Unknown::delay
            ? model.sampled(model.surfaceContrast(fit.transforms, model.weightsOf(moved)), moved)
            : model.sampled(model.surfaceContrast(model.transformsOf(moved), fit.weights), moved);
    kept.details[i] = seen_.detailsOf((contrast - fit.contrast).cwiseProduct(perContrast) / delta);
  });
  return kept;
}

ModelFitter::Linearised ModelFitter::linearise(const ModelFit& fit, bool withShape) const {
  const Hypothesis& hypothesis = fit.hypothesis;
  Linearised local{hypothesis.freeUnknowns()};
  const auto count = std::ssize(local.unknowns);
  std::vector<PeriodCurves> columns;
  MatrixXd precise(fit.residuals.size(), count + 1);
  for (const MatrixXf& details : derivativesAt(fit).details) {
    columns.push_back(seen_.weights.apply(seen_.pyramid, details));
  }
  columns.push_back(fit.residuals);
  for (Index i = 0; i <= count; ++i) {
    precise.col(i) = Eigen::VectorXf::Map(columns[i].data(), precise.rows()).cast<double>();
  }

  const Polygon outline = fit.model->outline(hypothesis);
  if (withShape) {
    local.modes.emplace(outline);
  }
  const Index modes = withShape ? local.modes->count() : 0;
  local.normalMatrix.resize(count + modes, count + modes);
  local.downhill.resize(count + modes);
  const MatrixXd products = innerProductsOf(precise, precise);
  local.normalMatrix.topLeftCorner(count, count) = products.topLeftCorner(count, count);
  local.downhill.head(count) = products.col(count).head(count);
  for (Index i = 0; i < count; ++i) {
    const Prior& prior = hypothesis.priors[local.unknowns[i]];
    local.normalMatrix(i, i) += 1 / (prior.sigma * prior.sigma);
    local.downhill[i] += (prior.mean - hypothesis.values[local.unknowns[i]]) / (prior.sigma * prior.sigma);
  }
  if (!withShape) {
    return local;
  }

  const double sharpest =
      std::max(std::hypot(std::exp(hypothesis.values[Unknown::logBlur]), 0.4 * seen_.grid.block),
               0.5 * perimeterOf(outline) / static_cast<double>(outline.size()));
  const double widest = std::clamp(spreadOf(hypothesis, shot_, seen_.bins.back().time), 3 * sharpest,
                                   std::max(3 * sharpest, radiusOf(outline)));
  const auto effect = local.modes->effectOn(seen_, fit.model->stretch(), sharpest, widest,
                                            {columns[count - 2], columns[count - 1]});
  MatrixXf others(effect.jacobian.rows(), count + 1);
  for (Index i = 0; i <= count; ++i) {
    others.col(i) = effect.amplitudesOf(seen_.pyramid, columns[i]);
  }
  const MatrixXd mixed = innerProductsOf(effect.jacobian, others).cast<double>();
  const MatrixXd roughness = local.modes->roughnessJacobian();
  local.normalMatrix.bottomLeftCorner(modes, count) = mixed.leftCols(count);
  local.normalMatrix.topRightCorner(count, modes) = mixed.leftCols(count).transpose();
  local.normalMatrix.bottomRightCorner(modes, modes) =
      innerProductsOf(effect.jacobian, effect.jacobian).cast<double>() +
      innerProductsOf(roughness, roughness);
  local.normalMatrix.diagonal().tail(modes) *= 1 + 1e-4;  // stays regular despite rounding
  local.downhill.tail(modes) = mixed.col(count) - roughness.transpose() * OutlineModes::roughnessOf(outline);
  return local;
}

std::optional<ModelFit> ModelFitter::stepFrom(const ModelFit& fit, const Linearised& local,
                                              const VectorXd& step) const {
  Hypothesis next = fit.hypothesis;
  for (Index i = 0; i < std::ssize(local.unknowns); ++i) {
    const Prior& prior = next.priors[local.unknowns[i]];
    double& value = next.values[local.unknowns[i]];
    value = std::clamp(value + step[i], prior.least, prior.most);
  }
  if (!local.modes) {
    return evaluate(next, fit.model);
  }
  Polygon outline = fit.model->outline(next);
  const Polygon before = fit.model->outline(fit.hypothesis);
  const Polygon deformed = local.modes->deformed(step.tail(local.modes->count()));
  for (std::size_t i = 0; i < outline.size(); ++i) {
    outline[i] = {outline[i].x + deformed[i].x - before[i].x, outline[i].y + deformed[i].y - before[i].y};
  }
  return remeshed(std::move(outline), fit.model->stretch(), next);
}

ModelFit ModelFitter::descend(ModelFit fit, bool withShape, int mostSteps, double costToBeat) const {
  Linearised local;
  const auto tryStep = [&](VectorXd& step) {
    if (local.modes) {
      const double furthest = (local.modes->moves() * step.tail(local.modes->count())).cwiseAbs().maxCoeff();
      step *= std::min(1.0, largestOutlineStep * radiusOf(fit.outline()) / furthest);
    }
    auto trial = stepFrom(fit, local, step);
    const double cost = trial ? trial->cost : fit.cost;
    if (cost < fit.cost) {
      fit = *std::move(trial);
    }
    return cost;
  };
  const auto linearisation = [&] {
    local = linearise(fit, withShape);
    VectorXd lower(local.unknowns.size());
    VectorXd upper(local.unknowns.size());
    for (Index i = 0; const Unknown unknown : local.unknowns) {
      const Prior& prior = fit.hypothesis.priors[unknown];
      lower[i] = std::max(prior.least - fit.hypothesis.values[unknown], -prior.largestStep);
      upper[i++] = std::min(prior.most - fit.hypothesis.values[unknown], prior.largestStep);
    }
    return Linearisation{fit.cost, seen_.freedom(), local.normalMatrix, local.downhill, lower,
                         upper,    tryStep};
  };
  // A smaller gain would move the result by far less than its sigma, or be lost in the new mesh's error.
  const double leastGain =
      withShape
          ? std::max(3.0, meshError * meshError * squaredSum(seen_.whitened(seen_.logRatiosOf(fit.contrast))))
          : 0.3;
  levenbergMarquardt(linearisation, {.mostSteps = mostSteps,
                                     .largestStep = INFINITY,
                                     .leastGain = leastGain,
                                     .leastGainShare = 0.01,
                                     .firstDamping = withShape ? 1e-3 : 1e-5,
                                     .dampByCurvature = true,
                                     .takesLastStep = !withShape,
                                     .costToBeat = costToBeat});
  return fit;
}

ModelFit ModelFitter::fitRigid(ModelFit fit, int mostSteps, double costToBeat) const {
  return descend(std::move(fit), false, mostSteps, costToBeat);
}

ModelFit ModelFitter::fitShape(ModelFit fit, int mostSteps) const {
  // Each new mesh errs a little differently, so the last steps keep one.
  return fitRigid(descend(std::move(fit), true, mostSteps, INFINITY), 3);
}

FitSigmas ModelFitter::sigmasOf(const ModelFit& fit) const {
  const Linearised local = linearise(fit, true);
  const Index size = local.downhill.size();
  const MatrixXd covariance = local.normalMatrix.llt().solve(MatrixXd::Identity(size, size));
  const auto visibleArea = [&](const Polygon& outline) {
    const double stretch = fit.model->stretch();
    return areaOf(withinFrame(stretched(outline, 1 / stretch, stretch), seen_.frameWidth, seen_.frameHeight));
  };
  const double area = visibleArea(fit.model->outline(fit.hypothesis));
  constexpr double delta = 1e-4;
  FitSigmas sigmas;
  VectorXd areas(size);
  const auto count = std::ssize(local.unknowns);
  for (Index i = 0; i < count; ++i) {
    sigmas.unknowns[local.unknowns[i]] = std::sqrt(covariance(i, i));
    Hypothesis moved = fit.hypothesis;
    moved.values[local.unknowns[i]] += delta;
    areas[i] = visibleArea(fit.model->outline(moved));
  }
  for (Index mode = 0; mode < size - count; ++mode) {
    areas[count + mode] = visibleArea(local.modes->deformed(delta * VectorXd::Unit(size - count, mode)));
  }
  // Unknowns are held cumulatively. A term is the variance that this removes.
  const auto budgetOf = [&](const VectorXd& gradient) {
    MatrixXd normalMatrix = local.normalMatrix;
    const auto varianceHolding = [&](std::initializer_list<Unknown> held) {
      for (Index i = 0; i < count; ++i) {
        normalMatrix(i, i) *= std::ranges::count(held, local.unknowns[i]) > 0 ? 1e8 : 1;
      }
      return gradient.dot(normalMatrix.llt().solve(gradient));
    };
    const double whole = varianceHolding({});
    const double timed = varianceHolding({Unknown::delay});
    const double bare = varianceHolding({Unknown::logLateralDiffusivity, Unknown::logThickness});
    return Budget{.clutter = std::sqrt(bare),
                  .material = std::sqrt(std::max(timed - bare, 0.0)),
                  .timing = std::sqrt(std::max(whole - timed, 0.0))};
  };
  sigmas.logDepth = budgetOf(VectorXd::Unit(size, 0));
  sigmas.logDiameter = budgetOf((areas.array() - area) / (2 * delta * area));
  return sigmas;
}

}  // namespace heatwake
