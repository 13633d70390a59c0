#include "heatwake/filters/calibrate/structure/registration.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/tools/minima.hpp>
#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/calibrate/thresholds.h"
#include "heatwake/filters/support/image_array.h"
#include "heatwake/filters/support/least_squares.h"
#include "heatwake/filters/support/matrix_view.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// Bilinear, and exact to the float, which cv::warpAffine is not. With a stride, only some pixels are taken.
Image placedPicture(const Image& twin, const TwinPose& at, int stride = 1) {
  Image own((twin.width + stride - 1) / stride, (twin.height + stride - 1) / stride, noPixel);
  const Point middle{(twin.width - 1) / 2.0, (twin.height - 1) / 2.0};
  const Point axis{at.scale * std::cos(at.turn), at.scale * std::sin(at.turn)};
  for (int row = 0; row < own.height; ++row) {
    for (int column = 0; column < own.width; ++column) {
      const Point from{stride * column - middle.x, stride * row - middle.y};
      const double x = middle.x + at.shiftX + axis.x * from.x - axis.y * from.y;
      const double y = middle.y + at.shiftY + axis.y * from.x + axis.x * from.y;
      if (x >= 0 && y >= 0 && x < twin.width - 1 && y < twin.height - 1) {
        const int left = static_cast<int>(x);
        const int top = static_cast<int>(y);
        const auto along = [&](int line) {
          return twin(left, line) + (x - left) * (twin(left + 1, line) - twin(left, line));
        };
        own(column, row) = along(top) + (y - top) * (along(top + 1) - along(top));
      }
    }
  }
  return own;
}

/// Heating and material differ smoothly between two parts, so that is taken out.
Image detailOf(const Image& picture, double finest) {
  Image detail = smoothed(picture, finest);
  arrayOf(detail) -= arrayOf(smoothed(picture, std::min(picture.width, picture.height) / 8.0));
  return detail;
}

Image withZerosInGaps(Image picture) {
  arrayOf(picture) = arrayOf(picture).isFinite().select(arrayOf(picture), 0);
  return picture;
}

double correlationOf(Image one, Image other) {
  arrayOf(one) += 0 * arrayOf(other);
  arrayOf(other) += 0 * arrayOf(one);
  return arrayOf(withZerosInGaps(one))
      .matrix()
      .normalized()
      .dot(arrayOf(withZerosInGaps(other)).matrix().normalized());
}

/// Tries every turn and some scales on small pictures, and every shift of up to a third of the frame.
TwinPose roughPlacement(const Image& twin, const Image& part) {
  const int stride = std::max(1, std::max(part.width, part.height) / 56);
  const Image coarse = detailOf(twin, stride);
  const Image own = withZerosInGaps(placedPicture(detailOf(part, stride), {}, stride));
  const cv::Point room(own.width / 3, own.height / 3);
  cv::Mat padded;
  cv::copyMakeBorder(viewOf(own), padded, room.y, room.y, room.x, room.x, cv::BORDER_CONSTANT);
  constexpr int turns = 90;
  constexpr int scales = 7;
  std::vector<TwinPose> tried(turns * scales);
  parallelFor(turns * scales, [&](int index) {
    const auto [size, step] = std::div(index, turns);
    TwinPose& at = tried[index] = {.turn = 2 * std::numbers::pi * (step - turns / 2.0) / turns,
                                   .scale = std::pow(mostTwinScale, 2.0 * size / (scales - 1) - 1),
                                   .correlation = -1};
    const Image turned = withZerosInGaps(placedPicture(coarse, at, stride));
    Image sums(2 * room.x + 1, 2 * room.y + 1);
    cv::matchTemplate(padded, viewOf(turned), viewOf(sums), cv::TM_CCORR);
    const double norms = arrayOf(own).matrix().norm() * arrayOf(turned).matrix().norm() + 1e-30;
    const auto best =
        std::div(static_cast<int>(std::ranges::max_element(sums.pixels) - sums.pixels.begin()), sums.width);
    const Point move{1.0 * stride * (room.x - best.rem), 1.0 * stride * (room.y - best.quot)};
    at.shiftX = at.scale * (move.x * std::cos(at.turn) - move.y * std::sin(at.turn));
    at.shiftY = at.scale * (move.x * std::sin(at.turn) + move.y * std::cos(at.turn));
    // A symmetric part matches itself upside down, but is seldom shot so.
    at.correlation = sums(best.rem, best.quot) / norms - 0.02 * std::abs(at.turn);
  });
  return std::ranges::max(tried, {}, &TwinPose::correlation);
}

}  // namespace

