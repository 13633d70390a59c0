#include "heatwake/filters/calibrate/structure/profiles.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/products.h"
#include "heatwake/filters/calibrate/thresholds.h"
#include "heatwake/filters/support/image_array.h"
#include "heatwake/filters/support/surface_fit.h"

namespace heatwake {
namespace {

using Eigen::ArrayXf;
using Eigen::Index;

constexpr Index rowsFitted = 3000;

/// The weighted mean of the values at each distance. Distances without a weight get NaN.
ArrayXf meansAlong(const Image& distances, const ArrayXf& values, const ArrayXf& weights, Index count) {
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(count);
  Eigen::ArrayXd totals = sums;
  for (Index i = 0; i < values.size(); ++i) {
    const auto below = static_cast<Index>(distances[i]);
    const float upper = (distances[i] - static_cast<float>(below)) * weights[i];
    sums[below] += (weights[i] - upper) * values[i];
    totals[below] += weights[i] - upper;
    sums[below + 1] += upper * values[i];
    totals[below + 1] += upper;
  }
  return (sums / totals).cast<float>();
}

/// Straight between the known values, and level beyond them.
void bridgeGaps(ArrayXf& profile) {
  Index known = -1;
  for (Index at = 0; at < profile.size(); ++at) {
    if (std::isfinite(profile[at])) {
      profile.segment(known + 1, at - known) =
          known < 0
              ? ArrayXf(ArrayXf::Constant(at + 1, profile[at]))
              : ArrayXf(ArrayXf::LinSpaced(at - known + 1, profile[known], profile[at]).tail(at - known));
      known = at;
    }
  }
  profile.tail(profile.size() - known - 1) = known < 0 ? 0 : profile[known];
}

}  // namespace

ArrayXf profileAt(const ArrayXf& profile, const Image& distances) {
  return arrayOf(distances).unaryExpr([&](float distance) {
    const auto below = static_cast<Index>(distance);
    return profile[below] + (distance - static_cast<float>(below)) * (profile[below + 1] - profile[below]);
  });
}

float scatterOf(const ArrayXf& values, const ArrayXf& weights) {
  const ArrayXf counted = (weights > 0).select(values, noPixel);
  return static_cast<float>(
      std::fmax(robustSigma(sampleOf({counted.data(), counted.data() + counted.size()}, 4000)), 1e-5));
}

ProfileFitter::ProfileFitter(std::vector<Image> distances) : distances_(std::move(distances)) {
  const Image& frame = distances_.front();
  x_ = ArrayXf::LinSpaced(frame.width, -1, 1).replicate(frame.height, 1);
  y_ = ArrayXf::LinSpaced(frame.height, -1, 1).transpose().replicate(frame.width, 1).reshaped();
}

void ProfileFitter::sweep(ProfileFit& fit, const ArrayXf& values, const ArrayXf& weights) const {
  for (std::size_t k = 0; k < distances_.size(); ++k) {
    fit.profiles[k] += meansAlong(distances_[k], fit.residuals, weights, fit.profiles[k].size());
    bridgeGaps(fit.profiles[k]);
    const ArrayXf term = profileAt(fit.profiles[k], distances_[k]);
    fit.residuals -= term - fit.terms[k];
    fit.terms[k] = term;
  }
  combine(fit, values, weights);
}

void ProfileFitter::combine(ProfileFit& fit, const ArrayXf& values, const ArrayXf& weights) const {
  constexpr Index trends = 6;
  const auto count = std::ssize(fit.terms);
  ArrayXf means(count);
  ArrayXf scales(count);
  fit.structure.setZero(values.size());
  for (Index k = 0; k < count; ++k) {
    fit.structure += fit.terms[k];
    means[k] = fit.terms[k].mean();
    scales[k] = 1 / (fit.terms[k].maxCoeff() - fit.terms[k].minCoeff() + 1e-9F);
  }
  // A smooth trend; then each term with a slope, and where it crosses another. `pick` chooses the pixels.
  const auto columnsAt = [&](const auto& pick) {
    const ArrayXf x = pick(x_);
    const ArrayXf y = pick(y_);
    Eigen::ArrayXXf columns(x.size(), trends + 2 * count + 3 * count * (count - 1) / 2);
    columns.leftCols(trends) << ArrayXf::Ones(x.size()), x, y, x * x, x * y, y * y;
    Eigen::ArrayXXf scaled(x.size(), count);
    for (Index k = 0, next = trends; k < count; ++k) {
      scaled.col(k) = (pick(fit.terms[k]) - means[k]) * scales[k];
      columns.col(next++) = scaled.col(k) * x;
      columns.col(next++) = scaled.col(k) * y;
      for (Index other = 0; other < k; ++other, next += 3) {
        columns.col(next) = scaled.col(k) * scaled.col(other);
        columns.col(next + 1) = columns.col(next) * scaled.col(k);
        columns.col(next + 2) = columns.col(next) * scaled.col(other);
      }
    }
    return columns;
  };
  fit.residuals = values - fit.structure;
  // An odd stride does not keep to a few columns of the picture.
  const auto rows = Eigen::seq(0, values.size() - 1, (values.size() / rowsFitted) | 1);
  const Eigen::MatrixXd terms =
      columnsAt([&](const ArrayXf& all) -> ArrayXf { return all(rows); }).cast<double>();
  const Eigen::VectorXd counted = weights(rows).cast<double>();
  Eigen::MatrixXd normal = normalMatrix(terms, counted);
  normal.diagonal().array() +=
      1e-5 * normal(0, 0) + 1e-30;  // profiles and trends can stand in for each other
  const Eigen::VectorXf amounts =
      normal.ldlt()
          .solve(terms.transpose() * counted.cwiseProduct(fit.residuals(rows).cast<double>().matrix()))
          .cast<float>();
  Eigen::MatrixX2f ofBoth = amounts.replicate(1, 2);
  ofBoth.col(1).head(trends).setZero();
  constexpr Index pixelsInCache = 1024;
  for (Index first = 0; first < values.size(); first += pixelsInCache) {
    const Index size = std::min(pixelsInCache, values.size() - first);
    const Eigen::MatrixXf sums =
        productOf(columnsAt([&](const ArrayXf& all) { return all.segment(first, size); }).matrix(), ofBoth);
    fit.residuals.segment(first, size) -= sums.col(0).array();
    fit.structure.segment(first, size) += sums.col(1).array();
  }
}

ProfileFit ProfileFitter::run(const Image& picture, const Image& weights, int sweeps, bool robust) const {
  const auto isKnown = arrayOf(picture).isFinite();
  const ArrayXf values = isKnown.select(arrayOf(picture), 0);
  const ArrayXf given = isKnown.select(arrayOf(weights), 0);
  ProfileFit fit{.residuals = values};
  for (const Image& distances : distances_) {
    fit.profiles.emplace_back(ArrayXf::Zero(static_cast<Index>(arrayOf(distances).maxCoeff()) + 2));
    fit.terms.emplace_back(ArrayXf::Zero(values.size()));
  }
  sweep(fit, values, given);
  for (int pass = 1; pass < sweeps; ++pass) {
    // Flaws are warm, so the fit leans to the cool side.
    const ArrayXf leaning = (fit.residuals > 0).select(given * flawLeaning, given);
    sweep(fit, values,
          robust ? ArrayXf(leaning / fit.residuals.abs().max(scatterOf(fit.residuals, given) / 3)) : given);
  }
  fit.residuals = isKnown.select(fit.residuals, 0);
  return fit;
}

ProfileFit ProfileFitter::fit(const Image& picture, const Image& weights) const {
  return run(picture, weights, 5, false);
}

ProfileFit ProfileFitter::robustFit(const Image& picture, const Image& weights) const {
  return run(picture, weights, 9, true);
}

}  // namespace heatwake
