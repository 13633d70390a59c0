#pragma once

#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

#include "heatwake/viewers/display/view_state.h"
#include "heatwake/viewers/scenes/orientation_marker.h"

namespace heatwake::viewer {

using Props = std::vector<vtkSmartPointer<vtkProp>>;

enum class Viewpoint { oblique, top, front, side, back };

/// A 3-D view of the shot, in a VTK renderer and without any widget. The image lies in the x-y plane, in
/// millimetres or else pixels, with y negated so that it is seen from above as the camera saw it.
class Scene {
 public:
  Scene();
  virtual ~Scene();
  Scene(const Scene&) = delete;
  Scene& operator=(const Scene&) = delete;

  vtkRenderer* renderer() const { return renderer_; }
  void show(const ViewState& state);
  /// Updates the scene after only the time has changed. Returns whether it must be drawn again.
  bool follow(const ViewState& state);
  /// Looks at all of it.
  void resetCamera(Viewpoint viewpoint = Viewpoint::oblique);
  /// Comes close to an outline, from the present direction.
  void closeIn(const Polygon& outline);
  /// The image's pixel at a place of the render window, if something solid is there.
  std::optional<Point> pixelAt(double x, double y) const;
  /// The line of sight through that place, from its near end to its far one.
  std::array<std::array<double, 3>, 2> rayAt(double x, double y) const;

 protected:
  /// Adds the props that do not depend on time, and returns the lowest and highest z of the scene.
  virtual std::pair<double, double> build(const ViewState& state) = 0;
  /// The props that depend on time.
  virtual Props movingProps(const ViewState& /*state*/) { return {}; }
  /// Called before each drawing, for what depends on the camera.
  virtual void followCamera() {}
  /// What the downward axis stands for, if it has a meaning.
  virtual const char* downwards() const { return nullptr; }
  void add(vtkProp* prop);
  void add(const Props& props);

 private:
  void beforeDrawing();
  void frame(const std::array<double, 6>& bounds);

  OrientationMarker marker_;
  vtkSmartPointer<vtkRenderer> renderer_;
  Props moving_;
  std::array<double, 6> bounds_{};
  double perPixel_ = 1;
};

}  // namespace heatwake::viewer