TwinPose placementOf(const Image& twin, const Image& part) {
  const Image detail = detailOf(twin, 1);
  if (!(quantile(detail.pixels, 0.99) - quantile(detail.pixels, 0.01) > leastStructureContrast)) {
    return {};
  }
  const int stride = std::max(1, std::max(part.width, part.height) / 100);
  const Image own = placedPicture(detailOf(part, 1), {}, stride);
  const TwinPose rough = roughPlacement(twin, part);
  // The unknowns are in pixels at the edge of the frame.
  const double half = part.width / 2.0;
  const auto placementAt = [&](const Eigen::VectorXd& moves) {
    return TwinPose{rough.shiftX + moves[0], rough.shiftY + moves[1], rough.turn + moves[2] / half,
                    rough.scale * std::exp(moves[3] / half)};
  };
  const auto usual = static_cast<float>(leastStructureContrast / 4);
  const auto residuals = [&](const Eigen::VectorXd& moves) {
    Image misses = placedPicture(detail, placementAt(moves), stride);
    arrayOf(misses) = (arrayOf(misses) - arrayOf(own)) / usual;
    // Flaws are in one picture alone, so large misses count little.
    arrayOf(misses) /= (1 + arrayOf(misses).square()).sqrt();
    Eigen::VectorXd all(own.size() + 4);
    all << arrayOf(withZerosInGaps(misses)).cast<double>(), moves;
    return all;
  };
  const auto jacobian = [&](const Eigen::VectorXd& moves) {
    Eigen::MatrixXd all(own.size() + 4, 4);
    for (int unknown = 0; unknown < 4; ++unknown) {
      const Eigen::VectorXd step = 0.05 * Eigen::VectorXd::Unit(4, unknown);
      const Eigen::ArrayXd ahead = residuals(moves + step);
      const Eigen::ArrayXd behind = residuals(moves - step);
      // A pixel that enters or leaves the overlap tells nothing.
      all.col(unknown) = (ahead * behind == 0).select(0, (ahead - behind) / 0.1);
    }
    return all;
  };
  TwinPose best = placementAt(
      minimiseSquares({residuals, jacobian}, Eigen::VectorXd::Zero(4), {.largestStep = 3}).values);
  best.correlation = correlationOf(placedPicture(detail, best, stride), own);
  // On a fixture both lie on the same pixels, and resampling would only blur what they share.
  const double unmoved = correlationOf(placedPicture(detail, {}, stride), own);
  const double furthest = std::hypot(best.shiftX, best.shiftY) + half * std::hypot(best.turn, best.scale - 1);
  return furthest < 0.2 || unmoved >= best.correlation ? TwinPose{.correlation = unmoved} : best;
}

double stretchOf(const Stack& twin, const Stack& part, const Image& contrast) {
  const auto [low, high] = std::pair(quantile(contrast.pixels, 0.01), quantile(contrast.pixels, 0.9));
  Mask cold(contrast.width, contrast.height);
  Mask warm = cold;
  for (std::size_t i = 0; i < cold.size(); ++i) {
    cold[i] = contrast[i] < std::lerp(low, high, 0.3) ? 1 : 0;
    warm[i] = contrast[i] > std::lerp(low, high, 0.8) ? 1 : 0;
  }
  // Medians of each pixel's change, so that neither the heating nor the part's flaws count.
  const auto courseIn = [&](const Stack& rise) {
    std::vector<double> course;
    const Image first = frameOf(rise, 0);
    for (int bin = 0; bin < rise.count(); ++bin) {
      Image change = frameOf(rise, bin);
      arrayOf(change) /= arrayOf(first);
      course.push_back(std::log(median(sampleOf(valuesIn(change, cold), 3000)) /
                                median(sampleOf(valuesIn(change, warm), 3000))));
    }
    return course;
  };
  const std::vector<double> ofTwin = courseIn(twin);
  const std::vector<double> ofPart = courseIn(part);
  const auto misfitOf = [&](double logStretch) {
    Eigen::ArrayXd misses(part.count());
    for (int bin = 0; bin < part.count(); ++bin) {
      const double time = part.bins[bin].time / std::exp(logStretch);
      const auto next =
          std::ranges::lower_bound(twin.bins.begin() + 1, twin.bins.end() - 1, time, {}, &Bin::time) -
          twin.bins.begin();
      misses[bin] = ofPart[bin] - std::lerp(ofTwin[next - 1], ofTwin[next],
                                            (time - twin.bins[next - 1].time) /
                                                (twin.bins[next].time - twin.bins[next - 1].time));
    }
    return std::fmin((misses - misses.mean()).square().sum(), 1e9) + 1e-4 * logStretch * logStretch;
  };
  constexpr int bits = 12;
  return std::exp(boost::math::tools::brent_find_minima(misfitOf, -std::log(mostTwinStretch),
                                                        std::log(mostTwinStretch), bits)
                      .first);
}

Stack placed(const Stack& twin, const TwinPose& placement) {
  Stack own = twin;
  if (placement.shiftX != 0 || placement.shiftY != 0) {
    parallelFor(twin.count(), [&](int bin) {
      std::ranges::copy(placedPicture(frameOf(twin, bin), placement).pixels, own.frame(bin).begin());
    });
  }
  return own;
}

}  // namespace heatwake
