#include "heatwake/io/report/colour_bars.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/statistics.h"
#include "heatwake/io/report/ticks.h"

namespace heatwake {
namespace {

std::vector<float> finiteValuesOf(const Image& image) {
  std::vector<float> values = image.pixels;
  dropNonFinite(values);
  return values;
}

/// Widens the range to round values, and to at least `leastSpan`.
MapFigure::ColourBar roundedBar(Palette palette, double low, double high, double leastSpan,
                                const std::vector<float>& values) {
  const bool positive = low >= 0;
  const double span = std::max(high - low, leastSpan) > 0 ? std::max(high - low, leastSpan) : 1;
  const double middle = (low + high) / 2;
  const double step = roundStep(span / 8);
  low = step * std::floor((middle - span / 2) / step + 1e-6);
  low = positive ? std::max(low, 0.0) : low;
  high = step * std::ceil((middle + span / 2) / step - 1e-6);
  const auto [least, most] = std::ranges::minmax(values);
  std::vector<Tick> ticks = ticksBetween(low, high, step);
  if (least < low - step / 100) {
    ticks.front().label.insert(0, "≤ ");
  }
  if (most > high + step / 100) {
    ticks.back().label.insert(0, "≥ ");
  }
  return {{std::move(palette), low, high}, std::move(ticks)};
}

}  // namespace

MapFigure::ColourBar depthBar(const Image& depths, const Indications& indications, LengthUnit unit) {
  const std::vector<float> values = finiteValuesOf(depths);
  double low = quantile(values, 0.02);
  double high = quantile(values, 0.98);
  for (const Indication& flaw : indications) {
    if (std::isfinite(flaw.depth)) {
      low = std::min(low, unit.perMetre * flaw.depth);
      high = std::max(high, unit.perMetre * flaw.depth);
    }
  }
  return roundedBar(depthPalette(), low, high, 0.2 * (low + high), values);
}

MapFigure::ColourBar contrastBar(const Image& contrast, bool onlyNoise) {
  std::vector<float> values = finiteValuesOf(contrast);
  const auto [least, most] = std::ranges::minmax(values);
  std::ranges::transform(values, values.begin(), [](float value) { return std::abs(value); });
  // Most of a part is sound, so the median is noise.
  const double noise = quantile(values, 0.5);
  const double strong = quantile(values, 0.999);
  ColourScale scale{signedPalette(), std::min<double>(least, 0),
                    std::max<double>(most, onlyNoise ? 40 * noise : 0), std::max(6 * noise, strong / 15)};
  if (scale.low == scale.high) {
    scale.high = 1;
  }
  if (scale.knee == 0) {
    scale.knee = (scale.high - scale.low) / 15;
  }
  return {scale, ticksAboutZero(scale)};
}

MapFigure::ColourBar linearBar(const Image& image) {
  const std::vector<float> values = finiteValuesOf(image);
  double low = quantile(values, 0.005);
  double high = quantile(values, 0.995);
  if (low == high) {
    low = quantile(values, 0);
    high = quantile(values, 1);
  }
  return roundedBar(magnitudePalette(), low, high, 1e-4 * std::abs(high), values);
}

}  // namespace heatwake
