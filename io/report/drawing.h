#pragma once

#include <string>
#include <variant>
#include <vector>

#include "heatwake/core/data/polygon.h"
#include "heatwake/io/report/colour.h"

namespace heatwake {

/// All that a renderer has to know: shapes in painting order, in CSS pixels from the top-left corner.
struct Drawing {
  struct Box {
    double left = 0;
    double top = 0;
    double width = 0;
    double height = 0;

    double right() const { return left + width; }
    double bottom() const { return top + height; }
  };

  struct Pen {
    Colour colour = transparent;
    double width = 1;
  };

  struct Lines {
    std::vector<std::vector<Point>> runs;
    Pen pen;
    bool closed = false;
  };

  struct Rectangle {
    Box box;
    Colour fill = transparent;
    Pen pen;
    double cornerRadius = 0;
  };

  /// Stretched over the box.
  struct Picture {
    Box box;
    Raster<Colour> pixels;
    bool smooth = false;  ///< as a photograph should be, and a map not
  };

  enum class Anchor { start, middle, end };

  struct Text {
    std::string text;
    Point at;  ///< half-way up the digits
    Anchor anchor = Anchor::start;
    double size = 12;
    Colour colour;
    bool bold = false;
    bool upwards = false;
  };

  /// A place that leads to an anchor of the document round the drawing.
  struct Link {
    Polygon area;
    std::string anchor;
  };

  using Shape = std::variant<Lines, Rectangle, Picture, Text>;

  std::string title;
  double width = 0;
  double height = 0;
  Colour background;
  std::vector<Shape> shapes;
  Box plot;  ///< where a map's picture lies
  std::vector<Link> links;
};

}  // namespace heatwake
