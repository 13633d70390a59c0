#pragma once

#include "heatwake/core/pipeline/workspace.h"

namespace heatwake {

/// What a merged result keeps of one view.
struct MergedView {
  std::string recording;
  std::string sha256;
  std::string folder;  ///< of its result, relative to the merged one
  Polygon frame;       ///< what it shows, in the mosaic's pixels
  Point offset;        ///< of its first pixel on the part, in metres; NaN if landmarks placed it
};

/// As the findings of the step `merge`.
Record recordOfViews(const std::vector<MergedView>& views);

/// None unless the result is a merged one. A flaw's estimate "views" and the map `best_view` count them
/// from 1.
std::vector<MergedView> mergedViewsOf(const Workspace& workspace);

}  // namespace heatwake
