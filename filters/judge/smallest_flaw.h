#pragma once

#include "heatwake/core/data/graph.h"
#include "heatwake/core/data/stack.h"
#include "heatwake/core/planning/detectability.h"
#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/judge/depth_reach.h"

namespace heatwake {

/// The smallest round, open disbond that would have been called.
struct SmallestFlaw {
  /// Against depth. The first curve is for half of the shots at a typical place, and the second for nearly
  /// all at the least sensitive one.
  Graph graph;
  /// For nearly all shots at each pixel, at one depth. NaN where none would show.
  Map map;
};

/// `scatter` is each pixel's over the typical one. The shot must have a scale.
SmallestFlaw smallestFlawOf(const Shot& shot, Sensitivity sensitivity, DepthRange covered,
                            const Image& scatter, const Progress& progress = {});

/// The scatter at the least sensitive place.
double worstOf(const Image& scatter);

}  // namespace heatwake
