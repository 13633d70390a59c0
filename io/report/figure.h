#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heatwake/io/report/drawing.h"
#include "heatwake/io/report/ticks.h"
#include "heatwake/io/result/length_unit.h"
#include "heatwake/io/result/on_part.h"

namespace heatwake {

/// What a picture of the part shows, in the part's coordinates and for no format in particular.
struct MapFigure {
  struct Outline {
    Polygon polygon;
    std::string label;
    std::string anchor;  ///< that it leads to, if any
  };
  struct ColourBar {
    ColourScale scale;
    std::vector<Tick> ticks;
    std::string label;
  };
  /// Explains a colour; a transparent one stands for the hatching.
  struct Key {
    Colour colour;
    std::string label;
  };

  std::string title;
  std::string caption;     ///< for the document to set below the figure
  Raster<Colour> picture;  ///< hatched where it is transparent
  std::optional<double> pixelSize;
  std::vector<Outline> outlines;
  std::optional<ColourBar> colourBar;
  std::vector<Key> keys;
  LengthUnit unit;
  Point origin;        ///< the picture's first pixel in the frame; outlines are in the frame's pixels
  double width = 690;  ///< that the picture may take
  double height = 540;
  std::string name;                ///< of the map
  std::vector<Outline> structure;  ///< drawn under the outlines, and less strongly
  MapAxes axes;
};

inline constexpr Colour structureColour{20, 120, 110};

/// Adds axes, a scale bar and the legend, and finds room for the labels.
Drawing layOut(const MapFigure& figure);

}  // namespace heatwake
