#pragma once

#include "heatwake/io/result/stored_result.h"

namespace heatwake {

/// Where each view's first pixel lies, in metres from the first view's, by the marks and flaws that their
/// overlaps share. The views must have one pixel size, and be shifted but not turned. Throws InputError if
/// one matches none.
Polygon offsetsByOverlap(const std::vector<std::filesystem::path>& results, const Registry& registry);

}  // namespace heatwake
