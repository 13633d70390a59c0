#pragma once

#include <string>
#include <vector>

#include "heatwake/io/report/drawing.h"

namespace heatwake {

/// A curve, and any to compare it with, over axes that begin at zero, in the units that their labels name.
struct LineFigure {
  struct Mark {
    Point at;
    std::string label;
  };

  struct Comparison {
    std::vector<Point> curve;  ///< without gaps
    std::string label;
  };

  std::string title;
  std::string subtitle;
  std::string xLabel;
  std::string yLabel;
  std::vector<Point> curve;  ///< by rising x; a NaN for y leaves a gap, marked with a cross at the top
  std::string curveLabel;
  std::string gapLabel;
  std::vector<Mark> marks;
  std::vector<Comparison> comparisons;
};

Drawing layOut(const LineFigure& figure);

}  // namespace heatwake
