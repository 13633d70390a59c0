#include "heatwake/filters/characterise/outline_modes.h"

#include <cmath>
#include <numbers>

#include <Eigen/Cholesky>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/support/products.h"
#include "heatwake/filters/characterise/thresholds.h"

namespace heatwake {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::MatrixXf;
using Eigen::VectorXd;
using std::numbers::pi;

constexpr int mostWaves = 22;
constexpr int widthCount = 4;

/// The second derivative along the outline, plus the departure from its middle: nothing for an ellipse.
VectorXd turnsOf(const Polygon& outline) {
  const auto count = std::ssize(outline);
  Eigen::Matrix2Xd places(2, count);
  for (Index i = 0; i < count; ++i) {
    places.col(i) << outline[i].x, outline[i].y;
  }
  const double perStep = 0.5 / (1 - std::cos(2 * pi / static_cast<double>(count)));
  Eigen::Matrix2Xd turns = places.colwise() - places.rowwise().mean();
  for (Index i = 0; i < count; ++i) {
    turns.col(i) +=
        perStep * (places.col((i + count - 1) % count) - 2 * places.col(i) + places.col((i + 1) % count));
  }
  return turns.reshaped();
}

double usualTurnOf(const Polygon& outline) {
  return usualHarmonic * perimeterOf(outline) / (2 * pi) * std::sqrt(static_cast<double>(outline.size()) / 2);
}

/// Sums each column of `moves` over the vertices, through a Gaussian round each: a column for each sample.
MatrixXf spreadOver(const SampleGrid& grid, const Polygon& places, Point sigma, const MatrixXf& moves) {
  MatrixXf spread = MatrixXf::Zero(moves.cols(), grid.count());
  const auto profile = [&](double first, int count, double place, double width) -> Eigen::ArrayXf {
    return (-0.5 *
            ((Eigen::ArrayXd::LinSpaced(count, 0, count - 1) * grid.block + first - place) / width).square())
        .exp()
        .cast<float>();
  };
  for (Index vertex = 0; vertex < moves.rows(); ++vertex) {
    const Eigen::ArrayXf alongX = profile(grid.xOf(0), grid.columns, places[vertex].x, sigma.x);
    const Eigen::ArrayXf alongY = profile(grid.yOf(0), grid.rows, places[vertex].y, sigma.y);
    const Eigen::VectorXf move = moves.row(vertex);
    constexpr float negligible = 0.005F;
    for (int row = 0; row < grid.rows; ++row) {
      for (int column = 0; alongY[row] > negligible && column < grid.columns; ++column) {
        if (const float share = alongX[column] * alongY[row]; share > negligible) {
          spread.col(row * grid.columns + column) += share * move;
        }
      }
    }
  }
  return spread;
}

}  // namespace

OutlineModes::OutlineModes(Polygon outline)
    : outline_(std::move(outline)), normals_(outwardNormals(outline_)) {
  const auto count = std::ssize(outline_);
  const int waves = std::min(mostWaves, static_cast<int>(count / 3));
  const Eigen::ArrayXd angles = Eigen::ArrayXd::LinSpaced(count, 0, 2 * pi * (1 - 1.0 / count));
  moves_.resize(count, 2 * (waves - 1));
  for (int wave = 2; wave <= waves; ++wave) {
    moves_.col(2 * wave - 4) = (wave * angles).cos();
    moves_.col(2 * wave - 3) = (wave * angles).sin();
  }
  MatrixXd rigid(count, 3);
  for (Index i = 0; i < count; ++i) {
    rigid.row(i) << 1, outline_[i].x - outline_[0].x, outline_[i].y - outline_[0].y;
  }
  moves_ -= rigid * MatrixXd(rigid.transpose() * rigid).llt().solve(MatrixXd(rigid.transpose() * moves_));
}

Polygon OutlineModes::deformed(const VectorXd& amounts) const {
  const VectorXd outward = moves_ * amounts;
  Polygon moved = outline_;
  for (Index i = 0; i < outward.size(); ++i) {
    moved[i] = {moved[i].x + outward[i] * normals_[i].x, moved[i].y + outward[i] * normals_[i].y};
  }
  return moved;
}

