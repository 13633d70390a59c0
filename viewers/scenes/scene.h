#pragma once

#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

#include "heatwake/viewers/display/view_state.h"
#include "heatwake/viewers/scenes/ground.h"
#include "heatwake/viewers/scenes/orientation_marker.h"

namespace heatwake::viewer {

using Props = std::vector<vtkSmartPointer<vtkProp>>;

/// Ticks and their labels, which are hidden while they would fall on one spot.
struct SceneAxis {
  Point3 along;
  Props props;
};

enum class Viewpoint { oblique, top, front, side, back };

/// A 3-D view of the shot, in a VTK renderer and without any widget.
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
  std::array<Place, 2> rayAt(double x, double y) const;

 protected:
  /// Adds the props that do not depend on time, and returns how far the scene reaches below and above the
  /// ground.
  virtual std::pair<double, double> build(const ViewState& state) = 0;
  /// The props that depend on time.
  virtual Props movingProps(const ViewState& /*state*/) { return {}; }
  virtual Ground groundOf(const ViewState& state) const { return Ground(state); }
  const Ground& ground() const { return ground_; }
  /// What a click meets where there is nothing else.
  virtual vtkProp* backdrop() const { return nullptr; }
  /// Where the line of sight through a place of the render window meets a prop, or else any that can be
  /// picked.
  std::optional<Place> pick(double x, double y, vtkProp* prop) const;
  /// Called before each drawing, for what depends on the camera.
  virtual void followCamera() {}
  /// What the downward axis stands for, if it has a meaning.
  virtual const char* downwards() const { return nullptr; }
  void add(vtkProp* prop);
  void add(const Props& props);
  void add(const std::vector<SceneAxis>& axes);

 private:
  void beforeDrawing();
  void frame(const std::array<double, 6>& bounds);

  OrientationMarker marker_;
  vtkSmartPointer<vtkRenderer> renderer_;
  std::vector<SceneAxis> axes_;
  Props moving_;
  std::array<double, 6> bounds_{};
  Ground ground_;
};

}  // namespace heatwake::viewer
