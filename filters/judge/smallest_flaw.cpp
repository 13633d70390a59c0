#include "heatwake/filters/judge/smallest_flaw.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/judge/thresholds.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// Those of a place with this multiple of the shot's clutter.
ShotConditions conditionsOf(const Shot& shot, Sensitivity sensitivity, double scatter) {
  const Stack& contrast = shot.contrast;
  const int middle = contrast.count() / 2;
  const SoundResponse& sound = shot.sound;
  return {.medium = withoutCore(sound.medium),
          .excitation = sound.excitation,
          .dose = median(sampleOf(shot.reference.frame(middle))) /
                  surfaceRise(sound.medium, sound.excitation, contrast.bins[middle].time),
          .pixelSize = *shot.pixelSize,
          .blur = shot.blur.value_or(usualBlur),
          .noise = shot.noise,
          .width = contrast.width,
          .height = contrast.height,
          .sensitivity = sensitivity,
          .measuredCovariance = [&shot, scatter](double pixels) {
            Raster<double> covariance(shot.contrast.count(), shot.contrast.count());
            Eigen::MatrixXd::Map(covariance.pixels.data(), covariance.width, covariance.height) =
                scatter * scatter * shot.part.clutter.ofMean(pixels);
            return covariance;
          }};
}

/// The value at a fractional index, as a power law between its neighbours.
double between(std::span<const double> values, double position) {
  const auto below = std::min(static_cast<std::size_t>(position), values.size() - 2);
  const double share = position - static_cast<double>(below);
  return share > 0 ? values[below] * std::pow(values[below + 1] / values[below], share) : values[below];
}

}  // namespace

double worstOf(const Image& scatter) {
  return std::fmax(quantile(sampleOf(scatter.pixels), worstQuantile), 1);
}

SmallestFlaw smallestFlawOf(const Shot& shot, Sensitivity sensitivity, DepthRange covered,
                            const Image& scatter, const Progress& progress) {
  constexpr int depthCount = 6;
  constexpr int levelCount = 4;
  const double wall = withoutCore(shot.sound.medium).thickness();
  const double deepest = std::min(covered.bottom, leastCoveredShare * wall);
  const double shallowest = std::min(1.5 * covered.top, deepest / 2);
  const double mapped = std::min(covered.bottom, wall) / 2;
  const double least = std::fmin(quantile(sampleOf(scatter.pixels), 0.01), 1);
  const double logSpan = std::log(std::fmax(quantile(scatter.pixels, 1), 1.01) / least);

  std::vector<double> depths(depthCount);
  for (int index = 0; index < depthCount; ++index) {
    depths[index] = std::lerp(shallowest, deepest, std::pow(index / (depthCount - 1.0), 1.5));
  }
  std::vector<double> typical(depthCount);
  std::vector<double> sure(depthCount);
  std::vector<double> levels(levelCount);
  const auto smallestAt = [&](double depth, double factor) {
    return smallestDetectableDiameter({.depth = depth}, conditionsOf(shot, sensitivity, factor),
                                      shot.contrast.bins);
  };
  const double worst = worstOf(scatter);
  parallelFor(
      2 * depthCount + levelCount,
      [&](int task) {
        const int index = task % depthCount;
        if (task < depthCount) {
          typical[index] = smallestAt(depths[index], 1);
        } else if (task < 2 * depthCount) {
          sure[index] = smallestAt(depths[index], sureMargin * worst);
        } else {
          levels[index] =
              smallestAt(mapped, sureMargin * least * std::exp(logSpan * index / (levelCount - 1)));
        }
      },
      progress);

  Map map{scatter, Dimension::length,
          fmt::format("Smallest flaw that would show {:.2g} mm deep", 1e3 * mapped)};
  for (float& pixel : map.image.pixels) {
    if (std::isfinite(pixel)) {
      pixel = static_cast<float>(
          between(levels, (levelCount - 1) * std::clamp(std::log(pixel / least) / logSpan, 0.0, 1.0)));
    }
  }
  return {{"Smallest detectable flaw",
           {"Depth", Dimension::length},
           {"Diameter", Dimension::length},
           {{"An open disbond", Graph::Style::line, depths, typical},
            {"Surely, at the least sensitive place", Graph::Style::line, depths, sure, 1}}},
          std::move(map)};
}

}  // namespace heatwake
