#pragma once

#include "heatwake/core/data/step_log.h"
#include "heatwake/core/setup/landmarks.h"

namespace heatwake {

/// The maps of a Placement, and how sure its scale is.
struct PlacedView {
  Image x;
  Image y;
  Image z;           ///< empty except on a mesh
  Image scaleSigma;  ///< relative
};

/// Fits the camera to the landmarks, and follows each pixel's line of sight to the surface. Throws InputError
/// if the landmarks are too few, lie in a line or fit no view of this shape.
PlacedView placeView(const StatedGeometry& geometry, int width, int height, const StepLog& log);

}  // namespace heatwake
