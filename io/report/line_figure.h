#pragma once

#include <string>
#include <vector>

#include "heatwake/core/data/graph.h"
#include "heatwake/io/report/drawing.h"

namespace heatwake {

/// Curves over two axes, in the units that their labels name.
struct LineFigure {
  enum class Scale { fromZero, linear, logarithmic };

  struct Axis {
    std::string label;
    Scale scale = Scale::fromZero;
  };

  enum class Style { line, points, joinedPoints, marks };

  struct Series {
    std::string label;          ///< without one, it has no key
    std::vector<Point> points;  ///< one that its axes have no place for, such as NaN, leaves a gap
    int colour = 0;
    Style style = Style::line;
    std::string gapLabel;  ///< with one, each gap is marked by a cross at the top
  };

  std::string title;
  std::string subtitle;
  Axis x;
  Axis y;
  std::vector<Series> series;
  bool downwards = false;  ///< y is a depth
  double width = 640;      ///< of the plot
  double height = 360;
};

/// In the units of a result.
LineFigure figureOf(const Graph& graph);

Drawing layOut(const LineFigure& figure);

}  // namespace heatwake
