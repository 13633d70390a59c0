#include "heatwake/viewers/display/depth_slice.h"

#include "heatwake/filters/calibrate/sound_part.h"

namespace heatwake::viewer {

std::optional<DepthSlice> DepthSlice::of(const ViewState& state) {
  const auto* part = std::any_cast<SoundPart>(state.workspace().find<std::any>("sound_part"));
  if (part == nullptr || !part->response || state.channel(firstDerivativeChannel) == nullptr) {
    return std::nullopt;
  }
  // Flaws may lie under the plain wall's back, in a thicker zone.
  return DepthSlice(thickestOf(*part), state.timeline);
}

double DepthSlice::deepest() const { return depthAt(static_cast<int>(timeline_.times.size()) - 1); }

int DepthSlice::frameFor(double depth) const {
  return nearestIndex(timeline_.times, timeline_.origin + diffusionTime(medium_, depth) / 2);
}

double DepthSlice::depthAt(int frame) const {
  return diffusionDepth(medium_, 2 * std::max(timeline_.times[frame] - timeline_.origin, 0.0));
}

}  // namespace heatwake::viewer
