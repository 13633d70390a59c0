#pragma once

#include "heatwake/core/data/structure.h"
#include "heatwake/core/geometry/part_grid.h"
#include "heatwake/io/result/stored_result.h"

// Indications and maps are kept in the recording's pixels. With landmarks, a pixel's size varies, and all
// that is stated in millimetres comes from here.

namespace heatwake {

/// Such that their pixels, times pixelSizeOf(), are the part's own lengths and places.
Indications indicationsOnPart(const Workspace& workspace, const Job& job);
Structure structureOnPart(const Workspace& workspace, const Job& job);

/// The result as a square-on camera would show it, with its maps on a grid of pixelSizeOf(). It is for
/// drawing: on a mesh, its outlines are projections. Empty if the result is like that already.
std::optional<StoredResult> unrolled(const StoredResult& result);

/// Where the pixels of such a result lie on the part, in units of their own side.
struct MapAxes {
  Point origin;
  double ySign = 1;

  double x(double column) const { return origin.x + column; }
  double y(double row) const { return origin.y + ySign * row; }
};

MapAxes mapAxesOf(const Workspace& workspace, const Job& job);

/// Whether `heatwake merge` made it.
bool isMerged(const Workspace& workspace);

}  // namespace heatwake
