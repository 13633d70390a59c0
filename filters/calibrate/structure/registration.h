#pragma once

#include "heatwake/core/data/stack.h"

namespace heatwake {

/// Where the pixels of one shot lie in another: turned and scaled about the middle, and then shifted.
struct TwinPose {
  double shiftX = 0;
  double shiftY = 0;
  double turn = 0;
  double scale = 1;
  /// Of the two pictures, once so placed. NaN if the first shows nothing to go by.
  double correlation = noValue;
};

/// Matches two pictures of log contrast by their detail. Of placements that match alike, as along a stringer,
/// the nearest to none wins.
TwinPose placementOf(const Image& twin, const Image& part);

/// The factor on a placed twin's times at which its structure appears when the part's does, since it may be
/// of another batch. `contrast` is the picture of that structure.
double stretchOf(const Stack& twin, const Stack& part, const Image& contrast);

/// The twin as it would lie on the part's pixels. Those that it does not cover have no value.
Stack placed(const Stack& twin, const TwinPose& placement);

}  // namespace heatwake
