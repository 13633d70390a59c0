#pragma once

#include "heatwake/core/data/stack.h"
#include "heatwake/filters/segmentation/blobs.h"

namespace heatwake {

/// How much warmer than its surroundings a blob is in each bin that has a sound level, as a share of that,
/// with the division by `heating` (which may be empty) undone.
std::vector<double> rawAnomaly(const Blob& blob, const Stack& contrast, std::span<const double> soundLevels,
                               const Image& heating);

/// How many of the first bins hasOnlyFaded() looks at.
int binsJudged(int bin, int bins);

/// A mark that absorbs more or less of the flash is strongest in the first frame and then spreads away, while
/// a flaw grows. Whether the anomaly has only faded up to this bin.
bool hasOnlyFaded(std::span<const double> anomaly, int bin);

/// The relative contrast that a sound part may show because uneven heating evens out sideways, as it does
/// most at an edge. It is kept to a few per cent, so that it cannot hide a flaw under a mark.
Image spreadOfHeating(const Image& heating);

}  // namespace heatwake
