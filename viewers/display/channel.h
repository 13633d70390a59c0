#pragma once

#include "heatwake/viewers/display/display_unit.h"
#include "heatwake/viewers/document/analysis.h"

namespace heatwake::viewer {

class Reconstruction;

/// The headings in the list of pictures, in order.
enum class ChannelGroup { useful, enhanced, maps, coverage, frames, masks };

std::string_view titleOf(ChannelGroup group);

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
  ChannelGroup group = ChannelGroup::maps;
  /// If set, the frames are this derivative of TSR's fit to the product.
  std::shared_ptr<const Reconstruction> reconstruction;
  int derivative = 0;

  /// Width and height.
  std::pair<int, int> size() const;
  int frameAt(double time) const;
  /// In the channel's unit.
  Image frame(int index) const;
  /// One pixel in each frame of a stack or a derivative.
  std::vector<double> curveAt(int x, int y) const;
};

/// A lower degree rings, so that a deep flaw would show in the earliest pictures.
inline constexpr int liveTsrDegree = 8;
inline constexpr const char* firstDerivativeChannel = "live-tsr/first";
inline constexpr const char* secondDerivativeChannel = "live-tsr/second";

/// In the order of the steps, without the outputs that a step passed on unchanged. TSR's derivatives follow
/// the last rise, and their fit is taken over from the `earlier` channels if that rise is the same.
std::vector<Channel> channelsOf(const Analysis& analysis, const std::vector<Channel>& earlier = {});

}  // namespace heatwake::viewer
