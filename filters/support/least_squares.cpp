#include "heatwake/filters/support/least_squares.h"

#include <algorithm>

#include <Eigen/Cholesky>

#include "heatwake/core/support/products.h"

namespace heatwake {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

MatrixXd jacobianAt(const SquaresProblem& problem, const SquaresSolution& now) {
  if (problem.jacobian) {
    return problem.jacobian(now.values);
  }
  constexpr double delta = 1e-4;
  MatrixXd jacobian(now.residuals.size(), now.values.size());
  for (Eigen::Index unknown = 0; unknown < jacobian.cols(); ++unknown) {
    const VectorXd moved = now.values + delta * VectorXd::Unit(jacobian.cols(), unknown);
    jacobian.col(unknown) = (problem.residuals(moved) - now.residuals) / delta;
  }
  return jacobian;
}

/// An unknown that would pass its bound is pinned there by a stiff spring, and the others are solved again.
VectorXd boundedStep(const Linearisation& local, const VectorXd& damping) {
  constexpr double stiffness = 1e8;
  MatrixXd system = local.normalMatrix;
  system.diagonal() += damping;
  VectorXd pull = local.downhill;
  VectorXd step = system.llt().solve(pull);
  for (Eigen::Index i = 0; i < local.lower.size(); ++i) {
    if (const double allowed = std::clamp(step[i], local.lower[i], local.upper[i]); allowed != step[i]) {
      pull[i] += stiffness * system(i, i) * allowed;
      system(i, i) *= 1 + stiffness;
      step = system.llt().solve(pull);
    }
  }
  return step;
}

}  // namespace

void levenbergMarquardt(const std::function<Linearisation()>& linearise, const DescentOptions& options) {
  constexpr int mostTrials = 6;
  double damping = options.firstDamping;
  for (int steps = 0; steps < options.mostSteps; ++steps) {
    const Linearisation local = linearise();
    const MatrixXd& normal = local.normalMatrix;
    const VectorXd scales =
        options.dampByCurvature ? VectorXd(normal.diagonal()) : VectorXd::Ones(normal.rows());
    const double leastDamping = 1e-8 * normal.diagonal().cwiseQuotient(scales).maxCoeff() + 1e-300;
    const auto worthwhileGainAt = [&](double cost) {
      return options.leastGain + options.leastGainShare * std::max(cost - local.expectedCost, 0.0);
    };
    double cost = local.cost;
    for (int trial = 0; trial < mostTrials && !(cost < local.cost); ++trial) {
      VectorXd step = boundedStep(local, (damping + 1e-6 * leastDamping) * scales);
      while (step.cwiseAbs().maxCoeff() > options.largestStep) {
        damping = std::max(2 * damping, leastDamping);
        step = boundedStep(local, (damping + 1e-6 * leastDamping) * scales);
      }
      const double predictedGain = step.dot(2 * local.downhill - normal * step);
      if (!step.allFinite() ||
          ((trial > 0 || !options.takesLastStep) && predictedGain < worthwhileGainAt(local.cost))) {
        return;
      }
      cost = local.tryStep(step);
      // After a failure, the damping grows by about enough to halve the step.
      damping = cost < local.cost
                    ? damping / 5
                    : 2 * damping + 1.5 * step.dot(normal * step) / (step.cwiseAbs2().dot(scales) + 1e-300);
    }
    if (const double gain = local.cost - cost;
        !(gain > worthwhileGainAt(cost)) || cost - 2 * gain > options.costToBeat) {
      return;
    }
  }
}

double SquaresSolution::propagatedSigma(const std::function<double(const VectorXd&)>& quantity,
                                        double delta) const {
  const double base = quantity(values);
  VectorXd gradient(values.size());
  for (Eigen::Index unknown = 0; unknown < values.size(); ++unknown) {
    gradient[unknown] = (quantity(values + delta * VectorXd::Unit(values.size(), unknown)) - base) / delta;
  }
  return std::sqrt(gradient.dot(covariance * gradient));
}

SquaresSolution minimiseSquares(const SquaresProblem& problem, VectorXd start,
                                const DescentOptions& options) {
  SquaresSolution now{std::move(start)};
  now.residuals = problem.residuals(now.values);
  const auto tryStep = [&](const VectorXd& step) {
    VectorXd residuals = problem.residuals(now.values + step);
    const double cost = residuals.squaredNorm();
    if (cost < now.residuals.squaredNorm()) {
      now = {now.values + step, std::move(residuals)};
    }
    return cost;
  };
  MatrixXd normal;
  const auto linearise = [&] {
    const MatrixXd jacobian = jacobianAt(problem, now);
    normal = innerProductsOf(jacobian, jacobian);
    return Linearisation{.cost = now.residuals.squaredNorm(),
                         .expectedCost = static_cast<double>(now.residuals.size()),
                         .normalMatrix = normal,
                         .downhill = -jacobian.transpose() * now.residuals,
                         .tryStep = tryStep};
  };
  levenbergMarquardt(linearise, options);
  normal.diagonal().array() += 1e-14 * normal.diagonal().maxCoeff() + 1e-300;
  now.covariance = normal.llt().solve(MatrixXd::Identity(normal.rows(), normal.rows()));
  return now;
}

}  // namespace heatwake
