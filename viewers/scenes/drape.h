#pragma once

#include <vtkCamera.h>
#include <vtkImageData.h>
#include <vtkNew.h>

#include "heatwake/core/data/levels.h"
#include "heatwake/viewers/scenes/props.h"

namespace heatwake::viewer {

/// A picture on the part's surface, which turns see-through wherever the line of sight leads to a flaw.
class Drape {
 public:
  Drape();

  vtkActor* actor() const { return actor_; }
  /// `beneath` is what must stay in sight: outlines, with their depths as they are drawn.
  void lay(const ViewState& state, std::vector<Level> beneath);
  void paint(const Picture& picture);
  void openTowards(vtkCamera& camera);

 private:
  vtkNew<vtkImageData> texels_;
  vtkSmartPointer<vtkActor> actor_;
  std::vector<Level> beneath_;
  double perPixel_ = 1;
  std::optional<std::array<Place, 2>> openedFor_;  ///< the camera's place and direction
};

}  // namespace heatwake::viewer
