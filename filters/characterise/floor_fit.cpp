#include "heatwake/filters/characterise/floor_fit.h"

#include <algorithm>
#include <cmath>
#include <list>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/heat/plane_contrast.h"
#include "heatwake/core/heat/volume.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/characterise/fitted_maps.h"
#include "heatwake/filters/characterise/floor_shape.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/size/patch.h"
#include "heatwake/filters/support/image_array.h"
#include "heatwake/filters/support/least_squares.h"
#include "heatwake/filters/support/outline.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

struct SolverGrid {
  int cells;  ///< along the longer side
  int layers;
  double fineness;
};
constexpr SolverGrid forResiduals{80, 20, 1};
constexpr SolverGrid forJacobian{24, 10, 0.4};

/// In samples. The block's insulated sides must stay clear of them.
double rimOf(const SampleGrid& grid) { return 0.3 * std::min(grid.columns, grid.rows); }

double pitchOf(const SampleGrid& grid, SolverGrid solver) {
  return grid.block * (std::max(grid.columns, grid.rows) + rimOf(grid)) / solver.cells;
}

/// The solver knows no tail and no translucency. They change its contrast in each period about as they do
/// that of an endless flaw.
PeriodCurve coupledShares(const Observation& seen, const Shot& shot, double depth) {
  const LayeredMedium flawed = withEndlessFlaw(shot.sound.medium, {FlawForm::cavity, depth});
  const auto contrastUnder = [&](const Coupling& coupling) {
    return PlaneContrast(shot.sound.medium, shot.sound.excitation, coupling, seen.periodTimes())
        .relativeTo(flawed, depth);
  };
  const std::vector<double> real = contrastUnder(shot.sound.coupling);
  const std::vector<double> ideal = contrastUnder({.paint = shot.sound.coupling.paint});
  constexpr double faint = 0.01;  // keeps the ratio finite before the flaw shows
  PeriodCurve shares = PeriodCurve::Ones();
  for (int period = 0; period < seen.periods; ++period) {
    shares[period] = (real[period] + faint) / (ideal[period] + faint);
  }
  return shares;
}

/// The values are the shape's, and last the logarithm of the blur.
class FloorModel {
 public:
  FloorModel(const ModelFit& flat, const Observation& seen, const Shot& shot)
      : seen_(seen),
        shot_(shot),
        pixelSize_(shot.pixelSize.value_or(flat.hypothesis.pixelSize())),
        blur_(flat.hypothesis.priors[Unknown::logBlur]),
        depth_(flat.hypothesis.flaw().depth),
        shape_(evenlySpaced(flat.outline(), 48), depth_, shot.sound.medium.thickness(),
               0.8 * spreadOf(flat.hypothesis, shot, diffusionTime(shot.sound.medium, depth_))),
        priors_(MatrixXd::Zero(count(), count())),
        coupled_(coupledShares(seen, shot, depth_)) {
    priors_.topLeftCorner(count() - 1, count() - 1) = shape_.priors();
    priors_(count() - 1, count() - 1) = 1 / blur_.sigma;
  }

  Index count() const { return shape_.count() + 1; }

  /// A flat fit takes a gentle rim for blur, so that tells how wide the rim is. A ramp is about 2.2 of its
  /// sigmas.
  VectorXd start(const ModelFit& flat) const {
    const double excess = std::exp(2 * flat.hypothesis.values[Unknown::logBlur]) - std::exp(2 * blur_.mean);
    VectorXd values = VectorXd::Zero(count());
    values.head(count() - 1) = shape_.withRim(2.2 * std::sqrt(std::max(excess, 0.0)));
    return values;
  }

  Index residualCount() const {
    const BlockPyramid::Level& top = seen_.pyramid.levels().back();
    return periodCount * (top.first + top.count()) + count();
  }

  PeriodCurves contrast(const VectorXd& values) const { return viewed(fineSurfaceAt(values), values); }

  VectorXd residuals(const VectorXd& values) const {
    VectorXd all(residualCount());
    all << seen_.whitened(seen_.logRatiosOf(contrast(values)) - seen_.logRatios).reshaped().cast<double>(),
        priors_ * values;
    return all;
  }

