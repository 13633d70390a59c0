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

  /// The height at which a place of the render window lies on the cut face, if it does.
  std::optional<double> heightOnCut(double x, double y) const;

 protected:
  std::pair<double, double> build(const ViewState& state) override;
  Props movingProps(const ViewState& state) override;
  void followCamera() override;
  const char* downwards() const override { return "depth"; }

 private:
  void addBody(const ViewState& state, const std::vector<double>& interfaces, double stretch);
  void addCut(const ViewState& state, const std::vector<double>& interfaces, double stretch);
  void addFlaws(const ViewState& state, double stretch);
  void addLevels(const Ground& ground, const Indication& flaw, double stretch, bool labelled);
  void addCutAway(vtkActor* actor);

  Drape drape_;
  bool isCut_ = false;
  vtkNew<vtkPlane> cut_;
  std::array<Place, 2> cutFace_{};  ///< two opposite corners, the upper one first
};

}  // namespace heatwake::viewer
