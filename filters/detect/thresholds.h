#pragma once

#include <array>

// The tuned numbers of the stage Detect. Each is a pure number, unless its comment gives a unit.

namespace heatwake {

// The matched filter. The threshold of a call is not here: it follows from the rate of false calls.

/// In standard deviations. Sound cells that score higher may hold a faint flaw, and do not teach the filter.
constexpr double suspectScore = 3;
/// A rare patch of paint may be this many times as thick as usual, and is still not called.
constexpr double thickPaint = 1.4;
/// A flaw hidden by paint at first must still show at this multiple of the first period's time.
constexpr double lastingAge = 2;
/// A patch can be called darker than its surroundings only if less than this share of them is flawed.
constexpr double mostIsolation = 0.9;
/// A reference that is extrapolated is taken to err by this many times a patch's clutter.
constexpr float extrapolationError = 3;
/// In variances: the most that a cell adds to the roughness, so that a mark does not count for many cells.
constexpr float mostSquares = 6;
/// Surroundings of which less than about this share is sound give way to the smooth reference.
constexpr float leastSurroundShare = 0.02F;
/// A faded rise would turn noise into contrast. So the typical rise is at least this share of the sound
/// curve's least so far, and a pixel's at least this share of that.
constexpr double leastRiseShare = 0.01;
constexpr double leastReferenceShare = 0.2;
/// In pixels: the rim round a called flaw that the second search does not learn from.
constexpr double calledSkirt = 3;
/// Flaws that take up less of the sound area than this share hardly add to its clutter.
constexpr double harmlessFlawShare = 0.01;

/// The share of its change nearby by which a zone's reference errs, at corners and between fasteners.
constexpr double zoneReferenceError = 0.14;

// Peaks in one view

/// Two hills are one if the pass between them is above this share of the lower one.
constexpr double highestPass = 0.5;
/// The factor on the threshold for a cold hill. Cold flaws are rare, and most odd surfaces look cold, so they
/// get a hundredth of the false calls.
constexpr double coldThreshold = 1.15;
/// The same for a warm hill along the edge, where the bench mixes in and every smooth trend errs most.
constexpr double edgeThreshold = 2;
/// A halo falls by more than this factor within one blur, and a flaw's summit is level.
constexpr double steepestSummit = 1.25;
/// A hill is at most this many times as high in the filtered contrast as in the plain one.
constexpr double mostFilterGain = 4;

// Following a candidate through the views

/// A sighting is fully clear from this score in standard deviations, and this relative contrast.
constexpr double clearScore = 20;
constexpr double clearContrast = 0.08;
/// A faint candidate is settled after this many later times without a jump by the second factor.
constexpr int mostTimesFollowed = 3;
constexpr double stillForming = 3;
/// A view replaces another if it is this much clearer.
constexpr double clearlyClearer = 1.15;
/// A warm flaw that fades looks like a cold one. It is taken as warm if it scored this many standard
/// deviations before, and this share of what it does now.
constexpr double leastEarlierScore = 3;
constexpr double leastEarlierShare = 0.4;
/// The most contrast that the heat from a bright mark makes round it.
constexpr double mostRingContrast = 0.05;
/// A warm sighting replaces a cold candidate if it scores this many times as much.
constexpr double overrulingScore = 2;
/// A view that shows far more of a flaw need have only this share of the score.
constexpr double nearlyAsClear = 0.7;
/// A mark that covers this share of a flaw was that flaw, seen early.
constexpr double leastShareOfMark = 0.25;
/// A candidate that touches a flaw may be a piece of it, if its area is less than this share of the flaw's.
constexpr double mostShareOfPiece = 0.1;
/// A plateau nowhere dips below this share of its height.
constexpr double plateauShare = 0.8;
/// In pixels: the gap that the halo of one piece leaves between it and the next.
constexpr double widestSeam = 5;
/// The halo round a flaw is this quantile of the contrast in a ring round it. A neighbour fills less than a
/// quarter of such a ring.
constexpr double ringQuantile = 0.75;
/// That quantile of |x| for a Gaussian x, in standard deviations.
constexpr double quantileOfClutter = 1.15;
/// A halo is up to this many times as strong in a bay of the outline, or along the fibres.
constexpr double haloUnevenness = 2;
/// A mark can change by more than its greatest contrast, since that may turn from bright to dark.
constexpr double markAllowance = 2;

// Telling surface marks from flaws

/// A patch is judged up to these multiples of the age at which it was called. Some marks need the longer span
/// to show what they are. Others lie over a flaw, which spoils all but the shorter.
constexpr std::array<double, 2> judgedSpans = {2, 8};
/// The standard deviation of a mark's absorptivity, and of its emissivity, as shares of the part's.
constexpr double markSigma = 0.08;
/// A part that is fit to be inspected emits so well that a mark can gain only this share of what it can lose.
constexpr double mostEmissionGain = 0.1;
/// The standard deviation for a mark that keeps the light out of a translucent part, or adds a coat to it.
constexpr double coatSigma = 0.05;
/// A patch that emits 1 % less mirrors e / (1 - e) per cent more. These are that ratio for emissivities e of
/// 0.75, 0.94 and 0.95.
constexpr double dullMirroring = 3;
constexpr double mattMirroring = 15;
constexpr double mostMirroring = 20;
/// A flaw hides a mark's darkness if it reaches this contrast, and this many times the mark's.
constexpr double hidingContrast = 0.25;
constexpr double hidingRatio = 4;
/// A mark's glow may depart from the usual one by a power of time. This is the exponent's sigma times a
/// typical mirroring.
constexpr double glowShapeSigma = 4;
/// Once a flaw has formed, its contrast wanders by this share in a factor of e in time.
constexpr double lateWander = 0.5;
/// Neither model follows a period more closely than this share of the patch's greatest change.
constexpr double courseError = 0.03;
/// Student's t with so few degrees of freedom lets a patch be far rougher than the typical one.
constexpr double tailFreedom = 4;
/// The logarithm of how much rarer cold flaws are than warm ones.
constexpr double coldLogOdds = 5;

}  // namespace heatwake
