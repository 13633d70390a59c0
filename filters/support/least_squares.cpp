#include "heatwake/filters/support/least_squares.h"

#include <Eigen/Cholesky>

namespace heatwake {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

MatrixXd slopesAt(const SquaresProblem& problem, const SquaresSolution& now) {
  if (problem.slopes) {
    return problem.slopes(now.values);
  }
  constexpr double nudge = 1e-4;
  MatrixXd slopes(now.residuals.size(), now.values.size());
  for (Eigen::Index unknown = 0; unknown < slopes.cols(); ++unknown) {
    const VectorXd nudged = now.values + nudge * VectorXd::Unit(slopes.cols(), unknown);
    slopes.col(unknown) = (problem.residuals(nudged) - now.residuals) / nudge;
  }
  return slopes;
}

}  // namespace

SquaresSolution minimiseSquares(const SquaresProblem& problem, VectorXd start) {
  SquaresSolution now{std::move(start)};
  now.residuals = problem.residuals(now.values);
  const MatrixXd identity = MatrixXd::Identity(now.values.size(), now.values.size());
  MatrixXd curvature;
  double damping = 0;
  for (int steps = 0; steps < problem.mostSteps; ++steps) {
    const MatrixXd slopes = slopesAt(problem, now);
    curvature = slopes.transpose() * slopes;
    const VectorXd downhill = -slopes.transpose() * now.residuals;
    const double before = now.residuals.squaredNorm();
    const double leastDamping = 1e-8 * curvature.diagonal().maxCoeff() + 1e-300;
    const auto stepWith = [&](double own) -> VectorXd {
      return (curvature + (own + 1e-6 * leastDamping) * identity).llt().solve(downhill);
    };
    for (int attempt = 0; attempt < 6; ++attempt) {
      while (stepWith(damping).cwiseAbs().maxCoeff() > problem.stride) {
        damping = std::max(2 * damping, leastDamping);
      }
      const VectorXd step = stepWith(damping);
      if (VectorXd residuals = problem.residuals(now.values + step); residuals.squaredNorm() < before) {
        now.values += step;
        now.residuals = std::move(residuals);
        damping /= 5;
        break;
      }
      // About enough to halve that step.
      damping = 2 * damping + 1.5 * step.dot(curvature * step) / (step.squaredNorm() + 1e-300);
    }
    const double after = now.residuals.squaredNorm();
    const double excess = std::max(after - static_cast<double>(now.residuals.size()), 0.0);
    if (!(before - after > problem.leastGain + problem.leastShare * excess)) {
      break;
    }
  }
  curvature.diagonal().array() += 1e-14 * curvature.diagonal().maxCoeff() + 1e-300;
  now.covariance = curvature.llt().solve(identity);
  return now;
}

}  // namespace heatwake
