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

/// An outline and its modes, which are the costly part of a model and serve any observation. The modes are
/// those of the plane in which heat spreads alike in all directions.
struct FlawPlane {
  Polygon outline;  ///< stretched, but not warped
  double stretch = 1;
  PixelWarp warp;
  PlaneModes modes;
};

/// The surface in the Laplace domain, with a column for each node of the contour.
struct SurfaceTransforms {
  Eigen::MatrixXcd contrast;  ///< of each mode
  Eigen::RowVectorXcd sound;
};

/// What an observation would show of a flaw with one outline. Only building it is costly.
class FlawModel {
 public:
  /// The outline is stretched, with evenly spaced vertices. Null if it cannot be meshed. The observation and
  /// the shot must outlive the model.
  static std::shared_ptr<const FlawModel> of(const Polygon& outline, double stretch,
                                             const Hypothesis& hypothesis, const Observation& seen,
                                             const Shot& shot);

  FlawModel(std::shared_ptr<const FlawPlane> plane, double blur, const Observation& seen, const Shot& shot);

  SurfaceTransforms transformsOf(const Hypothesis& hypothesis) const;
  /// They turn transforms into periods, and depend on the delay alone.
  Eigen::MatrixXcd weightsOf(const Hypothesis& hypothesis) const;
  /// The relative contrast at the points of a lattice, and then in the samples.
  PeriodCurves surfaceContrast(const SurfaceTransforms& transforms, const Eigen::MatrixXcd& weights) const;
  PeriodCurves sampled(const PeriodCurves& surface, const Hypothesis& hypothesis) const;
  PeriodCurves contrast(const Hypothesis& hypothesis) const {
    return sampled(surfaceContrast(transformsOf(hypothesis), weightsOf(hypothesis)), hypothesis);
  }

  /// Stretched, with the hypothesis's enlargement and shift.
  Polygon outline(const Hypothesis& hypothesis) const;
  double stretch() const { return plane_->stretch; }
  const std::shared_ptr<const FlawPlane>& plane() const { return plane_; }

 private:
  /// Puts the lattice's points that lie in its triangles into `blends_`.
  void blendFrom(const SideMesh& mesh, int firstNode);

  const Observation& seen_;
  const Shot& shot_;
  std::shared_ptr<const FlawPlane> plane_;
  ResponseContour contour_;
  SurfaceLattice lattice_;
  Blends blends_;  // from the nodes to the lattice
};

}  // namespace heatwake
