#pragma once

#include "heatwake/core/heat/layered.h"
#include "heatwake/viewers/display/view_state.h"

namespace heatwake::viewer {

/// Between depth and time. At t = L^2 / (2 alpha), the slope of ln T against ln t over an insulating flaw at
/// the depth L has risen by 86 % of all that it will, and over one twice as deep by 1 %. So TSR's first
/// derivative at that time is the picture for L.
class DepthSlice {
 public:
  /// Empty unless the shot has derivatives, and the sound part a model.
  static std::optional<DepthSlice> of(const ViewState& state);

  /// That the recording reaches, and at most the wall.
  double deepest() const;
  int frameFor(double depth) const;
  double depthAt(int frame) const;

 private:
  DepthSlice(LayeredMedium medium, Timeline timeline)
      : medium_(std::move(medium)), timeline_(std::move(timeline)) {}

  LayeredMedium medium_;
  Timeline timeline_;
};

}  // namespace heatwake::viewer
