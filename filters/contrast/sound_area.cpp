#include "heatwake/filters/contrast/sound_area.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/contrast/surface_fit.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

std::vector<float> asFloats(const Eigen::VectorXd& values) { return {values.begin(), values.end()}; }

/// A row for each cell and a column for each bin: departures from its median, in units of their noise, which
/// the differences between neighbouring cells show whatever the trend and the flaws.
Eigen::MatrixXd curvesOf(const Stack& rise, const CellGrid& grid) {
  Eigen::MatrixXd curves(grid.count(), rise.count());
  parallelFor(rise.count(), [&](int bin) {
    const Eigen::VectorXd means = grid.means(rise.frame(bin));
    const double level = median(asFloats(means));
    const Eigen::VectorXd steps = means.tail(means.size() - 1) - means.head(means.size() - 1);
    // Without noise, a spread of nothing would give one bin all the say.
    const double spread = std::fmax(robustSigma(asFloats(steps)), std::max(1e-4 * std::abs(level), 1e-20));
    curves.col(bin) = (means.array() - level) / spread;
  });
  return curves;
}

/// Each cell's squared departure from the surfaces of the best-fitting half. Starts from the half with the
/// least of the given misfits, and concentrates as in Rousseeuw and Van Driessen's FAST-LTS.
Eigen::VectorXd trimmedMisfit(const Eigen::MatrixXd& terms, const Eigen::MatrixXd& values,
                              Eigen::VectorXd misfit) {
  for (int pass = 0; pass < 8; ++pass) {
    const float limit = median(asFloats(misfit));
    const Eigen::VectorXd chosen = (misfit.cast<float>().array() <= limit).cast<double>();
    misfit = (values - terms * fitSurfaces(terms, values, chosen)).rowwise().squaredNorm();
  }
  return misfit;
}

/// Concentrating finds only the nearest minimum, so it starts from halves of which one avoids any large flaw:
/// the typical cells, all, the inner, the outer, and those on each side. A few sums of bins serve to choose.
Eigen::VectorXd bestMisfit(const CellGrid& grid, int degree, const Eigen::MatrixXd& curves) {
  const Eigen::MatrixXd plane = grid.terms(1);
  const Eigen::MatrixXd place = plane.rightCols<2>().rowwise() - plane.rightCols<2>().colwise().mean();
  std::vector<Eigen::VectorXd> starts = {curves.rowwise().squaredNorm(), Eigen::VectorXd::Zero(grid.count())};
  for (const double sign : {1, -1}) {
    starts.emplace_back(sign * place.rowwise().squaredNorm());
    for (const auto& side : {Eigen::Vector2d(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
      starts.emplace_back(sign * place * side);
    }
  }
  const Eigen::Index periods = std::min<Eigen::Index>(curves.cols(), 4);
  Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(curves.rows(), periods);
  for (Eigen::Index bin = 0; bin < curves.cols(); ++bin) {
    sums.col(bin * periods / curves.cols()) += curves.col(bin);
  }
  const Eigen::MatrixXd terms = grid.terms(degree);
  parallelFor(static_cast<int>(starts.size()),
              [&](int k) { starts[k] = trimmedMisfit(terms, sums, starts[k]); });
  const auto typical = [](const Eigen::VectorXd& misfit) { return median(asFloats(misfit)); };
  return trimmedMisfit(terms, curves, *std::ranges::min_element(starts, {}, typical));
}

/// Summed over the bins, the misfits of sound cells lie close together.
double soundLimitOf(const Eigen::VectorXd& misfit) { return 2 * median(asFloats(misfit)) + 1e-12; }

}  // namespace

SoundArea findSoundArea(const Stack& rise, std::optional<int> degree) {
  const CellGrid grid(rise.width, mergedFrame(rise, 0, rise.count()).pixels);
  SoundArea area{Mask(rise.width, rise.height), degree.value_or(2)};
  if (grid.count() == 0) {
    return area;
  }
  const Eigen::MatrixXd curves = curvesOf(rise, grid);
  Eigen::VectorXd misfit = bestMisfit(grid, area.degree, curves);
  if (!degree) {
    // A quartic can also bend to a flaw, but then it does not follow clearly more cells to within their
    // noise.
    const Eigen::VectorXd quartic = bestMisfit(grid, 4, curves);
    const double limit = std::min(soundLimitOf(quartic), soundLimitOf(misfit));
    const auto within = [&](const Eigen::VectorXd& own) {
      return static_cast<double>((own.array() <= limit).count());
    };
    constexpr double clearlyMore = 1.2;
    if (within(quartic) > clearlyMore * within(misfit)) {
      misfit = quartic;
      area.degree = 4;
    }
  }
  const double limit = soundLimitOf(misfit);
  for (std::size_t i = 0; i < area.mask.size(); ++i) {
    area.mask[i] = grid.cellOf(i) >= 0 && misfit[grid.cellOf(i)] <= limit ? 1 : 0;
  }
  return area;
}

bool spansPart(const SoundArea& area, const Image& frame) {
  const Eigen::MatrixXd sound =
      CellGrid(frame.width, frame.pixels, area.mask.pixels.data()).terms(area.degree);
  const Eigen::MatrixXd part = CellGrid(frame.width, frame.pixels).terms(area.degree).transpose();
  // The variance of the surface at each cell, over that of a cell's mean.
  const Eigen::MatrixXd spread = normalMatrix(sound, Eigen::VectorXd::Ones(sound.rows())).ldlt().solve(part);
  constexpr double mostNoiseGain = 5;
  return sound.rows() > 0 &&
         part.cwiseProduct(spread).colwise().sum().maxCoeff() < mostNoiseGain * mostNoiseGain;
}

}  // namespace heatwake
