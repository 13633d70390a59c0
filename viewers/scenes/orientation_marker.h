#pragma once

#include <array>

#include <vtkLeaderActor2D.h>
#include <vtkNew.h>
#include <vtkRenderer.h>
#include <vtkTextActor.h>

#include "heatwake/io/report/colour.h"

namespace heatwake::viewer {

/// Three arrows in the corner that turn with the camera: the picture's x and y, and the way into the part.
class OrientationMarker {
 public:
  /// Without a name, there is no third arrow.
  void addTo(vtkRenderer& renderer, const char* downwards, Colour ink);
  void follow(vtkRenderer& renderer);

 private:
  std::array<vtkNew<vtkLeaderActor2D>, 3> arrows_;
  std::array<vtkNew<vtkTextActor>, 3> names_;
};

}  // namespace heatwake::viewer
