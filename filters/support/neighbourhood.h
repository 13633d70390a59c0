#pragma once

#include <span>

#include "heatwake/core/data/raster.h"

namespace heatwake {

/// The Gaussian-weighted mean of the pixels that have a value, each also weighted by `weights` if given.
/// Pixels without a value stay so.
Image smoothed(const Image& image, double sigma, const Image* weights = nullptr);

/// The same for many frames. Those that lack the same pixels as the typical one take half as long.
class Smoother {
 public:
  Smoother() = default;
  Smoother(std::span<const float> typical, Image weights, double sigma);

  void smooth(std::span<const float> frame, std::span<float> result) const;
  /// A gap gets the mean of the values within reach. Sigma must be positive.
  void blend(std::span<const float> frame, std::span<float> result) const;

 private:
  double sigma_ = 0;
  Image weights_;
  Image counted_;  // the weights, or zero where the typical frame has no value
  Image totals_;
};

/// The noise that smoothed() leaves at each pixel, for white noise of variance 1 / weight.
Image smoothedNoise(const Image& weights, double sigma);

/// The median of the 5 x 5 pixels round each pixel, with gaps filled from their surroundings first.
Image localMedian(const Image& image);

/// The distance of each pixel from the nearest one outside the mask. The image's edge does not count.
Image distanceInside(const Mask& mask);

Mask inverted(Mask mask);
Mask dilated(const Mask& mask, double radius);
Mask finitePixels(const Image& image);
std::size_t countOf(const Mask& mask);

}  // namespace heatwake
