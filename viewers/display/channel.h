#pragma once

#include "heatwake/viewers/display/display_unit.h"
#include "heatwake/viewers/document/analysis.h"

namespace heatwake::viewer {

/// One step's output that can be shown as a picture: the recording, a stack, a map or a mask.
struct Channel {
  std::string name;      ///< "step/product"; it outlasts an analysis
  std::string title;     ///< for the list
  std::string quantity;  ///< for the colour bar
  /// Maps named STEM_1, STEM_2 and so on are browsed as a series: its title, and this map's number.
  std::string series;
  int number = 0;
  DisplayUnit unit;
  bool isSigned = false;  ///< zero means "as the sound part"
  bool isDepth = false;
  Product product;
  std::vector<double> times;  ///< of its frames, from the recording's first; empty for a still

  /// Width and height.
  std::pair<int, int> size() const;
  int frameAt(double time) const;
  /// In the channel's unit.
  Image frame(int index) const;
};

/// In the order of the steps, without the outputs that a step passed on unchanged.
std::vector<Channel> channelsOf(const Analysis& analysis);

}  // namespace heatwake::viewer
