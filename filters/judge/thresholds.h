#pragma once

// The tuned numbers of the stage Judge. Each is a pure number, unless its comment gives a unit.

namespace heatwake {

/// In pixels: the area over which a wide flaw is averaged.
constexpr double widePixels = 400;
/// In standard deviations: about the score at which a wide flaw is called.
constexpr double usualThreshold = 5;
/// An endless flaw must exceed the least contrast by this factor, since a real one has edges.
constexpr double contrastMargin = 2;
/// It must exceed the clutter by more, since a faint flaw counts among its own surroundings, and among the
/// patches from which the filter learns.
constexpr double clutterMargin = 3;
/// A shot that sees to this share of the thickness covers the part. Flaws nearer to the back have next to no
/// contrast.
constexpr double leastCoveredShare = 0.9;
/// The camera is too slow if heat has crossed this share of the part by the first usable frame.
constexpr double mostBlindShare = 0.5;
/// The clutter, and not the length of the shot, is to blame if a shot without it would see this many times as
/// deep.
constexpr double clutterLimitedGain = 1.3;
/// The share of the region that lone bad pixels may cost without a gap in the coverage.
constexpr double mostUnjudgedShare = 0.002;
/// The least sensitive place is this quantile of the local scatter. What is worse is too small to hide a
/// flaw.
constexpr double worstQuantile = 0.995;
/// A flaw at the threshold of five standard deviations is called in half of the shots. With this much more
/// contrast it is called in over nine of ten.
constexpr double sureMargin = 1.3;

// Tight flaws, which weak heating and lost frames hide first

/// A tight flaw has this share of the resistance above it, and a contrast of a few per cent.
constexpr double tightResistance = 0.2;
/// A wide one must stand out from the noise at this share of the depth that is to be covered.
constexpr double tightDepthShare = 0.75;
/// In standard deviations, by how much. Where the heating is uneven, `segment` gets only a fifth of that.
constexpr double leastTightScore = 30;
/// The usable frames must catch this share of its contrast.
constexpr double leastShareCaught = 0.6;
/// Depths above this share of the covered ones are left to `shallowest`. In most laminates that is one ply.
constexpr double leastHiddenShare = 0.1;

// The wall

/// In standard deviations: a wall that is further from the stated one, or from its twin, is not as stated.
constexpr double wallSigmas = 3;
/// Of the logarithms of a twin's wall, and of its diffusivity if no material gives a spread.
constexpr double twinWallSigma = 0.01;
constexpr double twinDiffusivitySigma = 0.05;
/// Draughts and the lamps' glow make two shots of sound parts differ by up to this share for a while.
constexpr double mostTwinHump = 0.04;
/// The wall is thinnest at this quantile of the smooth reference, since a polynomial errs most in its
/// corners.
constexpr double thinnestQuantile = 0.98;
/// Uneven heating that spreads sideways looks like a taper of a few per cent. More is a change of the wall.
constexpr double mostTaper = 0.08;
/// A taper is measured only if the rise changes by this share of a change of the wall.
constexpr double leastTaperSlope = 0.3;
/// A diffusivity must be this far off, in its logarithm, for sideways flow to tell the cause.
constexpr double leastTellingDeparture = 0.5;

}  // namespace heatwake
