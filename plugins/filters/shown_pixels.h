#pragma once

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/pipeline/step.h"

namespace heatwake {

/// A pixel's index, and its name in a graph.
using ShownPixels = std::vector<std::pair<std::size_t, std::string>>;

/// Every curve of a point radiometer. Of an image, the pixel with the median value, or else the middle one.
inline ShownPixels pixelsToShow(const SequenceInfo& info, const Image& values) {
  ShownPixels pixels;
  if (info.points) {
    for (const Signal& signal : info.points->signals) {
      pixels.emplace_back(pixels.size(), signal.name);
    }
    return pixels;
  }
  const double middle = median(sampleOf(values.pixels));
  const auto nearest = std::ranges::min_element(
      values.pixels, {}, [=](float value) { return std::fmin(std::abs(value - middle), INFINITY); });
  const std::size_t pixel =
      std::isnan(middle) ? info.height / 2 * info.width + info.width / 2 : nearest - values.pixels.begin();
  return {{pixel, fmt::format("{} pixel ({}, {})", std::isnan(middle) ? "Middle" : "Median",
                              pixel % info.width, pixel / info.width)}};
}

inline Dimension riseDimensionOf(const SequenceInfo& info) {
  const Dimension own = info.points ? info.points->signals.front().dimension : info.dimension;
  return own == Dimension::counts ? own : Dimension::temperatureDifference;
}

inline void requireTimeSeries(const StepContext& context) {
  if (const auto& points = context.input<Sequence>("sequence").info().points; points && points->isScan()) {
    throw InputError("{} holds a scan of single points, and this analysis needs images or curves over time.",
                     context.job.input.string());
  }
}

/// Curves have no maps; their values are the graph's readings.
inline void outputMap(const StepContext& context, const std::string& name, Map map) {
  if (!context.input<Sequence>("sequence").info().points) {
    context.output(name, std::move(map));
  }
}

}  // namespace heatwake