  /// On a coarse grid, except the blur's column.
  MatrixXd jacobian(const VectorXd& values, const Progress& progress) const {
    constexpr double delta = 0.05;
    const Surface coarse = solve(values, forJacobian);
    const Surface& fine = fineSurfaceAt(values);
    const PeriodCurves base = seen_.logRatiosOf(viewed(coarse, values));
    MatrixXd all(residualCount(), count());
    const auto columnOf = [&](int index) {
      const VectorXd moved = values + delta * VectorXd::Unit(count(), index);
      const PeriodCurves change =
          index + 1 < count()
              ? PeriodCurves(seen_.logRatiosOf(viewed(solve(moved, forJacobian), moved)) - base)
              : seen_.logRatiosOf(viewed(fine, moved)) - seen_.logRatiosOf(viewed(fine, values));
      all.col(index) << seen_.whitened(change / delta).reshaped().cast<double>(), priors_.col(index);
    };
    parallelFor(static_cast<int>(count()), columnOf, progress);
    return all;
  }

  double wallOf(const VectorXd& values, Point place) const {
    return shape_.wall(values.head(count() - 1), seen_.grid.block)(place);
  }

  /// In each sample.
  Image wall(const VectorXd& values) const {
    const auto wallAt = shape_.wall(values.head(count() - 1), seen_.grid.block);
    Image left(seen_.grid.columns, seen_.grid.rows);
    for (int sample = 0; sample < seen_.grid.count(); ++sample) {
      left[sample] = wallAt(seen_.grid.centreOf(sample));
    }
    return left;
  }

  Image loss(const VectorXd& values) const {
    Image lost = wall(values);
    arrayOf(lost) = static_cast<float>(shot_.sound.medium.thickness()) - arrayOf(lost);
    return lost;
  }

 private:
  struct Surface {
    SurfaceLattice lattice;
    PeriodCurves contrast;
  };

  /// A descent asks again for one that it has tried, and each takes as long as all the coarse ones.
  const Surface& fineSurfaceAt(const VectorXd& values) const {
    const auto known = std::ranges::find(fine_, values, &std::pair<VectorXd, Surface>::first);
    return known != fine_.end() ? known->second
                                : fine_.emplace_back(values, solve(values, forResiduals)).second;
  }

  Surface solve(const VectorXd& values, SolverGrid solver) const {
    const SampleGrid& grid = seen_.grid;
    const double rim = rimOf(grid);
    const double pitch = pitchOf(grid, solver);
    const int columns = static_cast<int>(std::lround(grid.block * (grid.columns + rim) / pitch));
    const int rows = static_cast<int>(std::lround(grid.block * (grid.rows + rim) / pitch));
    const SurfaceLattice lattice{{(grid.xOf(0) + grid.xOf(grid.columns - 1) - pitch * (columns - 1)) / 2,
                                  (grid.yOf(0) + grid.yOf(grid.rows - 1) - pitch * (rows - 1)) / 2},
                                 pitch,
                                 columns,
                                 rows};
    const auto wallAt = shape_.wall(values.head(count() - 1), pitch);
    const double paint = shot_.sound.coupling.paint.thickness;
    const ShapedFlaw cavity{
        {.form = FlawForm::cavity, .depth = paint + depth_},
        {{-1, -1}, {1.0 * columns, -1}, {1.0 * columns, 1.0 * rows}, {-1, 1.0 * rows}},
        [&](Point cell) {
          return paint + wallAt({lattice.origin.x + pitch * cell.x, lattice.origin.y + pitch * cell.y});
        },
        // Layers that moved with the floor would add their own error to each slope.
        std::pair(paint + depth_ / 2, paint + shot_.sound.medium.thickness())};
    const bool byBin = solver.fineness >= 1;
    const VolumeRise rise = solveVolume(
        {withPaint(shot_.sound.medium, shot_.sound.coupling), columns, rows, pitch * pixelSize_, {cavity}},
        shot_.sound.excitation, byBin ? seen_.binTimes() : seen_.periodTimes(),
        {.fineness = solver.fineness, .layers = solver.layers});
    Surface surface{lattice, PeriodCurves::Zero(periodCount, columns * rows)};
    PeriodCurve sound = PeriodCurve::Constant(1e-30F);
    for (std::size_t time = 0; time < rise.times.size(); ++time) {
      const auto period = byBin ? seen_.periodOfBin[time] : static_cast<int>(time);
      const float weight = byBin ? seen_.bins[time].weight : 1;
      surface.contrast.row(period) +=
          weight * Eigen::RowVectorXf::Map(rise.contrast[time].pixels.data(), columns * rows);
      sound[period] += weight * rise.sound[time];
    }
    surface.contrast.array().colwise() *= coupled_.array() / sound.array();
    return surface;
  }

