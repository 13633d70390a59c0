// The charts against time.

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/filters/methods/enhancement/log_polynomial.h"
#include "heatwake/io/report/result_charts.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/wording.h"
#include "heatwake/viewers/charts/charts.h"

namespace heatwake::viewer {
namespace {

/// The last channel that a step gave under this product's name.
const Channel* latestChannel(const ViewState& state, const std::string& product) {
  const auto found =
      std::find_if(state.channels.rbegin(), state.channels.rend(), [&](const Channel& channel) {
        return channel.name.ends_with("/" + product) &&
               std::holds_alternative<std::shared_ptr<const Stack>>(channel.product);
      });
  return found == state.channels.rend() ? nullptr : &*found;
}

Series curveAt(const Channel& channel, Point place, Series series) {
  const Stack& stack = *std::get<std::shared_ptr<const Stack>>(channel.product);
  const int x = std::clamp(static_cast<int>(std::lround(place.x)), 0, stack.width - 1);
  const int y = std::clamp(static_cast<int>(std::lround(place.y)), 0, stack.height - 1);
  const std::vector<double> values = channel.curveAt(x, y);
  for (int bin = 0; bin < stack.count(); ++bin) {
    series.add(stack.bins[bin].time, values[bin]);
  }
  return series;
}

/// The selected flaw's fitted relative contrast, brought to the reference: the rise, or with `base` 0 the
/// contrast.
void addModel(Chart& chart, const ViewState& state, double base) {
  const Channel* reference = latestChannel(state, "reference");
  const Indication* flaw = state.selection();
  if (reference == nullptr || flaw == nullptr) {
    return;
  }
  const bool inFull = !seriesIn(estimateOf(*flaw, "model"), "fit").empty();
  Series model = seriesOf({fmt::format("Model of #{}", state.selected), Role::model},
                          estimateOf(*flaw, inFull ? "model" : "layered_contrast"), "fit");
  if (model.y.empty()) {
    return;
  }
  const Series sound = curveAt(*reference, state.probe, {});
  for (std::size_t i = 0; i < model.x.size(); ++i) {
    const auto next = std::lower_bound(sound.x.begin() + 1, sound.x.end() - 1, model.x[i]) - sound.x.begin();
    const double share = (model.x[i] - sound.x[next - 1]) / (sound.x[next] - sound.x[next - 1]);
    model.y[i] = std::lerp(sound.y[next - 1], sound.y[next], share) * (base + model.y[i]);
  }
  chart.series.push_back(std::move(model));
  chart.note = fmt::format(
      "{}: depth {}.",
      inFull ? "The fitted model, in the flaw's core" : "Fitted to the flaw's core up to half of its peak",
      displayUnit(Dimension::length).spell(1e3 * flaw->depth, 3));
}

Chart probeChart(const ViewState& state, const Channel* channel) {
  if (channel == nullptr) {
    return {.note = "Inspect the recording to see its curves over time."};
  }
  Chart chart{.note = "Click the thermogram to move the probe, and a flaw to see its model.",
              .x = {displayUnit(state.timeline.clock)
                        .label(state.timeline.fromHeating ? "Time since heating" : "Time")},
              .y = {channel->unit.label(channel->quantity)},
              .series = {curveAt(*channel, state.probe, {"Probe", Role::probe, Stroke::points})},
              .cursor = state.age()};
  for (int index = 0; index < std::ssize(state.fixedProbes); ++index) {
    chart.series.push_back(curveAt(*channel, state.fixedProbes[index], fixedProbeSeries(index)));
  }
  return chart;
}

}  // namespace

Chart coolingChart(const ViewState& state, bool logarithmic) {
  Chart chart = probeChart(state, latestChannel(state, "rise"));
  chart.x.scale = chart.y.scale = logarithmic ? Scale::logarithmic : Scale::linear;
  if (const Channel* reference = latestChannel(state, "reference")) {
    chart.series.push_back(
        curveAt(*reference, state.probe, {"Sound reference", Role::reference, Stroke::thinLine}));
  }
  addModel(chart, state, 1);
  return chart;
}

Chart contrastChart(const ViewState& state) {
  Chart chart = probeChart(state, latestChannel(state, "contrast"));
  chart.x.scale = state.timeline.logarithmic ? Scale::logarithmic : Scale::linear;
  addModel(chart, state, 0);
  return chart;
}

Chart derivativeChart(const ViewState& state, int order) {
  const Channel* channel = state.channel(order == 1 ? firstDerivativeChannel : secondDerivativeChannel);
  Chart chart = probeChart(state, channel);
  if (channel == nullptr) {
    return chart;
  }
  chart.x.scale = Scale::logarithmic;
  chart.y.label = order == 1 ? "d ln T / d ln t" : "d² ln T / d(ln t)²";
  chart.note = order == 1 ? "After a flash, a thick sound part has a slope of -0.5."
                          : "The earlier the peak, the shallower the flaw.";
  chart.series.front().stroke = Stroke::line;
  if (const auto* reference = state.workspace().find<Stack>("reference");
      reference != nullptr && reference->count() == std::ssize(channel->times)) {
    Stack pixel(1, 1, reference->bins);
    for (int bin = 0; bin < pixel.count(); ++bin) {
      pixel(0, 0, bin) = (*reference)(std::min<int>(state.probe.x, reference->width - 1),
                                      std::min<int>(state.probe.y, reference->height - 1), bin);
    }
    const LogPolynomials fit = fitLogPolynomials(pixel, liveTsrDegree);
    Series& sound = chart.series.emplace_back(Series{"Sound reference", Role::reference, Stroke::thinLine});
    for (const Bin& bin : pixel.bins) {
      sound.add(bin.time, fit.derivativeAt(order, bin.time, 0, 0));
    }
  }
  return chart;
}

Chart sizeChart(const ViewState& state) {
  const Indications flaws = indicationsOnPart(state.workspace(), state.analysis->job);
  const Indication* flaw =
      state.selection() == nullptr ? nullptr : &flaws[state.selection() - state.indications().data()];
  const ImageUnit unit(state.pixelSize(), millimetres);
  Chart chart = flaw == nullptr ? Chart() : sizeChartOf(*flaw, unit);
  if (chart.series.empty()) {
    return {.note = flaw == nullptr ? "Select a flaw to see how its size was found."
                                    : "This indication has no series of sizes."};
  }
  const double diameter = unit.perPixel * flaw->diameter();
  const double sigma = unit.perPixel * flaw->diameterSigma;
  const double at = chart.series.back().x.front();
  chart.series.push_back({"", Role::model, Stroke::line, {at, at}, {diameter - sigma, diameter + sigma}});
  const char* method = std::isfinite(estimateOf(*flaw, "model").number("diameter")) ? "from the fitted model"
                       : isFlagged(*flaw, "not-extrapolated")                       ? "not extrapolated"
                                                              : "followed back to the start of heating";
  chart.note = fmt::format("#{}: {} {}, {}.", flaw->id, withSigma(diameter, sigma), unit.symbol, method);
  return chart;
}

}  // namespace heatwake::viewer
