#pragma once

#include "heatwake/io/merge/part_view.h"

namespace heatwake {

/// Gives a mosaic the coverage, the wall and the smallest detectable flaw of its least sensitive view, and
/// the gaps of all. Surface that the views surround but none shows is a gap too.
void addMergedCoverage(Workspace& mosaic, const PartGrid& grid, const std::vector<PartView>& views);

}  // namespace heatwake
