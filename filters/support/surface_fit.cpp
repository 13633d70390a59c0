#include "heatwake/filters/support/surface_fit.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>

#include "heatwake/core/support/products.h"

namespace heatwake {
namespace {

constexpr int mostCells = 3000;

}  // namespace

CellGrid::CellGrid(int width, std::span<const float> frame, const std::uint8_t* mask)
    : width_(width), height_(static_cast<int>(frame.size() / width)), cellOf_(frame.size(), -1) {
  const double known = std::ranges::count_if(frame, [](float value) { return std::isfinite(value); });
  const int side = std::max(static_cast<int>(std::ceil(std::sqrt(known / mostCells))), 1);
  for (int top = 0; top < height_; top += side) {
    for (int left = 0; left < width; left += side) {
      Cell cell;
      for (int y = top; y < std::min(top + side, height_); ++y) {
        for (int x = left; x < std::min(left + side, width); ++x) {
          if (const int i = y * width + x; std::isfinite(frame[i]) && (mask == nullptr || mask[i] != 0)) {
            cell = {cell.pixels + 1, cell.x + x, cell.y + y};
            cellOf_[i] = count();
          }
        }
      }
      if (cell.pixels > 0) {
        cells_.push_back(cell);
      }
    }
  }
}

Eigen::VectorXd CellGrid::means(std::span<const float> frame) const {
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(count());
  for (std::size_t i = 0; i < frame.size();) {
    const int cell = cellOf_[i];
    double run = 0;
    for (; i < frame.size() && cellOf_[i] == cell; ++i) {
      run += frame[i];
    }
    if (cell >= 0) {
      sums[cell] += run;
    }
  }
  for (int cell = 0; cell < count(); ++cell) {
    sums[cell] /= cells_[cell].pixels;
  }
  return sums;
}

Eigen::MatrixXd CellGrid::terms(int degree) const {
  Eigen::MatrixXd terms(count(), (degree + 1) * (degree + 2) / 2);
  for (int cell = 0; cell < count(); ++cell) {
    const double x = across(cells_[cell].x / cells_[cell].pixels);
    const double y = down(cells_[cell].y / cells_[cell].pixels);
    int term = 0;
    double xPower = 1;
    for (int i = 0; i <= degree; ++i, xPower *= x) {
      double product = xPower;
      for (int j = 0; i + j <= degree; ++j, product *= y) {
        terms(cell, term++) = product;
      }
    }
  }
  return terms;
}

void CellGrid::evaluate(int degree, const Eigen::VectorXd& coefficients, float* frame) const {
  std::vector<float> xs(width_);
  for (int x = 0; x < width_; ++x) {
    xs[x] = across(x);
  }
  for (int y = 0; y < height_; ++y) {
    float* row = frame + static_cast<std::size_t>(y) * width_;
    std::fill_n(row, width_, 0.0F);
    // Horner's rule in y for each power of x, from the highest down, and then in x.
    Eigen::Index term = coefficients.size();
    for (int i = degree; i >= 0; --i) {
      double factor = 0;
      for (int j = degree - i; j >= 0; --j) {
        factor = factor * down(y) + coefficients[--term];
      }
      for (int x = 0; x < width_; ++x) {
        row[x] = row[x] * xs[x] + static_cast<float>(factor);
      }
    }
  }
}

Eigen::MatrixXd normalMatrix(const Eigen::MatrixXd& terms, const Eigen::VectorXd& weights) {
  Eigen::MatrixXd normal = innerProductsOf(weights.asDiagonal() * terms, terms);
  // Terms that the cells do not determine, as along a narrow strip, stay at zero.
  normal.diagonal().tail(normal.rows() - 1).array() += 1e-10 * normal(0, 0);
  return normal;
}

Eigen::MatrixXd fitSurfaces(const Eigen::MatrixXd& terms, const Eigen::MatrixXd& values,
                            const Eigen::VectorXd& weights) {
  return normalMatrix(terms, weights).ldlt().solve((weights.asDiagonal() * terms).transpose() * values);
}

}  // namespace heatwake
