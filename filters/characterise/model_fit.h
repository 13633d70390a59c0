#pragma once

#include <map>

#include "heatwake/core/support/progress.h"
#include "heatwake/filters/characterise/flaw_model.h"
#include "heatwake/filters/support/uncertainty.h"

namespace heatwake {

/// A hypothesis with an outline, held against an observation.
struct ModelFit {
  Hypothesis hypothesis;
  std::shared_ptr<const FlawModel> model;
  SurfaceTransforms transforms;
  Eigen::MatrixXcd weights;  ///< of the transforms in each period
  PeriodCurves contrast;     ///< relative, in the samples
  PeriodCurves residuals;    ///< whitened
  double cost = 0;           ///< chi squared, with the priors' and the outline's penalties

  /// In pixels.
  Polygon outline() const;
};

/// What a fit leaves open, if its weights are right.
struct FitSigmas {
  PerUnknown<double> unknowns{};
  Budget logDepth;
  Budget logDiameter;  ///< of the part of the flaw that lies in the frame
};

/// Fits flaw models to one observation. That and the shot must outlive the fitter and its fits. It is for one
/// thread.
class ModelFitter {
 public:
  ModelFitter(const Observation& seen, const Shot& shot) : seen_(seen), shot_(shot) {}

  /// Empty if the outline, in pixels, cannot be meshed even when smoothed.
  std::optional<ModelFit> start(const Polygon& outline, const Hypothesis& hypothesis) const;
  ModelFit evaluate(const Hypothesis& hypothesis, std::shared_ptr<const FlawModel> model) const;

  /// The outline may only shift and scale.
  ModelFit fitRigid(ModelFit fit, int mostSteps, double costToBeat = INFINITY) const;
  /// Its shape is free too.
  ModelFit fitShape(ModelFit fit, int mostSteps) const;

  FitSigmas sigmasOf(const ModelFit& fit) const;

 private:
  struct Linearised;

  /// How the model's details change with each free unknown, near one hypothesis and outline.
  struct Derivatives {
    Hypothesis hypothesis;
    Polygon outline;
    std::vector<Eigen::MatrixXf> details;
  };

  /// They only steer, so those of an earlier fit serve while the fit stays near it.
  const Derivatives& derivativesAt(const ModelFit& fit) const;

  std::optional<ModelFit> remeshed(Polygon outline, double stretch, const Hypothesis& hypothesis) const;
  Linearised linearise(const ModelFit& fit, bool withShape) const;
  std::optional<ModelFit> stepFrom(const ModelFit& fit, const Linearised& local,
                                   const Eigen::VectorXd& step) const;
  ModelFit descend(ModelFit fit, bool withShape, int mostSteps, double costToBeat) const;

  const Observation& seen_;
  const Shot& shot_;
  mutable std::map<FlawForm, Derivatives> derivatives_;
};

}  // namespace heatwake
