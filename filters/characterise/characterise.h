#pragma once

#include "heatwake/core/data/indication.h"
#include "heatwake/core/support/progress.h"
#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/characterise/inversion/rajic_inversion.h"

namespace heatwake {

/// A floor that slopes is outlined at this share of its greatest loss. A thinner rim hardly shows.
inline constexpr double usualOutlinedLoss = 0.2;

/// Fits each indication's neighbourhood with a model in which heat also flows sideways, and replaces its
/// outline, depth, kind and resistance, and its part of the maps. Indications that one flaw explains are
/// joined. One that the model cannot explain keeps what it has, with the reason among its estimates.
void characterise(Indications& indications, DepthMaps& maps, const Shot& shot,
                  double outlinedLoss = usualOutlinedLoss, const Progress& progress = {});

/// The same for one indication whose outline a person settled. No other indication changes.
void characteriseOne(Indications& indications, std::size_t index, DepthMaps& maps, const Shot& shot,
                     const Progress& progress = {});

/// One indication's depth and its standard deviation by that fit; NaN if it gives none.
std::pair<double, double> modelDepthOf(const Indications& indications, std::size_t index, const Shot& shot);

}  // namespace heatwake
