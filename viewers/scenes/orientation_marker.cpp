#include "heatwake/viewers/scenes/orientation_marker.h"

#include <cmath>

#include <vtkCamera.h>
#include <vtkMatrix4x4.h>
#include <vtkProperty2D.h>
#include <vtkRenderWindow.h>
#include <vtkTextProperty.h>

namespace heatwake::viewer {

void OrientationMarker::addTo(vtkRenderer& renderer, const char* downwards, Colour ink) {
  const std::array names = {"x", "y", downwards};
  std::array colour = {ink.red / 255.0, ink.green / 255.0, ink.blue / 255.0};
  for (std::size_t axis = 0; axis < 3 && names[axis] != nullptr; ++axis) {
    vtkLeaderActor2D& arrow = *arrows_[axis];
    arrow.GetPositionCoordinate()->SetCoordinateSystemToViewport();
    arrow.GetPosition2Coordinate()->SetCoordinateSystemToViewport();
    arrow.GetPosition2Coordinate()->SetReferenceCoordinate(nullptr);
    arrow.SetArrowPlacementToPoint2();
    arrow.SetMaximumArrowSize(8);
    arrow.GetProperty()->SetColor(colour.data());
    arrow.GetProperty()->SetLineWidth(1.5);
    names_[axis]->SetInput(names[axis]);
    vtkTextProperty& text = *names_[axis]->GetTextProperty();
    text.SetColor(colour.data());
    text.SetFontSize(13);
    text.SetJustificationToCentered();
    text.SetVerticalJustificationToCentered();
    renderer.AddViewProp(&arrow);
    renderer.AddViewProp(names_[axis]);
  }
}

void OrientationMarker::follow(vtkRenderer& renderer) {
  const double length = 34.0 * renderer.GetRenderWindow()->GetDPI() / 72;
  const double origin = 2 * length;
  const vtkMatrix4x4& view = *renderer.GetActiveCamera()->GetViewTransformMatrix();
  for (int axis = 0; axis < 3; ++axis) {
    // The picture's y and the depth run against the scene's axes.
    const double dx = (axis == 0 ? length : -length) * view.GetElement(0, axis);
    const double dy = (axis == 0 ? length : -length) * view.GetElement(1, axis);
    const double shown = std::hypot(dx, dy);
    arrows_[axis]->SetVisibility(shown > 0.2 * length ? 1 : 0);
    names_[axis]->SetVisibility(arrows_[axis]->GetVisibility());
    arrows_[axis]->SetPosition(origin, origin);
    arrows_[axis]->SetPosition2(origin + dx, origin + dy);
    const double beyond = 1 + 0.35 * length / std::max(shown, 1.0);
    names_[axis]->SetPosition(origin + beyond * dx, origin + beyond * dy);
  }
}

}  // namespace heatwake::viewer
