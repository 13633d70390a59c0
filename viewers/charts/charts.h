#pragma once

#include "heatwake/io/report/chart.h"
#include "heatwake/viewers/display/view_state.h"

namespace heatwake::viewer {

/// Without points. Its number passes over the colours of the moving probe and the model.
inline Series fixedProbeSeries(int index) {
  return {.name = "P" + std::to_string(index + 1), .role = Role::numbered, .number = 2 + index % 5};
}

Chart coolingChart(const ViewState& state, bool logarithmic);
Chart contrastChart(const ViewState& state);
/// Of TSR, first or second.
Chart derivativeChart(const ViewState& state, int order);
Chart sizeChart(const ViewState& state);
Chart profileChart(const ViewState& state);
Chart histogramChart(const ViewState& state);
Chart sectionChart(const ViewState& state);

/// A radiometer's own readings, and once the recipe has run, the graphs that its steps gave.
std::vector<Graph> graphsOf(const ViewState& state);
Chart screenChartOf(const Graph& graph);

}  // namespace heatwake::viewer
