#include "heatwake/core/heat/radial_smoothing.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace heatwake {
namespace {

/// How much a ring or a pair of lines at `source` adds to the point at `target`, both in units of the blur.
double blurKernel(double source, double target, bool planar) {
  const double near = std::exp(-std::pow(source - target, 2) / 2);
  const double product = source * target;
  if (planar) {
    return near * (1 + std::exp(-2 * product));
  }
  const double scaledBessel = product < 12
                                  ? std::cyl_bessel_i(0.0, product) * std::exp(-product)
                                  : (1 + 1 / (8 * product)) / std::sqrt(2 * std::numbers::pi * product);
  return source * near * scaledBessel;
}

/// The share of each radius's value, for a profile that is linear between them and level beyond.
std::vector<double> blurWeights(std::span<const double> radii, double target, double sigma, bool planar) {
  std::vector<double> weights(radii.size());
  double total = 0;
  for (std::size_t next = 0; next <= radii.size(); ++next) {
    const std::size_t inner = next == 0 ? 0 : next - 1;
    const std::size_t outer = std::min(next, radii.size() - 1);
    const double from = std::max(next == 0 ? 0 : radii[inner], target - 4.5 * sigma);
    const double to = std::min(next == radii.size() ? HUGE_VAL : radii[outer], target + 4.5 * sigma);
    const int steps = to > from ? static_cast<int>(std::ceil(5 * (to - from) / sigma)) : 0;
    for (int step = 0; step < steps; ++step) {
      const double radius = std::lerp(from, to, (step + 0.5) / steps);
      const double weight = blurKernel(radius / sigma, target / sigma, planar) * (to - from) / steps;
      const double share = inner == outer ? 0 : (radius - radii[inner]) / (radii[outer] - radii[inner]);
      weights[inner] += (1 - share) * weight;
      weights[outer] += share * weight;
      total += weight;
    }
  }
  std::ranges::for_each(weights, [=](double& weight) { weight /= total; });
  return weights;
}

/// What each sample adds to the least-squares parabola at `centre`.
std::vector<double> parabolaWeights(std::span<const double> times, double centre) {
  const std::size_t last = times.size() - 1;
  const std::size_t after =
      std::clamp<std::size_t>(std::ranges::lower_bound(times, centre) - times.begin(), 1, last);
  // Where the frames are few, it must still reach three of them.
  const double width = std::max(0.22, 0.7 * std::log(times[after] / times[after - 1]));
  std::vector<double> offsets(times.size());
  std::vector<double> weights(times.size());
  std::array<double, 5> moments{};
  for (std::size_t i = 0; i <= last; ++i) {
    offsets[i] = std::log(times[i] / centre) / width;
    // A sample is as sure as the time that it stands for is long.
    const double span = times[std::min(i + 1, last)] - times[i == 0 ? 0 : i - 1];
    double term = weights[i] = span / centre * std::exp(-offsets[i] * offsets[i] / 2);
    for (double& moment : moments) {
      moment += term;
      term *= offsets[i];
    }
  }
  const auto [m0, m1, m2, m3, m4] = moments;
  const std::array cofactors{m2 * m4 - m3 * m3, m2 * m3 - m1 * m4, m1 * m3 - m2 * m2};
  const double determinant = m0 * cofactors[0] + m1 * cofactors[1] + m2 * cofactors[2];
  for (std::size_t i = 0; i <= last; ++i) {
    weights[i] *= (cofactors[0] + offsets[i] * (cofactors[1] + offsets[i] * cofactors[2])) / determinant;
  }
  return weights;
}

double weightedSum(std::span<const double> weights, std::span<const double> values) {
  return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
}

}  // namespace

RadialRise blurredRadially(const RadialRise& rise, double sigma, std::span<const double> radii, bool planar) {
  RadialRise seen{rise.times, {radii.begin(), radii.end()}, rise.sound, {}};
  seen.contrast.resize(rise.times.size());
  for (const double radius : radii) {
    const auto weights = blurWeights(rise.radii, radius, std::max(sigma, 1e-6 * rise.radii.back()), planar);
    for (std::size_t time = 0; time < rise.times.size(); ++time) {
      seen.contrast[time].push_back(weightedSum(weights, rise.contrast[time]));
    }
  }
  return seen;
}

std::vector<double> blurredOnAxis(const RadialRise& rise, double sigma) {
  std::vector<double> curve;
  for (const auto& profile : blurredRadially(rise, sigma, std::array{0.0}).contrast) {
    curve.push_back(profile.front());
  }
  return curve;
}

RadialRise smoothedInLogTime(const RadialRise& rise) {
  if (rise.times.size() < 3) {
    return rise;
  }
  const double ratio = rise.times.back() / rise.times.front();
  const int steps = static_cast<int>(std::ceil(std::log(ratio) / 0.05));
  RadialRise smooth{.radii = rise.radii};
  for (int step = 0; step <= steps; ++step) {
    smooth.times.push_back(rise.times.front() * std::pow(ratio, static_cast<double>(step) / steps));
    const auto weights = parabolaWeights(rise.times, smooth.times.back());
    smooth.sound.push_back(weightedSum(weights, rise.sound));
    auto& profile = smooth.contrast.emplace_back(rise.radii.size());
    for (std::size_t time = 0; time < weights.size(); ++time) {
      for (std::size_t ring = 0; std::abs(weights[time]) > 1e-9 && ring < profile.size(); ++ring) {
        profile[ring] += weights[time] * rise.contrast[time][ring];
      }
    }
  }
  return smooth;
}

}  // namespace heatwake
