#pragma once

#include "heatwake/core/heat/layered.h"
#include "heatwake/viewers/display/view_state.h"

namespace heatwake::viewer {

/// Between depth and time. Over an insulating flaw, TSR's second derivative peaks at t = L^2 / (pi alpha)
/// (Shepard), while the part that is thicker still shows none. So that picture is the one for the depth L.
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
