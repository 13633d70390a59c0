#pragma once

#include <cstddef>
#include <optional>

#include <Eigen/Core>

#include "heatwake/filters/calibrate/part_prior.h"
#include "heatwake/filters/calibrate/sound_curve.h"
#include "heatwake/filters/calibrate/sound_model.h"

namespace heatwake {

/// Which properties a fit of the sound curve may vary, besides the layers, the loss and the start.
struct CurveFreedom {
  bool distortions = true;  ///< the tail, the glow, the bend, drift and translucency
  bool paint = false;
  bool backWall = false;  ///< of a part whose thickness is not stated
  /// A layer whose prior on the diffusivity, or on the thickness, is lifted.
  std::optional<std::size_t> anyDiffusivity;
  std::optional<std::size_t> anyThickness;
};

struct CurveFit {
  CurveFreedom freedom;
  SoundModel model;
  Eigen::VectorXd values;  ///< the parameters, in standard deviations from their priors
  double cost = 0;         ///< chi squared, with the priors'
  double misfit = 0;       ///< the greatest residual, as a share of the signal
  double priorSigmas = 0;  ///< the greatest excess of a distortion over its prior, in standard deviations
  std::vector<double> diffusivitySigmas;  ///< of each layer's logarithm
  double startSigma = 0;                  ///< with that of the tail, which acts alike
};

/// Fits sound models to a sound curve, with a prior for each parameter.
class CurveFitter {
 public:
  /// Both must outlive it.
  CurveFitter(const SoundCurve& curve, const PartPrior& prior);

  /// From several starts, or from an earlier fit.
  CurveFit fit(const CurveFreedom& freedom, const CurveFit* earlier = nullptr);
  /// Takes the curve's noise, and its level if there were no cold frames, from a fit. Costs change with it.
  void reweight(const CurveFit& fit);
  /// The depth within the wall of a contact resistance that would explain much of what this fit leaves. NaN
  /// if none would.
  double reflectorDepthIn(const CurveFit& fit, double wall);
  SoundCurves& curves() { return curves_; }

 private:
  SoundModel modelOf(const Eigen::VectorXd& values, const CurveFreedom& freedom) const;
  Eigen::VectorXd searched(Eigen::VectorXd best, const CurveFreedom& freedom, bool seekStart);
  std::vector<Eigen::VectorXd> startsFrom(const CurveFit& earlier, const CurveFreedom& freedom);
  std::vector<Eigen::VectorXd> startsFor(const CurveFreedom& freedom, const CurveFit* earlier);
  void matchLevel(Eigen::VectorXd& values, const CurveFreedom& freedom);
  Eigen::VectorXd residualsOf(const Eigen::VectorXd& values, const CurveFreedom& freedom);
  CurveFit descend(Eigen::VectorXd start, const CurveFreedom& freedom);
  void setWhitening(double roughness);

  const SoundCurve& curve_;
  const PartPrior& prior_;
  SoundCurves curves_;
  Eigen::ArrayXd level_;  // the size of the signal in each bin
  Eigen::MatrixXd whitening_;
};

}  // namespace heatwake
