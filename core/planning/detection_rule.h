#pragma once

#include <span>
#include <vector>

#include "heatwake/core/data/stack.h"

namespace heatwake {

// Where `segment` looks and what it calls. Planning predicts its verdict from the same rule.

struct Sensitivity {
  double falseCalls = 0.01;     ///< that noise alone is allowed to raise in a shot, on average
  double leastContrast = 0.01;  ///< relative contrast below which nothing is called, however quiet the shot
};

inline constexpr double fewestFalseCalls = 1e-9;
inline constexpr double mostFalseCalls = 100;
inline constexpr double mostLeastContrast = 10;

/// The most bins that a shot is read into, unless a recipe says otherwise.
inline constexpr int usualBins = 64;

/// Normalisation leaves nothing but rounding in the frame that it divides by, so no pixel is taken to be
/// quieter than this share of the greatest rise.
inline constexpr double leastNoiseShare = 1e-4;

/// The first bin of each view, and then the count of bins. A view spans about 1.5 in time: contrast changes
/// little within one, and noise falls.
std::vector<int> viewStartsOf(std::span<const Bin> bins);

/// The standard deviations, in pixels, by which each view of a frame of this size is smoothed.
std::vector<double> smoothingsFor(int width, int height);

/// The score that white noise, smoothed at each of these scales in each of `views` frames of this many
/// pixels, exceeds in either direction in `falseCalls` places on average.
double thresholdFor(double falseCalls, std::span<const double> smoothings, int views, double pixels);

/// The relative contrast that an endless flaw must give for a real one, which lateral flow weakens, to be
/// called above this noise.
double contrastNeeded(double relativeNoise, Sensitivity sensitivity);

}  // namespace heatwake
