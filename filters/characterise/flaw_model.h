#pragma once

#include <memory>

#include "heatwake/core/heat/prism/plane_modes.h"
#include "heatwake/filters/characterise/blend_kernel.h"
#include "heatwake/filters/characterise/camera_view.h"
#include "heatwake/filters/characterise/unknowns.h"

namespace heatwake {

/// The factor for x, and its inverse for y, that makes heat spread alike in all directions above this depth.
double isotropicStretch(const LayeredMedium& medium, double depth);

/// How far, in pixels, heat spreads sideways above the flaw in this time: sqrt(diffusivity * time).
double spreadOf(const Hypothesis& hypothesis, const Shot& shot, double time);

/// What an observation would show of a flaw with one outline. Only building it is costly.
class FlawModel {
 public:
  /// The outline is stretched, with evenly spaced vertices. Null if it cannot be meshed. The observation and
  /// the shot must outlive the model.
  static std::shared_ptr<const FlawModel> of(const Polygon& outline, double stretch,
                                             const Hypothesis& hypothesis, const Observation& seen,
                                             const Shot& shot);

  /// The modes are the costly part, and serve any observation.
  FlawModel(std::shared_ptr<const PlaneModes> modes, double stretch, double blur, const Observation& seen,
            const Shot& shot);

  /// The relative contrast at the points of a lattice, and then in the samples.
  PeriodCurves surfaceContrast(const Hypothesis& hypothesis) const;
  PeriodCurves sampled(const PeriodCurves& surface, const Hypothesis& hypothesis) const;
  PeriodCurves contrast(const Hypothesis& hypothesis) const {
    return sampled(surfaceContrast(hypothesis), hypothesis);
  }

  /// Stretched, with the hypothesis's enlargement and shift.
  Polygon outline(const Hypothesis& hypothesis) const;
  double stretch() const { return stretch_; }
  const std::shared_ptr<const PlaneModes>& modes() const { return modes_; }

 private:
  /// Puts the lattice's points that lie in its triangles into `blends_`.
  void blendFrom(const SideMesh& mesh, int firstNode);

  const Observation& seen_;
  const Shot& shot_;
  double stretch_;
  std::shared_ptr<const PlaneModes> modes_;
  ResponseContour contour_;
  SurfaceLattice lattice_;
  Blends blends_;  // from the nodes to the lattice
};

}  // namespace heatwake
