#include "heatwake/filters/methods/enhancement/contrast_to_noise.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/angles.h"
#include "heatwake/filters/support/neighbourhood.h"

namespace heatwake {

FlawClarity::FlawClarity(const Indication& flaw, const Indications& all, int width, int height)
    : width_(width), height_(height) {
  if (flaw.outline.empty()) {
    return;
  }
  const double gap = std::max(flaw.diameter() / 4, 3.0);
  const double reach = gap + std::max(flaw.diameter() / 2, 5.0);
  const auto [left, right, top, bottom] = boundsOf(flaw.outline);
  const auto within = [](double place, int size) {
    return static_cast<int>(std::clamp<double>(place, 0, size));
  };
  const int x0 = within(left - reach - gap, width);
  const int y0 = within(top - reach - gap, height);
  const int columns = within(right + reach + gap + 2, width) - x0;
  const int rows = within(bottom + reach + gap + 2, height) - y0;
  if (columns == 0 || rows == 0) {
    return;
  }
  std::vector<Polygon> outlines = {shifted(flaw.outline, -x0, -y0)};
  const Mask own = rasterise(outlines, columns, rows);
  for (const Indication& other : all) {
    outlines.push_back(shifted(other.outline, -x0, -y0));
  }
  const Mask near = dilated(own, reach);
  const Mask disturbed = dilated(rasterise(outlines, columns, rows), gap);
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < columns; ++x) {
      if (own(x, y) != 0 || (near(x, y) != 0 && disturbed(x, y) == 0)) {
        (own(x, y) != 0 ? inside_ : around_).push_back(static_cast<std::size_t>(y0 + y) * width + x0 + x);
      }
    }
  }
}

void FlawClarity::referTo(const std::vector<Polygon>& sound) {
  const Mask marked = rasterise(sound, width_, height_);
  around_.clear();
  for (std::size_t pixel = 0; pixel < marked.pixels.size(); ++pixel) {
    if (marked[pixel] != 0 && !std::ranges::binary_search(inside_, pixel)) {
      around_.push_back(pixel);
    }
  }
}

void FlawClarity::keepToSideOf(const Polygon& zone, Point flaw) {
  constexpr double blurredBorder = 3;
  const double side = signedDistance(zone, flaw) < 0 ? -1 : 1;
  std::erase_if(around_, [&](std::size_t pixel) {
    const auto [y, x] = std::div(static_cast<int>(pixel), width_);
    return side * signedDistance(zone, {1.0 * x, 1.0 * y}) < blurredBorder;
  });
}

double FlawClarity::contrastToNoise(const Map& map) const {
  if (map.image.width != width_ || map.image.height != height_) {
    return noValue;
  }
  const auto valuesOf = [&](const std::vector<std::size_t>& pixels) {
    std::vector<float> values(pixels.size());
    std::ranges::transform(pixels, values.begin(), [&](std::size_t pixel) { return map.image[pixel]; });
    dropNonFinite(values);
    return values;
  };
  const std::vector<float> inside = valuesOf(inside_);
  const std::vector<float> around = valuesOf(around_);
  constexpr std::size_t leastAround = 20;
  if (2 * inside.size() <= inside_.size() || around.size() < std::max(leastAround, around_.size() / 2)) {
    return noValue;
  }
  // A phase may wrap between one pixel and the next.
  const auto departures = [&, usual = meanPhase(around)](std::vector<float> values) {
    for (float& value : values) {
      value = map.dimension == Dimension::angle ? wrappedPhase(value - usual) : value;
    }
    return values;
  };
  const std::vector<float> sound = departures(around);
  const double level = mean(sound);
  double squares = 0;
  for (const float value : sound) {
    squares += (value - level) * (value - level);
  }
  const double scatter = std::sqrt(squares / static_cast<double>(sound.size() - 1));
  return scatter > 0 ? std::abs(mean(departures(inside)) - level) / scatter : noValue;
}

std::vector<std::pair<std::string, double>> FlawClarity::ranking(const Workspace& workspace) const {
  std::vector<std::pair<std::string, double>> ratios;
  for (const auto& [name, product] : workspace.products) {
    const Map* map = workspace.find<Map>(name);
    if (const double ratio = map == nullptr ? noValue : contrastToNoise(*map); std::isfinite(ratio)) {
      ratios.emplace_back(name, ratio);
    }
  }
  std::ranges::stable_sort(ratios, std::greater(), [](const auto& named) { return named.second; });
  return ratios;
}

}  // namespace heatwake
