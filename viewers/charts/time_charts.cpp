// The charts against time.

#include <algorithm>
#include <cmath>

#include "heatwake/core/pipeline/findings.h"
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
  for (int bin = 0; bin < stack.count(); ++bin) {
    series.x.push_back(stack.bins[bin].time);
    series.y.push_back(channel.unit(stack(x, y, bin)));
  }
  return series;
}

const Record& estimateOf(const Indication* indication, const std::string& method) {
  static const Record none;
  return indication != nullptr && indication->estimates.contains(method) ? indication->estimates.at(method)
                                                                         : none;
}

/// The selected flaw's fitted relative contrast, brought to the reference: the rise, or with `base` 0 the
/// contrast.
void addModel(Chart& chart, const ViewState& state, double base) {
  const Channel* reference = latestChannel(state, "reference");
  const bool inFull = !seriesIn(estimateOf(state.selection(), "model"), "fit").empty();
  const Record& estimate = estimateOf(state.selection(), inFull ? "model" : "layered_contrast");
  Series model{fmt::format("Model of #{}", state.selected), Role::model, Stroke::line,
               seriesIn(estimate, "times"), seriesIn(estimate, "fit")};
  if (reference == nullptr || model.y.empty() || model.x.size() != model.y.size()) {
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
      displayUnit(Dimension::length).spell(1e3 * state.selection()->depth, 3));
}

Chart probeChart(const ViewState& state, const std::string& product) {
  const Channel* channel = latestChannel(state, product);
  if (channel == nullptr) {
    return {.note = "Inspect the recording to see its curves over time."};
  }
  Chart chart{
      .xLabel =
          displayUnit(state.timeline.clock).label(state.timeline.fromHeating ? "Time since heating" : "Time"),
      .yLabel = channel->unit.label(channel->quantity),
      .series = {curveAt(*channel, state.probe, {"Probe", Role::probe, Stroke::points})},
      .cursor = state.age(),
      .note = "Click the thermogram to move the probe, and a flaw to see its model."};
  for (int index = 0; index < std::ssize(state.fixedProbes); ++index) {
    chart.series.push_back(
        curveAt(*channel, state.fixedProbes[index],
                {.name = fmt::format("P{}", index + 1), .role = Role::fixedProbe, .probe = index}));
  }
  return chart;
}

void addSizes(Chart& chart, const Record& record, const std::string& name, Role role,
              const DisplayUnit& unit) {
  Series sizes{name, role, Stroke::points, seriesIn(record, "times"), seriesIn(record, "series")};
  if (sizes.x.empty()) {
    return;
  }
  std::ranges::transform(sizes.x, sizes.x.begin(), [](double time) { return std::sqrt(time); });
  std::ranges::transform(sizes.y, sizes.y.begin(), unit);
  if (const auto fit = seriesIn(record, "fit"); !fit.empty()) {
    chart.series.push_back(
        {"", role, Stroke::dashed, {0, sizes.x.back()}, {unit(record.number("diameter")), unit(fit.back())}});
  }
  chart.series.push_back(std::move(sizes));
}

}  // namespace

Chart coolingChart(const ViewState& state, bool logarithmic) {
  Chart chart = probeChart(state, "rise");
  chart.logX = chart.logY = logarithmic;
  if (const Channel* reference = latestChannel(state, "reference")) {
    chart.series.push_back(
        curveAt(*reference, state.probe, {"Sound reference", Role::reference, Stroke::dashed}));
  }
  addModel(chart, state, 1);
  return chart;
}

Chart contrastChart(const ViewState& state) {
  Chart chart = probeChart(state, "contrast");
  chart.logX = state.timeline.logarithmic;
  addModel(chart, state, 0);
  return chart;
}

Chart sizeChart(const ViewState& state) {
  const Indication* flaw = state.selection();
  const DisplayUnit unit = lateralUnit(state.pixelSize());
  Chart chart{.xLabel = state.timeline.clock == Dimension::time ? "√t (√s)" : "√t (√frames)",
              .yLabel = unit.label("Diameter")};
  addSizes(chart, estimateOf(flaw, "fwhm"), "At half contrast", Role::other, unit);
  addSizes(chart, estimateOf(flaw, "deblurred_fwhm"), "Without blur", Role::probe, unit);
  if (chart.series.empty()) {
    return {.note = flaw == nullptr ? "Select a flaw to see how its size was found."
                                    : "This indication has no series of sizes."};
  }
  const double diameter = unit(flaw->diameter());
  const double sigma = unit(flaw->diameterSigma);
  const double at = flaw->hasFlag("not-extrapolated") ? chart.series.back().x.front() : 0;
  chart.series.push_back({"Result", Role::model, Stroke::points, {at}, {diameter}});
  chart.series.push_back({"", Role::model, Stroke::line, {at, at}, {diameter - sigma, diameter + sigma}});
  const char* method = std::isfinite(estimateOf(flaw, "model").number("diameter")) ? "from the fitted model"
                       : flaw->hasFlag("not-extrapolated")                         ? "not extrapolated"
                                                           : "followed back to the start of heating";
  chart.note = fmt::format("#{}: {} {}, {}.", flaw->id, withSigma(diameter, sigma), unit.symbol, method);
  return chart;
}

}  // namespace heatwake::viewer
