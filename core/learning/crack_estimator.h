#pragma once

#include <string>

#include "heatwake/core/learning/crack_features.h"
#include "heatwake/core/learning/perceptron.h"

namespace heatwake {

struct ValueRange {
  double least = 0;
  double most = 0;

  /// With both ends moved out by this factor.
  ValueRange widened(double factor) const { return {least / factor, most * factor}; }
  bool holds(double value) const { return value >= least && value <= most; }
  /// From the least at 0 to the most at 1, evenly in the logarithm.
  double at(double position) const { return least * std::pow(most / least, position); }
  double positionOf(double value) const { return std::log(value / least) / std::log(most / least); }
};

/// The round cracks that an estimator knows: those in these ranges that are no narrower than they are deep.
struct CrackDomain {
  LayeredMedium medium;
  std::string material;  ///< the layers' names, for messages
  double blur = 0;       ///< of the image, as a length on the part; a sharper shot is blurred to match
  ValueRange diameter;
  ValueRange depth;
  ValueRange gap;  ///< of air
};

struct CrackSize {
  double diameter = noValue;
  double depth = noValue;
};

/// Relative errors on simulated cracks that were not trained on.
struct HoldOutError {
  int cracks = 0;
  CrackSize rms;
  CrackSize worst;
};

/// Saintey's estimator: a perceptron from the features' logarithms to those of diameter and depth.
struct CrackEstimator {
  CrackDomain domain;
  Perceptron network;
  HoldOutError holdOut;

  /// What the network says, whether or not it knows such a crack.
  CrackSize sizeOf(const CrackFeatures& features) const;
};

/// How the network is shown features and sizes.
std::vector<double> networkInputs(const CrackFeatures& features);
std::vector<double> networkAnswers(const CrackDomain& domain, CrackSize size);

/// The features of a crack in the domain's part after an instant flash, under the domain's blur.
CrackFeatures simulatedFeatures(const CrackDomain& domain, CrackSize size, double gap);

/// Why the estimator does not serve this part, as a sentence; empty if it does.
std::string whyNotForPart(const CrackDomain& domain, const LayeredMedium& medium);

/// Why the size that it gives for these features would be an extrapolation; empty if it is none.
std::string whyExtrapolated(const CrackEstimator& estimator, const CrackFeatures& features);

}  // namespace heatwake
