#pragma once

#include <functional>

#include <Eigen/Core>

namespace heatwake {

/// A sum of squares to minimise. Scale the unknowns so that 1 is a large change, as a logarithm does.
struct SquaresProblem {
  /// In standard deviations. Beliefs about the unknowns are residuals too.
  std::function<Eigen::VectorXd(const Eigen::VectorXd&)> residuals;
  /// Their derivatives, which need only be good enough to steer by. Without it, finite differences.
  std::function<Eigen::MatrixXd(const Eigen::VectorXd&)> slopes;
  double stride = 0.5;  ///< the most that a step may move an unknown
  int mostSteps = 40;
  /// It stops once a step gains less than this, plus this share of what exceeds the number of residuals.
  double leastGain = 1e-3;
  double leastShare = 1e-4;
};

struct SquaresSolution {
  Eigen::VectorXd values;
  Eigen::VectorXd residuals;
  Eigen::MatrixXd covariance;

  double sigmaOf(Eigen::Index unknown) const { return std::sqrt(covariance(unknown, unknown)); }
};

/// Levenberg-Marquardt, to the nearest minimum.
SquaresSolution minimiseSquares(const SquaresProblem& problem, Eigen::VectorXd start);

}  // namespace heatwake