VectorXd OutlineModes::roughnessOf(const Polygon& outline) { return turnsOf(outline) / usualTurnOf(outline); }

MatrixXd OutlineModes::roughnessJacobian() const {
  const VectorXd now = turnsOf(outline_);
  MatrixXd jacobian(now.size(), count());
  for (Index mode = 0; mode < count(); ++mode) {
    jacobian.col(mode) = turnsOf(deformed(VectorXd::Unit(count(), mode))) - now;
  }
  return jacobian / usualTurnOf(outline_);
}

Eigen::VectorXf OutlineModes::Effect::amplitudesOf(const BlockPyramid& pyramid,
                                                   const PeriodCurves& change) const {
  MatrixXf amplitudes(change.cols(), widthCount);
  for (std::size_t level = 0; level < curves.size(); ++level) {
    const BlockPyramid::Level& own = pyramid.levels()[level];
    amplitudes.middleRows(own.first, own.count()) =
        productOf(curves[level].transpose(), change.middleCols(own.first, own.count())).transpose();
  }
  return amplitudes.reshaped();
}

OutlineModes::Effect OutlineModes::effectOn(const Observation& seen, double stretch, double sharpest,
                                            double widest, const std::array<PeriodCurves, 2>& shifts) const {
  const Index blocks = shifts[0].cols();
  MatrixXf moves(moves_.rows(), count() + 2);
  for (Index i = 0; i < moves.rows(); ++i) {
    moves.row(i) << moves_.row(i).cast<float>(), normals_[i].x, normals_[i].y;
  }
  const Polygon places = stretched(outline_, 1 / stretch, stretch);
  std::array<MatrixXf, widthCount> spreads;
  for (int step = 0; step < widthCount; ++step) {
    const double width = sharpest * std::pow(widest / sharpest, step / (widthCount - 1.0));
    const double diffusion = std::sqrt(std::max(width * width - sharpest * sharpest, 0.0));
    const Point sigma{std::hypot(sharpest, diffusion / stretch), std::hypot(sharpest, diffusion * stretch)};
    spreads.at(step) = seen.detailsOf(spreadOver(seen.grid, places, sigma, moves)).transpose();
  }

  Effect effect{{}, MatrixXf::Zero(blocks * widthCount, count())};
  for (const BlockPyramid::Level& level : seen.pyramid.levels()) {
    MatrixXf ofShifts(2 * level.count(), widthCount);
    for (int step = 0; step < widthCount; ++step) {
      ofShifts.col(step) = spreads.at(step).block(level.first, count(), level.count(), 2).reshaped();
    }
    MatrixXf truth(2 * level.count(), periodCount);
    truth << shifts[0].middleCols(level.first, level.count()).transpose(),
        shifts[1].middleCols(level.first, level.count()).transpose();
    MatrixXd normal = innerProductsOf(ofShifts, ofShifts).cast<double>();
    normal.diagonal() =
        1.003 * normal.diagonal().array() + 1e-20;  // neighbouring widths nearly stand in for each other
    const MatrixXd strengths = normal.llt().solve(MatrixXd(innerProductsOf(ofShifts, truth).cast<double>()));

    // strengths = root * curves', with orthonormal curves.
    MatrixXd overlap = strengths * strengths.transpose();
    overlap.diagonal() = (1 + 1e-9) * overlap.diagonal().array() + 1e-30;
    const Eigen::LLT<MatrixXd> factors(overlap);
    const MatrixXd root = factors.matrixL();
    effect.curves.emplace_back(factors.matrixL().solve(strengths).transpose().cast<float>());
    for (int curve = 0; curve < widthCount; ++curve) {
      for (int step = curve; step < widthCount; ++step) {
        effect.jacobian.middleRows(curve * blocks + level.first, level.count()) +=
            static_cast<float>(root(step, curve)) *
            spreads.at(step).block(level.first, 0, level.count(), count());
      }
    }
  }
  return effect;
}

}  // namespace heatwake
