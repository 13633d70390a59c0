#pragma once

#include "heatwake/core/data/stack.h"
#include "heatwake/core/data/timing.h"

namespace heatwake {

/// How many of the first bins give each pixel's response to about 1 %. They are kept few, since a flaw that
/// already shows in them is partly divided away.
int earlyBinCount(const Stack& rise, double noise);

/// Whether the fine pattern of the early response stays, as emissivity and pixel gain do. Unevenly absorbed
/// heat spreads sideways instead, and dividing by it would print it into every later frame.
bool finePatternPersists(const Stack& rise, int earlyBins);

/// Each pixel's early response over the median pixel's: heating, emissivity and gain together. Unless
/// `perPixel`, a quadratic surface through it.
Image heatingOf(const Stack& rise, int earlyBins, bool perPixel);

/// A histogram of fewer pixels than this does not show what is sound.
inline constexpr std::size_t leastInspectedPixels = 100;

/// The wanted pixels that the heating reached, without their rim: the part, as against its background.
Mask heatedPart(const Stack& rise, const Timing& timing, const Mask& wanted);

}  // namespace heatwake
