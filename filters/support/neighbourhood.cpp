#include "heatwake/filters/support/neighbourhood.h"

#include <algorithm>
#include <cmath>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/matrix_view.h"

namespace heatwake {
namespace {

cv::Mat gaussianKernel(double sigma) {
  return cv::getGaussianKernel(2 * static_cast<int>(std::ceil(3 * sigma)) + 1, sigma, CV_32F);
}

Image convolved(const Image& image, const cv::Mat& kernel) {
  Image result(image.width, image.height);
  cv::sepFilter2D(viewOf(image), viewOf(result), CV_32F, kernel, kernel, {-1, -1}, 0, cv::BORDER_CONSTANT);
  return result;
}

/// What convolved() makes of an image of ones, which is a product of two profiles.
Image convolvedOnes(int width, int height, const cv::Mat& kernel) {
  const auto profile = [&](int length) {
    Image line(length, 1, 1);
    cv::sepFilter2D(viewOf(line), viewOf(line), CV_32F, kernel, cv::Mat::ones(1, 1, CV_32F), {-1, -1}, 0,
                    cv::BORDER_CONSTANT);
    return line;
  };
  const Image across = profile(width);
  const Image down = profile(height);
  Image result(width, height);
  for (int y = 0; y < height; ++y) {
    std::ranges::transform(across.pixels, &result(0, y),
                           [share = down[y]](float own) { return share * own; });
  }
  return result;
}

}  // namespace

Smoother::Smoother(std::span<const float> typical, Image weights, double sigma)
    : sigma_(sigma), weights_(std::move(weights)), counted_(weights_) {
  if (sigma <= 0) {
    return;
  }
  std::ranges::transform(typical, weights_.pixels, counted_.pixels.begin(), [](float value, float weight) {
    return std::isfinite(value * weight) ? weight : 0;
  });
  const bool even = std::ranges::count(counted_.pixels, 1.0F) == std::ssize(counted_.pixels);
  totals_ = even ? convolvedOnes(counted_.width, counted_.height, gaussianKernel(sigma))
                 : convolved(counted_, gaussianKernel(sigma));
}

void Smoother::blend(std::span<const float> frame, std::span<float> result) const {
  const float* weights = weights_.pixels.data();
  const float* counted = counted_.pixels.data();
  int untypical = 0;
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const float weight = weights[i];
    const float term = weight * frame[i];
    const bool counts = std::isfinite(term);
    result[i] = counts ? term : 0;
    untypical += (counts ? weight : 0) != counted[i] ? 1 : 0;
  }
  if (untypical > 0) {
    Smoother(frame, weights_, sigma_).blend(frame, result);
    return;
  }
  const cv::Mat kernel = gaussianKernel(sigma_);
  const cv::Mat sums(weights_.height, weights_.width, CV_32F, result.data());
  cv::sepFilter2D(sums, sums, CV_32F, kernel, kernel, {-1, -1}, 0, cv::BORDER_CONSTANT);
  std::ranges::transform(result, totals_.pixels, result.begin(), std::divides());
}

void Smoother::smooth(std::span<const float> frame, std::span<float> result) const {
  if (sigma_ <= 0) {
    std::ranges::copy(frame, result.begin());
    return;
  }
  blend(frame, result);
  std::ranges::transform(frame, result, result.begin(),
                         [](float own, float mean) { return std::isfinite(own) ? mean : noPixel; });
}

Image smoothed(const Image& image, double sigma, const Image* weights) {
  Image result(image.width, image.height);
  Smoother(image.pixels, weights == nullptr ? Image(image.width, image.height, 1) : *weights, sigma)
      .smooth(image.pixels, result.pixels);
  return result;
}

Image smoothedNoise(const Image& weights, double sigma) {
  Image known = weights;
  std::ranges::replace_if(
      known.pixels, [](float weight) { return !std::isfinite(weight); }, 0);
  const cv::Mat kernel = gaussianKernel(sigma);
  const Image sum = convolved(known, kernel);
  Image noise = convolved(known, kernel.mul(kernel));
  for (std::size_t i = 0; i < noise.size(); ++i) {
    noise[i] = std::sqrt(noise[i]) / sum[i];
  }
  return noise;
}

Image localMedian(const Image& image) {
  Image nearby(image.width, image.height);
  Smoother(image.pixels, Image(image.width, image.height, 1), 1).blend(image.pixels, nearby.pixels);
  const float typical = median(sampleOf(image.pixels));
  Image filled = image;
  for (std::size_t i = 0; i < image.size(); ++i) {
    if (!std::isfinite(image[i])) {
      filled[i] = std::isfinite(nearby[i]) ? nearby[i] : typical;
    }
  }
  // Mirrored, since OpenCV's own repeated border would let a corner pixel outvote its neighbours.
  cv::Mat padded;
  cv::copyMakeBorder(viewOf(filled), padded, 2, 2, 2, 2, cv::BORDER_REFLECT_101);
  cv::medianBlur(padded, padded, 5);
  padded(cv::Rect(2, 2, image.width, image.height)).copyTo(viewOf(filled));
  return filled;
}

Image distanceInside(const Mask& mask) {
  Image distance(mask.width, mask.height);
  cv::distanceTransform(viewOf(mask), viewOf(distance), cv::DIST_L2, cv::DIST_MASK_PRECISE);
  return distance;
}

Mask inverted(Mask mask) {
  for (auto& pixel : mask.pixels) {
    pixel = pixel == 0 ? 1 : 0;
  }
  return mask;
}

Mask dilated(const Mask& mask, double radius) {
  const Image distance = distanceInside(inverted(mask));
  Mask grown(mask.width, mask.height);
  std::ranges::transform(distance.pixels, grown.pixels.begin(), [=](float away) { return away <= radius; });
  return grown;
}

Mask finitePixels(const Image& image) {
  Mask mask(image.width, image.height);
  std::ranges::transform(image.pixels, mask.pixels.begin(), [](float value) { return std::isfinite(value); });
  return mask;
}

std::size_t countOf(const Mask& mask) { return mask.size() - std::ranges::count(mask.pixels, 0); }

}  // namespace heatwake
