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
  void lay(const ViewState& state, const Ground& ground, const std::vector<Level>& beneath);
  void paint(const Picture& picture);
  void openTowards(vtkCamera& camera);

 private:
  /// Of an outline under the surface.
  struct Vertex {
    Point pixel;
    double depth = 0;
    Point3 place;
    Point3 up;
    Point3 perColumn;  ///< a step along the surface, times this, is the change of the column
    Point3 perRow;
  };

  vtkNew<vtkImageData> texels_;
  vtkSmartPointer<vtkActor> actor_;
  std::vector<std::vector<Vertex>> beneath_;
  std::optional<std::array<Place, 2>> openedFor_;  ///< the camera's place and direction
};

}  // namespace heatwake::viewer
