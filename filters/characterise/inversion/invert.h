#pragma once

#include <optional>

#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/characterise/inversion/flaw_depth.h"
#include "heatwake/filters/characterise/inversion/rajic_inversion.h"

namespace heatwake {

/// In pixels.
inline constexpr double usualSmoothing = 1;

/// Maps of this size without any value.
DepthMaps blankDepthMaps(int width, int height);

/// Gives each indication its depth, and maps the pixels within its outline with the reflector that fits it.
/// Frames are smoothed by `smoothing` pixels for the maps. With an index in `only`, the others stay as they
/// are.
DepthMaps invertIndications(Indications& indications, const Shot& shot, double smoothing,
                            const Progress& progress = {}, std::optional<std::size_t> only = {});

/// Maps every pixel that passes the significance test, for a perfect reflector.
DepthMaps invertEverywhere(const Shot& shot, double smoothing, const Progress& progress = {});

}  // namespace heatwake
