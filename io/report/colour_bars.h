#pragma once

#include "heatwake/core/data/indication.h"
#include "heatwake/io/report/figure.h"

namespace heatwake {

// Each of these picks the colours for an image that has at least one value, and leaves the label empty.

/// Holds every indication's depth. It spans at least a fifth either side of its middle, so that equal depths
/// get equal colours, and not their noise a whole palette.
MapFigure::ColourBar depthBar(const Image& depths, const Indications& indications,
                              LengthUnit unit = millimetres);

/// Warm above zero and cool below, and linear only near the noise. If the image is known to be
/// `onlyNoise`, the bar reaches far beyond it, so that it looks as faint as it is.
MapFigure::ColourBar contrastBar(const Image& contrast, bool onlyNoise = false);

/// Linear over all but the outliers.
MapFigure::ColourBar linearBar(const Image& image);

}  // namespace heatwake
