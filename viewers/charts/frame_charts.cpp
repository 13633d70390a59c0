// The charts of one picture.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/viewers/charts/charts.h"

namespace heatwake::viewer {
namespace {

/// About a sample a pixel. `valueAt` gets each place, and x is the distance from the line's start.
Series alongLine(const ViewState& state, Series series, const std::function<double(Point)>& valueAt) {
  const auto [from, to] = state.line();
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  const int steps = std::clamp(static_cast<int>(std::lround(length)), 1, 10000);
  double distance = 0;
  Point last = from;
  for (int step = 0; step <= steps; ++step) {
    const Point place = between(from, to, static_cast<double>(step) / steps);
    distance += state.lengthOf({std::exchange(last, place), place});
    series.add(distance, valueAt(place));
  }
  return series;
}

double pixelNear(const Image& image, Point place) {
  const int x = static_cast<int>(std::lround(place.x));
  const int y = static_cast<int>(std::lround(place.y));
  return image.contains(x, y) ? image(x, y) : noValue;
}

/// Over five pixels across the line, which quietens a profile without widening it.
double meanAcross(const Image& image, const Segment& line, Point place) {
  const double angle = std::atan2(line[1].y - line[0].y, line[1].x - line[0].x);
  std::vector<float> values;
  for (int offset = -2; offset <= 2; ++offset) {
    values.push_back(
        pixelNear(image, {place.x - offset * std::sin(angle), place.y + offset * std::cos(angle)}));
  }
  return mean(values);
}

std::string lineLabel(const ViewState& state) {
  return lateralUnit(state.pixelSize()).label(state.ruler ? "Along the ruler" : "Along the probe's row");
}

/// The sample of the line that is nearest to the probe.
int sampleAtProbe(const ViewState& state) {
  const Series distances = alongLine(
      state, {}, [&](Point place) { return std::hypot(place.x - state.probe.x, place.y - state.probe.y); });
  return static_cast<int>(std::ranges::min_element(distances.y) - distances.y.begin());
}

/// The bar across the peak that holds the probe, or else the highest one, at half of its height over the
/// base.
std::optional<Series> widthAtHalfHeight(const Series& profile, double base, double noise, int probe) {
  const int count = static_cast<int>(profile.y.size());
  const auto size = [&](int index) {
    return std::isfinite(profile.y[index]) ? std::abs(profile.y[index] - base) : 0;
  };
  int peak = probe;
  const bool onPeak = size(probe) > 3 * noise;
  for (const int direction : {-1, 1}) {
    for (int index = probe; index >= 0 && index < count && (!onPeak || size(index) >= size(peak) / 2);
         index += direction) {
      peak = size(index) > size(peak) ? index : peak;
    }
  }
  if (!(size(peak) > 3 * noise)) {
    return std::nullopt;
  }
  const double half = (profile.y[peak] + base) / 2;
  Series bar{"FWHM", Role::model, Stroke::line, {}, {half, half}};
  for (const int direction : {-1, 1}) {
    int inner = peak;
    while (inner + direction >= 0 && inner + direction < count &&
           (profile.y[inner + direction] - half) * (half - base) > 0) {
      inner += direction;
    }
    const int outer = inner + direction;
    if (outer < 0 || outer >= count || !std::isfinite(profile.y[outer])) {
      return std::nullopt;
    }
    bar.x.push_back(std::lerp(profile.x[inner], profile.x[outer],
                              (half - profile.y[inner]) / (profile.y[outer] - profile.y[inner])));
  }
  return bar;
}

}  // namespace

Chart profileChart(const ViewState& state) {
  const Picture& picture = state.picture;
  if (picture.values.size() == 0) {
    return {};
  }
  Chart chart{.note = "No whole peak stands clear of the noise on this line.",
              .x = {lineLabel(state)},
              .y = {picture.unit.label(picture.quantity)},
              .series = {alongLine(
                  state, {}, [&](Point place) { return meanAcross(picture.values, state.line(), place); })}};
  const Gaussian sound = fitMainPeak(sampleOf(picture.values.pixels, 5000));
  if (auto bar = widthAtHalfHeight(chart.series.front(), sound.mean, sound.sigma, sampleAtProbe(state))) {
    chart.note = fmt::format("Full width at half maximum: {}, over a band of five pixels.",
                             lateralUnit(state.pixelSize()).spell(bar->x[1] - bar->x[0], 3));
    chart.series.push_back(std::move(*bar));
  }
  return chart;
}

Chart histogramChart(const ViewState& state) {
  const Picture& picture = state.picture;
  const std::vector<float> values = sampleOf(picture.values.pixels);
  const Gaussian sound = fitMainPeak(sampleOf(values, 5000));
  if (!(sound.sigma > 0)) {
    return {.note = "This picture's values do not scatter."};
  }
  const double low = std::min(picture.scale.low, sound.mean - 5 * sound.sigma);
  const double span = std::max(picture.scale.high, sound.mean + 5 * sound.sigma) - low;
  const int classes = static_cast<int>(std::clamp(2 * span / sound.sigma, 40.0, 600.0));
  const double width = span / classes;
  const double share = 100.0 / static_cast<double>(values.size());

  Series pixels{"Pixels", Role::other, Stroke::bars, std::vector<double>(classes),
                std::vector<double>(classes)};
  std::ranges::generate(pixels.x, [=, index = 0]() mutable { return low + (index++ + 0.5) * width; });
  double core = 0;
  double tail = 0;
  for (const float value : values) {
    if (const double position = (value - low) / width; position >= 0 && position < classes) {
      pixels.y[static_cast<int>(position)] += share;
    }
    core += std::abs(value - sound.mean) < sound.sigma ? share : 0;
    tail += std::abs(value - sound.mean) > 3 * sound.sigma ? share : 0;
  }
  Series gaussian{"Gaussian fit", Role::model};
  const double height =
      core / std::erf(1 / std::numbers::sqrt2) * width / sound.sigma / std::sqrt(2 * std::numbers::pi);
  for (int step = -40; step <= 40; ++step) {
    const double score = step / 10.0;
    gaussian.add(sound.mean + score * sound.sigma, height * std::exp(-score * score / 2));
  }
  return {.note = fmt::format("The main peak scatters by {}; {:.1f} % lie beyond three times that.",
                              picture.unit.spell(sound.sigma, 2), tail),
          .x = {picture.unit.label(picture.quantity)},
          .y = {"Pixels (%)", Scale::logarithmic},
          .series = {std::move(pixels), std::move(gaussian)}};
}

Chart sectionChart(const ViewState& state) {
  const auto* depth = state.workspace().find<Map>("depth");
  if (depth == nullptr || sampleOf(depth->image.pixels, depth->image.size()).empty()) {
    return {.note = "A cross-section needs a flaw with a depth."};
  }
  Chart chart{.note = "Draw the ruler to cut along any line.",
              .x = {lineLabel(state)},
              .y = {"Depth (mm)"},
              .downwards = true};
  Series flaws = alongLine(state, {"Flaws", Role::probe},
                           [&](Point place) { return 1e3 * pixelNear(depth->image, place); });
  const std::vector ends = {0.0, flaws.x.back()};
  chart.series = {{"Faces and interfaces", Role::reference, Stroke::line, ends, {0, 0}}, std::move(flaws)};
  double level = 0;
  for (const Layer& layer : state.analysis->job.setup.specimen.layers) {
    level += 1e3 * layer.thickness.value_or(noValue);
    chart.series.insert(chart.series.begin(), {"", Role::reference, Stroke::line, ends, {level, level}});
  }
  return chart;
}

}  // namespace heatwake::viewer
