#pragma once

#include <cmath>
#include <functional>

#include <Eigen/Core>

namespace heatwake {

struct DescentOptions {
  int mostSteps = 40;
  /// The most by which one step may change any unknown.
  double largestStep = 0.5;
  /// The descent ends once a step lowers the cost by less than this, plus this share of the cost that noise
  /// does not account for.
  double leastGain = 1e-3;
  double leastGainShare = 1e-4;
  double firstDamping = 0;
  /// Marquardt's damping, in proportion to each unknown's own curvature. It suits unknowns of unlike scales.
  /// Otherwise all are damped alike, as by Levenberg.
  bool dampByCurvature = false;
  /// Whether to take a step that is expected to gain too little, rather than end without it.
  bool takesLastStep = true;
  /// The descent gives up once two more steps like the last would not bring the cost below this.
  double costToBeat = INFINITY;
};

/// A sum of squared residuals r with the Jacobian J, near the current values of its unknowns.
struct Linearisation {
  double cost = 0;
  double expectedCost = 0;       ///< what noise alone would leave
  Eigen::MatrixXd normalMatrix;  ///< J'J
  Eigen::VectorXd downhill;      ///< -J'r
  /// The least and the greatest step that each of the first unknowns may take. The others have no bounds.
  Eigen::VectorXd lower;
  Eigen::VectorXd upper;
  /// Returns the cost after a step, which it may shorten first. If that cost is lower, it takes the step.
  std::function<double(Eigen::VectorXd& step)> tryStep;
};

/// The one Levenberg-Marquardt loop. The caller keeps the unknowns, so they need not be a plain vector.
void levenbergMarquardt(const std::function<Linearisation()>& linearise, const DescentOptions& options);

/// A sum of squares over a vector of unknowns. Scale those so that 1 is a large change, as a logarithm does.
struct SquaresProblem {
  /// In standard deviations. A prior on an unknown is one more residual.
  std::function<Eigen::VectorXd(const Eigen::VectorXd&)> residuals;
  /// It may be approximate, since the residuals judge each step. Without it, finite differences serve.
  std::function<Eigen::MatrixXd(const Eigen::VectorXd&)> jacobian;
};

struct SquaresSolution {
  Eigen::VectorXd values;
  Eigen::VectorXd residuals;
  Eigen::MatrixXd covariance;

  double sigmaOf(Eigen::Index unknown) const { return std::sqrt(covariance(unknown, unknown)); }
  /// The standard deviation of a function of the unknowns, from finite differences of size `delta`.
  double propagatedSigma(const std::function<double(const Eigen::VectorXd&)>& quantity, double delta) const;
};

/// Descends to the nearest minimum.
SquaresSolution minimiseSquares(const SquaresProblem& problem, Eigen::VectorXd start,
                                const DescentOptions& options = {});

}  // namespace heatwake
