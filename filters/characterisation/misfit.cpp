#include "heatwake/filters/characterisation/misfit.h"

#include <cmath>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"

namespace heatwake {

Misfit misfitOf(const Observation& seen, const PeriodCurves& contrast, const Polygon& outline) {
  // Only residuals that are smooth over a few samples can mislead a fit.
  constexpr int side = 3;
  const SampleGrid& grid = seen.grid;
  const PeriodCurves model = seen.logRatiosOf(contrast);
  const PeriodCurves residuals = seen.whitened(seen.logRatios - model);
  const double nearby = std::max(2.0 * grid.block, 0.2 * std::sqrt(areaOf(outline)));
  std::vector<float> near;
  std::vector<float> far;
  for (int top = 0; top < grid.rows; top += side) {
    for (int left = 0; left < grid.columns; left += side) {
      PeriodCurve sum = PeriodCurve::Zero();
      float variance = 0;
      for (int row = top; row < std::min(top + side, grid.rows); ++row) {
        for (int column = left; column < std::min(left + side, grid.columns); ++column) {
          const int sample = row * grid.columns + column;
          sum += residuals.col(sample);
          variance += seen.valid[sample] * seen.noiseVarianceAt(model.col(sample));
        }
      }
      if (variance > 0) {
        const bool isNear =
            signedDistance(outline, {grid.xOf(left + side / 2), grid.yOf(top + side / 2)}) < nearby;
        (isNear ? near : far).push_back(sum.squaredNorm() / variance / (seen.periods - 1.0F));
      }
    }
  }
  Misfit misfit{.texture = std::fmax(1, median(far))};
  const double freedom = static_cast<double>(near.size()) * (seen.periods - 1);
  const double chance = 2 * std::sqrt(2 / freedom + 2.0 / (1 + far.size() * (seen.periods - 1.0)));
  misfit.excess = std::fmax(0, freedom * (mean(near) - misfit.texture * (1 + chance)));
  misfit.signal = seen.whitened(model - seen.logRatiosOf(0 * contrast)).squaredNorm();
  return misfit;
}

}  // namespace heatwake
