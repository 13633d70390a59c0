#include "heatwake/core/simulation/camera_model.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include <boost/math/quadrature/gauss.hpp>

#include "heatwake/core/support/bisection.h"

namespace heatwake {
namespace {

/// Weights whose standard deviation is sigma. A narrow Gaussian falls short of its own once it is sampled.
std::vector<float> blurKernel(double sigma) {
  const int reach = static_cast<int>(std::ceil(4 * sigma));
  std::vector<float> kernel(2 * reach + 1);
  const auto sampleAt = [&](double width) {
    double sum = 0;
    double squares = 0;
    for (int offset = -reach; offset <= reach; ++offset) {
      const double weight = std::exp(-offset * offset / (2 * width * width));
      kernel[offset + reach] = weight;
      sum += weight;
      squares += weight * offset * offset;
    }
    std::ranges::for_each(kernel, [=](float& weight) { weight /= sum; });
    return squares / sum;
  };
  sampleAt(
      bracketEdge(0, sigma + 1, 30, [&](double width) { return sampleAt(width) > sigma * sigma; }).second);
  return kernel;
}

/// Blurs the rows, mirrored at the sides as the part is, and returns them as columns.
Image blurredAndTurned(const Image& image, const std::vector<float>& kernel) {
  const int reach = static_cast<int>(kernel.size()) / 2;
  Image turned(image.height, image.width);
  std::vector<float> row(image.width + 2 * reach);
  for (int y = 0; y < image.height; ++y) {
    for (int place = 0; place < std::ssize(row); ++place) {
      const int x = (place + reach * (2 * image.width - 1)) % (2 * image.width);
      row[place] = image(std::min(x, 2 * image.width - 1 - x), y);
    }
    for (int x = 0; x < image.width; ++x) {
      turned(y, x) = std::inner_product(kernel.begin(), kernel.end(), row.begin() + x, 0.0F);
    }
  }
  return turned;
}

/// `stream` keeps the scatters of one seed apart.
Image scattered(const SceneCamera& camera, unsigned stream, float mean, float sigma) {
  Image image(camera.width, camera.height, mean);
  if (sigma > 0) {
    std::seed_seq seeds{camera.seed, stream};
    std::mt19937 random(seeds);
    std::normal_distribution<float> normal(mean, sigma);
    std::ranges::generate(image.pixels, [&] { return normal(random); });
  }
  return image;
}

}  // namespace

SimulatedDetector::SimulatedDetector(const SceneCamera& camera, double ambient)
    : camera_(camera),
      blur_(blurKernel(camera.blur)),
      gain_(scattered(camera, 0, 1, camera.gainScatter)),
      offset_(scattered(camera, 1, ambient, camera.offsetScatter)) {}

Image SimulatedDetector::record(Image rise, int frame) const {
  Image seen = camera_.blur > 0 ? blurredAndTurned(blurredAndTurned(rise, blur_), blur_) : std::move(rise);
  const Image noise = scattered(camera_, 2 + frame, 0, camera_.noise);
  for (std::size_t pixel = 0; pixel < seen.size(); ++pixel) {
    seen[pixel] = offset_[pixel] + (gain_[pixel] * seen[pixel] + noise[pixel]);
  }
  if (camera_.range) {
    const auto [low, high] = *camera_.range;
    const double level = camera_.bits ? (high - low) / ((1 << *camera_.bits) - 1) : 0;
    for (float& pixel : seen.pixels) {
      const double above = std::clamp<double>(pixel, low, high) - low;
      pixel = low + (level > 0 ? level * std::round(above / level) : above);
    }
  }
  return seen;
}

double exposedRise(const LayeredMedium& medium, const Excitation& excitation, double time, double exposure) {
  if (exposure <= 0) {
    return surfaceRise(medium, excitation, time);
  }
  // After each switch the rise goes with the root of time, or its inverse, so that root is the variable.
  const auto integralAfter = [&](double switched, double until) {
    const double from = std::max(time - exposure / 2, switched) - switched;
    const double to = std::min(time + exposure / 2, until) - switched;
    const auto integrand = [&](double root) {
      return 2 * root * surfaceRise(medium, excitation, switched + root * root);
    };
    return to > from ? boost::math::quadrature::gauss<double, 15>::integrate(integrand, std::sqrt(from),
                                                                             std::sqrt(to))
                     : 0;
  };
  const double duration = excitation.duration.value_or(0);
  return (integralAfter(0, duration) + integralAfter(duration, time + exposure)) / exposure;
}

}  // namespace heatwake
