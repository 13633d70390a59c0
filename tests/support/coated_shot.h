#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <random>

#include "heatwake/core/data/sequence.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake::testing {

/// Sprayed zirconia on thick stainless steel, by the closed forms of Lau, Almond and Patel.
struct Zirconia {
  static constexpr double diffusivity = 1 / 2.5e6;
  double thickness = 0;
  double effusivity = std::sqrt(2.5e6);
  double reflection = (effusivity - std::sqrt(14 * 3.87e6)) / (effusivity + std::sqrt(14 * 3.87e6));

  template <class Term>
  double echoes(double time, Term term) const {
    double sum = term(0);
    for (int n = 1; n < 40; ++n) {
      sum += 2 * std::pow(reflection, n) * term(n * thickness / std::sqrt(diffusivity * time));
    }
    return sum / effusivity;
  }

  double flash(double time) const {
    return time > 0
               ? echoes(time, [](double x) { return std::exp(-x * x); }) / std::sqrt(std::numbers::pi * time)
               : 0;
  }

  double step(double time) const {
    const auto ierfc = [](double x) {
      return std::exp(-x * x) * std::numbers::inv_sqrtpi - x * std::erfc(x);
    };
    return time > 0 ? 2 * std::sqrt(time) * echoes(time, ierfc) : 0;
  }

  double squareWave(double time, double frequency) const {
    double sum = 0;
    for (int half = 0; half < 2 * frequency * time; ++half) {
      sum += (half % 2 == 0 ? 1 : -1) * step(time - half / (2 * frequency));
    }
    return sum;
  }

  /// Bennett and Patty's steady oscillation.
  std::complex<double> wave(double frequency) const {
    const std::complex<double> root = std::sqrt(std::complex(0.0, 2 * std::numbers::pi * frequency));
    const std::complex<double> echo = reflection * std::exp(-2.0 * root * thickness / std::sqrt(diffusivity));
    return (1.0 + echo) / (1.0 - echo) / (effusivity * root);
  }

  static Setup setup(Excitation excitation = {}) {
    const Layer coating{Material{.conductivity = 1, .heatCapacity = 2.5e6}, std::nullopt, true};
    return {.excitation = excitation,
            .specimen = {{coating, {Material{.conductivity = 14, .heatCapacity = 3.87e6}}}, 0}};
  }
};

/// Side by side, 12 pixels wide and high, with uneven gains and 25 mK of noise. Each gives the rise at a
/// time.
inline SequencePtr filmBands(const std::vector<std::function<double(double)>>& bands, double rate,
                             int frames) {
  constexpr int side = 12;
  SequenceInfo info{.width = side * static_cast<int>(bands.size()),
                    .height = side,
                    .frames = frames,
                    .dimension = Dimension::temperature};
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.025);
  std::vector<float> pixels;
  for (int frame = 0; frame < frames; ++frame) {
    std::vector<double> rises(bands.size());
    std::ranges::transform(
        bands, rises.begin(),
        [time = info.times.emplace_back(frame / rate)](const auto& band) { return band(time); });
    for (int pixel = 0; pixel < side * info.width; ++pixel) {
      pixels.push_back(295 + (1 + 0.1 * std::sin(pixel)) * rises[pixel % info.width / side] + noise(random));
    }
  }
  return sequenceInMemory(std::move(info), std::move(pixels));
}

/// A point radiometer's table with one curve for each, from `first` seconds after the heating began.
inline SequencePtr tableOf(const std::vector<std::function<double(double)>>& curves, double first,
                           double rate, int readings) {
  SequenceInfo info{.width = static_cast<int>(curves.size()),
                    .height = 1,
                    .frames = readings,
                    .firstStamp = first,
                    .points = PointData{}};
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.005);
  std::vector<float> values;
  for (int reading = 0; reading < readings; ++reading) {
    info.times.push_back(reading / rate);
    for (const auto& curve : curves) {
      values.push_back(curve(first + reading / rate) + noise(random));
    }
  }
  for (std::size_t index = 0; index < curves.size(); ++index) {
    info.points->signals.push_back({"Spot " + std::to_string(index + 1)});
  }
  return sequenceInMemory(std::move(info), std::move(values));
}

}  // namespace heatwake::testing
