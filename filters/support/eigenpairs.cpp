#include "heatwake/filters/support/eigenpairs.h"

#include <random>

#include <Eigen/Eigenvalues>

namespace heatwake {

// Lanczos' method, with each new direction made orthogonal to all before it.
std::vector<Eigenpair> leadingEigenpairs(const Raster<double>& matrix, int count) {
  const int size = matrix.width;
  const auto symmetric = Eigen::MatrixXd::Map(matrix.pixels.data(), size, size);
  const double negligible = 1e-14 * symmetric.trace();
  Eigen::MatrixXd basis(size, size);
  Eigen::VectorXd diagonal(size);
  Eigen::VectorXd beside(size);
  Eigen::VectorXd next(size);
  std::generate(next.begin(), next.end(),
                [random = std::mt19937(1)]() mutable { return random() / 0x1p31 - 1; });
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> small;
  int steps = 0;
  for (int nextCheck = 2 * count + 8; steps < size;) {
    basis.col(steps) = next.normalized();
    next.noalias() = symmetric * basis.col(steps);
    diagonal[steps] = next.dot(basis.col(steps));
    const auto known = basis.leftCols(++steps);
    for (int pass = 0; pass < 2; ++pass) {
      const Eigen::VectorXd shares = known.transpose() * next;
      next.noalias() -= known * shares;
    }
    const double length = beside[steps - 1] = next.norm();
    const bool exhausted = steps == size || !(length > negligible);
    if (exhausted || steps == nextCheck) {
      nextCheck += nextCheck / 2;
      small.computeFromTridiagonal(diagonal.head(steps), beside.head(steps - 1));
      if (exhausted || (length * small.eigenvectors().row(steps - 1).tail(count).array().abs().transpose() <=
                        1e-7 * small.eigenvalues().tail(count).array() + negligible)
                           .all()) {
        break;
      }
    }
  }
  std::vector<Eigenpair> pairs;
  for (int index = steps - 1; index >= std::max(steps - count, 0); --index) {
    const Eigen::VectorXd vector = basis.leftCols(steps) * small.eigenvectors().col(index);
    pairs.push_back({small.eigenvalues()[index], {vector.begin(), vector.end()}});
  }
  return pairs;
}

}  // namespace heatwake
