#pragma once

#include <optional>

#include "heatwake/core/data/sequence.h"
#include "heatwake/core/data/timing.h"

namespace heatwake {

/// A recording whose camera stretched each frame over all its levels, with that undone as far as it can be.
struct Unscaled {
  /// Each frame's gain follows from its noise. Its zero is lost, so the coolest pixels are taken not to warm.
  SequencePtr sequence;
  Timing timing;  ///< its start counts as assumed, so it gives no depths
};

/// Empty unless every frame fills its scale while the noise, in levels, changes severalfold.
std::optional<Unscaled> undoRescaling(const SequencePtr& recording);

/// Throws InputError for what undoRescaling() has made, whose values are not in proportion to the
/// temperature.
void requireFixedScale(const SequenceInfo& info, const std::filesystem::path& name);

inline constexpr const char* rescaledWarning =
    "The camera rescaled each frame (automatic gain). The gain is undone by the noise, but the level is "
    "lost, so "
    "these images show where flaws are, and neither their depth nor their strength; lock the camera's range.";

}  // namespace heatwake
