#include "heatwake/core/planning/detection_rule.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace heatwake {

std::vector<int> viewStartsOf(std::span<const Bin> bins) {
  std::vector<int> starts = {0};
  for (int bin = 1; bin < std::ssize(bins); ++bin) {
    if (bins[bin].time > 1.5 * bins[starts.back()].time) {
      starts.push_back(bin);
    }
  }
  starts.push_back(static_cast<int>(bins.size()));
  return starts;
}

std::vector<double> smoothingsFor(int width, int height) {
  std::vector<double> smoothings = {1};
  while (smoothings.back() < 8 && 48 * smoothings.back() <= std::min(width, height)) {
    smoothings.push_back(2 * smoothings.back());
  }
  return smoothings;
}

double thresholdFor(double falseCalls, std::span<const double> smoothings, int views, double pixels) {
  // A Gaussian field smoothed by s has pixels z exp(-z^2 / 2) / (2 s^2 (2 pi)^1.5) islands above z: the
  // density of its Euler characteristic.
  double density = 0;
  for (const double sigma : smoothings) {
    density += 2 * views * pixels / (2 * sigma * sigma * std::pow(2 * std::numbers::pi, 1.5));
  }
  double threshold = 5;
  for (int pass = 0; pass < 20; ++pass) {
    threshold = std::sqrt(std::max(2 * std::log(density * threshold / falseCalls), 4.0));
  }
  return threshold;
}

double contrastNeeded(double relativeNoise, Sensitivity sensitivity) {
  constexpr double margin = 3;
  constexpr double usualThreshold = 6;
  return margin * std::max(usualThreshold * relativeNoise, sensitivity.leastContrast);
}

}  // namespace heatwake
