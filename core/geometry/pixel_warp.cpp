#include "heatwake/core/geometry/pixel_warp.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>
#include <Eigen/Core>

namespace heatwake {
namespace {

using WarpTerms = Eigen::Matrix<double, 5, 1>;

/// The second-order terms may change the scale by this share. A warp folds where they reach one.
constexpr double mostScaleChange = 0.6;

WarpTerms warpTermsAt(Point offset) {
  return {offset.x, offset.y, offset.x * offset.x, offset.x * offset.y, offset.y * offset.y};
}

}  // namespace

PixelWarp::PixelWarp(const Placement& placement, Point centre, const PixelFootprint& pixel, double reach)
    : centre_(centre) {
  const double aspect = std::sqrt(pixel.alongColumn.length() / pixel.alongRow.length());
  const Point3 across = pixel.alongRow.unit();
  const Point3 down = pixel.inwards().cross(across);
  const Point3 origin = placement.inSpace(centre);
  // Terms that the placed pixels leave open stay zero.
  Eigen::Matrix<double, 5, 5> normal = 1e-6 * Eigen::Matrix<double, 5, 5>::Identity();
  Eigen::Matrix<double, 5, 2> sums = Eigen::Matrix<double, 5, 2>::Zero();
  constexpr int steps = 3;
  for (int row = -steps; row <= steps; ++row) {
    for (int column = -steps; column <= steps; ++column) {
      const Point place{std::round(centre.x + column * reach / steps),
                        std::round(centre.y + row * reach / steps)};
      if (std::hypot(row, column) > steps ||
          !placement.isPlaced(static_cast<int>(place.x), static_cast<int>(place.y))) {
        continue;
      }
      const Point3 chord = placement.inSpace(place) - origin;
      const double scale =
          chord.length() / (std::hypot(chord.dot(across), chord.dot(down)) + 1e-300) / pixel.size();
      const Point offset{scale * aspect * chord.dot(across), scale / aspect * chord.dot(down)};
      const WarpTerms terms = warpTermsAt(offset);
      normal += terms * terms.transpose();
      sums += terms * Eigen::RowVector2d(place.x - centre.x - offset.x, place.y - centre.y - offset.y);
    }
  }
  const Eigen::Matrix<double, 5, 2> fitted = normal.ldlt().solve(sums);
  if (!fitted.allFinite()) {
    return;
  }
  for (int term = 0; term < fitted.rows(); ++term) {
    terms_.at(term) = {fitted(term, 0), fitted(term, 1)};
  }
  straightFrom_ = mostScaleChange / (2 * fitted.bottomRows<3>().norm() + 1e-300);
}

Point PixelWarp::shiftAt(Point offset) const {
  const double within = std::min(1.0, straightFrom_ / (std::hypot(offset.x, offset.y) + 1e-300));
  WarpTerms terms = warpTermsAt(offset);
  terms.tail<3>() *= within * (2 - within);  // the tangent, beyond straightFrom_
  Point shift;
  for (int term = 0; term < terms.size(); ++term) {
    shift = {shift.x + terms[term] * terms_.at(term).x, shift.y + terms[term] * terms_.at(term).y};
  }
  return shift;
}

Point PixelWarp::inPicture(Point upright) const {
  const Point shift = shiftAt({upright.x - centre_.x, upright.y - centre_.y});
  return {upright.x + shift.x, upright.y + shift.y};
}

Point PixelWarp::upright(Point pixel) const {
  Point guess = pixel;
  for (int pass = 0; pass < 40; ++pass) {
    const Point shown = inPicture(guess);
    if (std::hypot(shown.x - pixel.x, shown.y - pixel.y) < 1e-6) {
      break;
    }
    guess = {guess.x + pixel.x - shown.x, guess.y + pixel.y - shown.y};
  }
  return guess;
}

}  // namespace heatwake