  PeriodCurves viewed(const Surface& surface, const VectorXd& values) const {
    return throughCamera(surface.contrast, surface.lattice,
                         {.blur = std::exp(blur_.mean + values[count() - 1])}, seen_.grid);
  }

  const Observation& seen_;
  const Shot& shot_;
  double pixelSize_;
  Prior blur_;
  double depth_;
  FloorShape shape_;
  MatrixXd priors_;
  PeriodCurve coupled_;
  mutable std::list<std::pair<VectorXd, Surface>> fine_;
};

Polygon outlineOf(const Image& loss, const Observation& seen, double share) {
  const double level = share * std::ranges::max(loss.pixels);
  const Polygon contour = contourAt(loss, level, Mask(loss.width, loss.height, 1));
  const SampleGrid& grid = seen.grid;
  return withinFrame(shifted(stretched(contour, grid.block, grid.block), grid.xOf(0), grid.yOf(0)),
                     seen.frameWidth, seen.frameHeight);
}

}  // namespace

double floorResolutionOf(const SampleGrid& grid) { return pitchOf(grid, forResiduals); }

std::optional<FloorFit> fitFloor(const ModelFit& flat, const Observation& seen, const Shot& shot,
                                 double outlinedLoss, const Progress& progress) {
  if (std::isinf(shot.sound.medium.thickness())) {
    return std::nullopt;
  }
  const FloorModel model(flat, seen, shot);
  const SquaresSolution solution =
      minimiseSquares({.residuals = [&](const VectorXd& values) { return model.residuals(values); },
                       .jacobian = [&](const VectorXd& values) { return model.jacobian(values, progress); }},
                      model.start(flat),
                      {.mostSteps = 24,
                       .leastGain = static_cast<double>(model.count()) / 2,
                       .leastGainShare = 0.02,
                       .costToBeat = flat.cost});
  if (solution.residuals.squaredNorm() > flat.cost) {
    return std::nullopt;
  }
  const Image loss = model.loss(solution.values);
  FloorFit fit{.outline = outlineOf(loss, seen, outlinedLoss),
               .outlinedLoss = outlinedLoss,
               .lossTimesArea = arrayOf(loss).sum() * seen.grid.block * seen.grid.block,
               .wall = model.wall(solution.values),
               .contrast = model.contrast(solution.values),
               .cost = solution.residuals.squaredNorm()};
  if (fit.outline.empty()) {
    return std::nullopt;
  }
  const auto thinnest = static_cast<int>(std::ranges::max_element(loss.pixels) - loss.pixels.begin());
  fit.thinnest = seen.grid.centreOf(thinnest);
  fit.misfit = misfitOf(seen, seen.ofClutter, fit.contrast, fit.outline);
  fit.leastWall = fit.wall[thinnest];
  fit.unevenness =
      quantile(valuesIn(fit.wall, innerPart(samplesWithin(seen.grid, fit.outline), 0.25)), 0.95) /
          fit.leastWall -
      1;
  // The grid's own error is much of the misfit here, and is counted apart.
  const double inflation = std::sqrt(fit.misfit.texture);
  const double wallSigma = solution.propagatedSigma(
      [&](const VectorXd& values) { return model.wallOf(values, fit.thinnest); }, 0.01);
  fit.leastWallBudget = {.clutter = inflation * wallSigma,
                         .model = std::hypot(wallError, fit.misfit.share()) * fit.leastWall};
  const double sizeSigma = solution.propagatedSigma(
      [&](const VectorXd& values) {
        return std::log(areaOf(outlineOf(model.loss(values), seen, outlinedLoss))) / 2;
      },
      0.01);
  const double diameter = 2 * radiusOf(fit.outline);
  fit.diameterBudget = {.clutter = inflation * sizeSigma * diameter,
                        .model = std::hypot(floorDiameterError, fit.misfit.share()) * diameter};
  return fit;
}

}  // namespace heatwake
