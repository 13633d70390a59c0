#pragma once

#include <algorithm>

#include "heatwake/io/report/colour.h"
#include "heatwake/viewers/display/channel.h"

namespace heatwake::viewer {

enum class ColourMap { automatic, inferno, viridis, plasma, ironbow, grey, blueRed };

/// In the order of the enumeration.
std::vector<std::string> colourMapNames();

/// `automatic` gives that for depths.
const Palette& paletteOf(ColourMap map);

/// How one pane shows a channel.
struct Look {
  std::string channel;
  ColourMap colourMap = ColourMap::automatic;
  std::optional<std::pair<double, double>> fixedRange;
};

/// One frame of a channel, ready to be drawn.
struct Picture {
  Image values;
  ColourScale scale;
  std::string quantity;
  DisplayUnit unit;
};

/// Without a fixed range, the colours span all but the frame's few most extreme pixels.
Picture pictureOf(const Channel& channel, double time, const Look& look);

/// The place of a value in a scale's palette, quick enough for every pixel.
inline std::size_t paletteIndex(const ColourScale& scale, float value) {
  const auto last = static_cast<float>(scale.palette.size() - 1);
  return static_cast<std::size_t>(
      std::clamp<float>((value - scale.low) / (scale.high - scale.low) * last + 0.5F, 0, last));
}

}  // namespace heatwake::viewer
