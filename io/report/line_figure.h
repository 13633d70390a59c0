#pragma once

#include <string>
#include <vector>

#include "heatwake/io/report/drawing.h"

namespace heatwake {

/// One curve over axes that begin at zero, in the units that their labels name.
struct LineFigure {
  struct Mark {
    Point at;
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
};

Drawing layOut(const LineFigure& figure);

}  // namespace heatwake
