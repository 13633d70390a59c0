#pragma once

#include <vtkPlane.h>

#include "heatwake/viewers/scenes/drape.h"

namespace heatwake::viewer {

/// The part with the thermogram on it, and each flaw's surface at its depth.
class PartScene final : public Scene {
 public:
  /// The factor by which depths are stretched. Without a value, one is chosen that makes them visible.
  std::optional<double> exaggeration;
  bool draped = true;
  bool seeThrough = true;
  /// Takes away the part in front of the cross-section, so that the flaws stand out of its face.
  bool section = false;

  /// Where a place of the render window lies on the cut face, if it does.
  std::optional<Place> placeOnCut(double x, double y) const;
  /// The pixel over which that place comes to lie, if it follows the pointer at its own depth.
  std::optional<Point> draggedTo(Place held, double x, double y) const;

 protected:
  std::pair<double, double> build(const ViewState& state) override;
  Props movingProps(const ViewState& state) override;
  Ground groundOf(const ViewState& state) const override { return Ground::ofPart(state); }
  vtkProp* backdrop() const override { return drape_.actor(); }
  void followCamera() override;
  const char* downwards() const override { return "depth"; }

 private:
  void addBody(const ViewState& state, const std::vector<double>& interfaces, double stretch);
  void addCut(const ViewState& state, const std::vector<double>& interfaces, double stretch);
  void addFlaws(const ViewState& state, double stretch);
  void addLevels(const Indication& flaw, double stretch, bool labelled);
  void addCutAway(vtkActor* actor);

  Drape drape_;
  bool isCut_ = false;
  vtkNew<vtkPlane> cut_;
  vtkSmartPointer<vtkActor> cutFace_;
};

}  // namespace heatwake::viewer
