#pragma once

#include <string>
#include <vector>

#include "heatwake/core/data/record.h"

namespace heatwake {

/// Curves that a step measured or fitted, with the values that it read from them. Every graph that a recipe
/// makes is saved in the result.
struct Graph {
  struct Axis {
    std::string label;  ///< without the unit
    Dimension dimension = Dimension::none;
    bool logarithmic = false;
  };

  enum class Style { points, line };

  struct Curve {
    std::string name;
    Style style = Style::line;
    std::vector<double> x;
    std::vector<double> y;  ///< NaN leaves a gap
    int group = 0;          ///< curves of one group, such as data and their fit, share a colour
  };

  /// What was read from one curve, or from all.
  struct Reading {
    std::string subject;
    /// A field "NAME_sigma" is the uncertainty of "NAME", and "reason" says why numbers are missing.
    Record values;
  };

  std::string title;
  Axis x;
  Axis y;
  std::vector<Curve> curves;
  std::vector<Reading> readings;
};

}  // namespace heatwake
