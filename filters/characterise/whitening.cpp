#include "heatwake/filters/characterise/whitening.h"

#include <utility>

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include "heatwake/core/support/products.h"

namespace heatwake {
namespace {

/// The covariance so far counts as this many blocks of residuals: the degrees of freedom of an inverse
/// Wishart prior. Twice the periods keep any one block from ruling a direction out.
constexpr double priorBlocks = 2 * periodCount;

}  // namespace

Whitening::Whitening(std::vector<Eigen::MatrixXd> covariances, Eigen::MatrixXd free)
    : covariances_(std::move(covariances)), free_(std::move(free)) {
  const Eigen::Index periods = free_.rows();
  const Eigen::Index kept = periods - free_.cols();
  // Each later period less what the first ones say of the free shapes. So a row reads no period after its
  // own.
  Eigen::MatrixXd basis(kept, periods);
  basis << -free_.bottomRows(kept) * free_.topRows(free_.cols()).inverse(),
      Eigen::MatrixXd::Identity(kept, kept);
  for (const Eigen::MatrixXd& covariance : covariances_) {
    PeriodMatrix& matrix = matrices_.emplace_back(PeriodMatrix::Zero());
    matrix.topLeftCorner(kept, periods) =
        (basis * covariance * basis.transpose()).llt().matrixL().solve(basis).cast<float>();
  }
}

PeriodCurves Whitening::apply(const BlockPyramid& pyramid, const Eigen::MatrixXf& details) const {
  PeriodCurves white(periodCount, details.cols());
  for (std::size_t level = 0; level < matrices_.size(); ++level) {
    const BlockPyramid::Level& own = pyramid.levels()[level];
    multiplyColumns(columnsOf(matrices_[level]), columnsOf(details.middleCols(own.first, own.count())),
                    columnsOf(white.middleCols(own.first, own.count())));
  }
  return white;
}

Whitening Whitening::even() const {
  constexpr double leastVariance = 1e-10;
  return {std::vector<Eigen::MatrixXd>(covariances_.size(),
                                       leastVariance * Eigen::MatrixXd::Identity(free_.rows(), free_.rows())),
          free_};
}

Whitening Whitening::adaptedTo(const BlockPyramid& pyramid, const Eigen::MatrixXf& residualDetails) const {
  std::vector<Eigen::MatrixXd> adapted;
  for (std::size_t level = 0; level < covariances_.size(); ++level) {
    const BlockPyramid::Level& own = pyramid.levels()[level];
    const Eigen::MatrixXd left =
        residualDetails.block(0, own.first, free_.rows(), own.count()).cast<double>();
    adapted.emplace_back((priorBlocks * covariances_[level] + left * left.transpose()) /
                         (priorBlocks + own.freedom));
  }
  return {std::move(adapted), free_};
}

}  // namespace heatwake
