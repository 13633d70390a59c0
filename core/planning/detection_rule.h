#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "heatwake/core/data/stack.h"
#include "heatwake/core/heat/coupling.h"

namespace heatwake {

// Where `segment` looks and what it calls. Planning predicts its verdict from the same rule.

struct Sensitivity {
  double falseCalls = 0.01;     ///< that noise alone is allowed to raise in a shot, on average
  double leastContrast = 0.01;  ///< relative contrast below which nothing is called, however quiet the shot
  double deepest = INFINITY;    ///< the depth of interest, below which no flaw is sought
};

inline constexpr double fewestFalseCalls = 1e-9;
inline constexpr double mostFalseCalls = 100;
inline constexpr double mostLeastContrast = 10;

/// The most bins that a shot is read into, unless a recipe says otherwise.
inline constexpr int usualBins = 64;

/// Flaws are sought on grids whose cells are this many pixels wide, in a frame of this size.
std::vector<int> pitchesFor(int width, int height);

/// In cells: the standard deviation of the Gaussian over which a place is averaged, and of that over the
/// sound surroundings with which it is compared.
inline constexpr double centreSmoothing = 1.4;
inline constexpr double surroundSmoothing = 3 * centreSmoothing;

/// No patch is taken to be quieter than this share of its rise, so that a shot without noise has a scale.
inline constexpr double leastScatter = 3e-5;

/// A filter that is free to cancel all clutter also cancels a flaw of a slightly different depth. To prevent
/// that, each period is taken to scatter by this share of the least contrast that is called.
inline constexpr double harmlessScatter = 0.2;

/// How an endlessly wide, open flaw of one depth appears: the logarithm of its rise over the sound rise. It
/// ends once the flaw has formed, before what lies deeper shows, and before sideways flow bends it.
struct FlawCourse {
  std::vector<double> contrast;  ///< for the first few periods
  double spread = 0;             ///< how far its heat has gone sideways by then, in metres
  double depth = 0;
};

/// For all depths that these times tell apart, from the shallowest.
std::vector<FlawCourse> flawCoursesOf(const LayeredMedium& medium, const Excitation& excitation,
                                      const Coupling& coupling, std::span<const double> times);

/// Whether a grid is worth searching for this course. A buried flaw's image is blurred by sideways flow, so
/// on a finer grid only marks stand out. `pixelSize` is NaN if it is not known.
bool suits(const FlawCourse& course, int pitch, std::span<const int> pitches, double pixelSize);

/// The score above which a warm hill on the grid of this pitch is called, when so many courses are sought.
/// Gaussian clutter then makes `falseCalls` calls on average, and each of the grids an equal share of them.
double matchThresholdFor(double falseCalls, int pitch, std::size_t grids, std::size_t courses, double pixels);

/// The score that white noise, smoothed at each of these scales in each of `views` frames of this many
/// pixels, exceeds in either direction in `falseCalls` places on average.
double thresholdFor(double falseCalls, std::span<const double> smoothings, int views, double pixels);

/// The relative contrast that an endless flaw must give for a real one, which lateral flow weakens, to be
/// called above this noise.
double contrastNeeded(double relativeNoise, Sensitivity sensitivity);

}  // namespace heatwake
