#pragma once

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/data/raster.h"

namespace heatwake {

/// One look for flaws of about one size and depth, on a grid of square cells.
struct View {
  int pitch = 1;    ///< the side of a cell, in pixels
  double blur = 0;  ///< the standard deviation of the smoothing, in pixels
  double time = 0;
  Image contrast;        ///< relative; positive where the part is warm
  Image deviation;       ///< of that, where the part is sound
  double rise = 0;       ///< of the sound part, to which the contrast is relative
  double threshold = 0;  ///< the score above which a warm hill is called

  /// It shows what has formed while paint cooled.
  bool isUnderPaint = false;

  /// If the contrast comes from a filter: the plain one, and the most by which clutter can hide that.
  Image plain;
  double plainSlack = 0;
  Image first;  ///< the contrast in the first picture
  /// The share of `deviation` that dim heating and rough clutter account for, as a factor.
  Image localScatter;

  Point toPixels(Point cell) const { return {pitch * (cell.x + 0.5) - 0.5, pitch * (cell.y + 0.5) - 0.5}; }
  Point toCells(Point pixel) const { return {(pixel.x + 0.5) / pitch - 0.5, (pixel.y + 0.5) / pitch - 0.5}; }
  /// The index of the cell that is nearest to a place in pixels.
  int cellAt(Point pixel) const {
    const Point cell = toCells(pixel);
    return std::clamp<int>(std::lround(cell.y), 0, contrast.height - 1) * contrast.width +
           std::clamp<int>(std::lround(cell.x), 0, contrast.width - 1);
  }
  double contrastAt(Point pixel) const { return contrast[cellAt(pixel)]; }
};

}  // namespace heatwake
