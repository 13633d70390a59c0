#pragma once

#include <span>
#include <vector>

#include "heatwake/core/data/raster.h"

namespace heatwake {

/// The mean of consecutive frames.
struct Bin {
  double time = 0;    ///< from the start of heating; negative for the cold frames
  double weight = 1;  ///< how many frames
  bool operator==(const Bin&) const = default;
};

/// As a vector of this size, but quicker if it is large.
std::vector<float> zeroedPixels(std::size_t count);

/// A whole shot in a few dozen frames, evenly spaced in log time: [bin, row, column].
struct Stack {
  int width = 0;
  int height = 0;
  std::vector<Bin> bins;
  Dimension dimension = Dimension::counts;
  Dimension clock = Dimension::time;
  std::vector<float> pixels;

  Stack() = default;
  Stack(int columns, int rows, std::vector<Bin> timeBins, Dimension values = Dimension::counts,
        Dimension timeUnit = Dimension::time)
      : width(columns),
        height(rows),
        bins(std::move(timeBins)),
        dimension(values),
        clock(timeUnit),
        pixels(zeroedPixels(pixelsPerFrame() * bins.size())) {}

  int count() const { return static_cast<int>(bins.size()); }
  std::size_t pixelsPerFrame() const { return static_cast<std::size_t>(width) * height; }
  std::span<float> frame(int bin) {
    return std::span(pixels).subspan(bin * pixelsPerFrame(), pixelsPerFrame());
  }
  std::span<const float> frame(int bin) const {
    return std::span(pixels).subspan(bin * pixelsPerFrame(), pixelsPerFrame());
  }
  float& operator()(int x, int y, int bin) { return frame(bin)[static_cast<std::size_t>(y) * width + x]; }
  float operator()(int x, int y, int bin) const {
    return frame(bin)[static_cast<std::size_t>(y) * width + x];
  }
};

}  // namespace heatwake
