#pragma once

#include <cstddef>

// The tuned numbers of the stage Characterise. Each is a pure number, unless its comment gives a unit.

namespace heatwake {

// Depth from the early contrast (`invert`)

/// One more bin than the fit has unknowns: depth, scale and gain.
constexpr int leastFittedBins = 4;
/// As a chi squared: by how much a fit must beat a level line over a known flaw, and elsewhere.
constexpr double knownFlawCost = 9;
constexpr double newFlawCost = 25;
/// How far the logarithm of one pixel's depth may lie from that of its flaw.
constexpr double expectedDepthSigma = 0.2;
/// No flaw has this many times the contrast of a perfect one.
constexpr double mostScale = 3;
/// As a share of the rise: no model of a real part is better than this, however quiet the camera.
constexpr double leastRelativeNoise = 2e-4;
/// A pixel with less than this share of an endless flaw's contrast got its heat from the side.
constexpr double leastScale = 0.15;
/// The contrast is fitted up to the first share of its peak, as by Rajic (1998). The depth's shift at the
/// other two shares counts as an error of the model.
constexpr double fittedShareOfPeak = 0.5;
constexpr double shorterShareOfPeak = 0.35;
constexpr double longerShareOfPeak = 0.7;
/// Relative errors of depth on simulated wide flaws: for a heat sink or any heating but a flash; otherwise;
/// added without cold frames.
constexpr double roughDepthError = 0.05;
constexpr double flashDepthError = 0.012;
constexpr double estimatedColdDepthError = 0.015;
/// The relative error of depth is this times the share of contrast lost sideways or before the first bin.
constexpr double lostContrastError = 0.15;
/// Sigmas of the contrast's amplitude about 1: a core's; one pixel's, which is also added to a core's without
/// a pixel size or cold frames.
constexpr double scaleSigma = 0.03;
constexpr double looseScaleSigma = 0.1;
/// A core is too shallow for a depth if it starts this many times as bright as its fit explains, and the
/// fit's first relative contrast exceeds the second.
constexpr double hiddenFlawHeating = 1.35;
constexpr double hiddenFlawContrast = 0.02;
/// A flaw that loses this share of its contrast sideways is small for its depth.
constexpr double narrowFlawLoss = 0.3;
/// In pixels: the least blur that a real camera has, for a setup that states none.
constexpr double leastCameraBlur = 0.5;

// What the model fit sees

/// A contrast is fitted until this multiple of its peak's time. Later it tells more of the part than of the
/// flaw.
constexpr double peakTimesFollowed = 6;
/// Over uneven structure it is fitted for less, but at least until this multiple of the time when it began to
/// show.
constexpr double leastOnsetsFollowed = 4;
/// Pixels are merged into at most this many samples, which bounds the time of a fit. Fewer than the second
/// number cannot carry one.
constexpr double mostSamples = 4500;
constexpr int leastSamples = 40;
/// As a share of the rise: the least noise of a sample, so that a shot without noise has weights.
constexpr double leastSampleScatter = 1e-4;
/// By this share the thickness of paint differs between neighbouring blocks of any size.
constexpr double paintUnevenness = 0.05;
/// In pixels: the rim round a surface mark that is left out with it.
constexpr double markFringe = 1.5;
/// This share of the least pivot is added to the covariance's diagonal, so that no weight grows too large.
constexpr double covarianceLoading = 0.02;
/// Once heat has spread over this share of the frame, the reference bends to the flaw's halo.
constexpr double curvedTrendSpread = 0.2;

// The model fit's priors, mostly sigmas of logarithms

/// Wide enough to leave the data all the say, and yet keep the equations regular.
constexpr double openSigma = 10;
/// The local thickness is fitted only if its sigma, half of the part's unevenness, exceeds this.
constexpr double leastThicknessSigma = 0.005;
/// The heat loss under a cavity's roof is fitted if its Biot number exceeds this and the sound curve gave
/// no diffusivity.
constexpr double leastBiot = 0.01;
/// Of the lateral diffusivity: if the top layer's conductivity is known, and if it is not.
constexpr double lateralSigma = 0.1;
constexpr double unknownLateralSigma = 0.7;
/// Less than this in its logarithm is never taken for a mistake in the setup: a scale that is off by a third.
constexpr double grossScaleDeparture = 0.6;
/// The reference may be this much warmer at a flaw than the sound curve, from uneven heating alone.
constexpr double leastTaperContrast = 0.03;
/// In pixels: heat that spreads less in the whole shot is lost in the lens's blur, and measures no scale.
constexpr double leastResolvedSpread = 0.4;
/// In W/(m K): a part that conducts less may be a laminate, and spread heat up to so many times as fast.
constexpr double mostLaminateConductivity = 7;
constexpr double mostUnstatedAnisotropy = 10;
/// A stated blur is nearly right. Lenses and focus vary by about a factor of two otherwise.
constexpr double statedBlurSigma = 0.15;
constexpr double unstatedBlurSigma = 0.6;
/// Derivatives are kept until an unknown has moved by this share of its largest step, or the outline by this
/// share of its blur. They are then right to about a tenth.
constexpr double keptDerivativeStep = 0.2;
constexpr double keptDerivativeShift = 0.4;
/// Two meshes of one outline differ by 2 to 8 thousandths of the contrast. A smaller change is not worth a
/// mesh.
constexpr double meshError = 3e-3;
/// The m-th harmonic of an outline with corners has about this share of its radius, over m squared.
constexpr double usualHarmonic = 0.5;
/// Half of the width of a corroded rim, over the radius, and the sigma of its logarithm.
constexpr double usualRim = 0.45;
constexpr double rimSigma = 1.2;
/// How far the paint varies across one flaw, as a share.
constexpr double localPaintSigma = 0.1;

// The model fit's search

/// The share of the flaw's radius by which one step may move its outline.
constexpr double largestOutlineStep = 0.3;
/// As a chi squared: a rival form this near to the best gets its own outline.
constexpr double closeRivalCost = 40;
/// In standard deviations: if the fit pulls the lateral diffusivity this far, its prior is widened.
constexpr double contradictedSigmas = 2.5;
/// Given this many fits, one whose blur exceeds the median by this factor is redone with that as its prior.
constexpr std::size_t leastFitsForBlur = 3;
constexpr double mostBlurRatio = 1.6;
/// A flaw is fitted again if its neighbours add the first of these shares to its signal, and flagged from the
/// second.
constexpr double noticeableNeighbours = 0.005;
constexpr double disturbingNeighbours = 0.03;
/// As a chi squared: a floor of varying depth is tried only for a misfit that is this far beyond chance.
constexpr double significantExcess = 50;
/// No such floor is tried if a flat cavity leaves this many times the best fit's excess misfit.
constexpr double mostCavityExcess = 5;
/// As a chi squared: by how much such a floor must beat the flat one, for its dozens of further unknowns.
constexpr double significantFloorCost = 25;
/// A sloping floor with steep walls leaves up to this share of the signal unexplained.
constexpr double roughFloorMisfit = 0.15;
/// So may a stack of open disbonds, whose top lies up to a third deeper than that floor. This is half of
/// that.
constexpr double stackedDisbondError = 0.15;
/// A floor whose depth varies by less than this share is the flat one, fitted less exactly.
constexpr double leastUnevenness = 0.08;
/// In pixels: outlines this near to each other may be parts of one flaw.
constexpr double widestGap = 2;

// Damage at several depths. Times are in diffusion times of a level's depth.

/// A flat fit that misses this share of the signal may have deeper levels round it.
constexpr double levelledMisfit = 0.03;
/// Levels nearer in depth than this factor are one. Eight are as many as the shot can tell apart.
constexpr double leastLevelSpacing = 1.15;
constexpr std::size_t mostLevels = 8;
/// A level is sought until the first of these times, outlined until the second, and fitted until the third.
constexpr double levelSoughtUntil = 0.5;
constexpr double levelOutlinedUntil = 0.8;
constexpr double levelFittedUntil = 1.5;
/// A new level has this share of an endless one's contrast, by so many standard deviations. What has over the
/// third share lies higher, and is another flaw.
constexpr double leastLevelShare = 0.45;
constexpr double leastLevelSigmas = 3;
constexpr double mostLevelShare = 2.5;
/// The model's contrast errs by this share over a level, and by the second in its halo, since the hidden
/// parts and the unevenness of the gaps are not known.
constexpr double levelContrastError = 0.1;
constexpr double haloContrastError = 0.25;
/// Levels that leave this share of the early contrast unexplained, with all of the clutter, are refused.
constexpr double refusedLevelMisfit = 0.5;
/// The relative error of a level's depth, and that of its edge in the blur with which it shows.
constexpr double levelDepthError = 0.025;
constexpr double levelEdgeError = 0.25;
/// Pixels are merged into at most this many cells.
constexpr double mostLevelCells = 6000;

/// A flaw is at the back of the stated wall if it is within two sigmas of it, or this share.
constexpr double bondLineShare = 0.08;
/// In diffusion times of that wall: a cold flaw without a depth is behind it if it first shows after this.
constexpr double behindWallTime = 0.15;

// Whether a fit is used

/// A fit that misses less than this share of a flaw's signal calls for no other model.
constexpr double negligibleMisfit = 0.015;
/// One that misses more than this has the wrong model.
constexpr double poorMisfit = 0.05;
/// One that misses more than this is refused.
constexpr double refusedMisfit = 0.3;
/// Ten standard deviations, as a chi squared: a free outline finds less than that in noise.
constexpr double leastSignal = 100;
/// A fit whose area is off the first estimate by more than this factor is refused.
constexpr double mostAreaRatio = 5;
/// A value whose relative sigma is above this is not determined.
constexpr double widestLogSigma = 0.25;
/// In standard deviations: how much worse the other form of flaw must fit for the kind to be known.
constexpr double leastKindMargin = 3;
/// A fit with a smaller relative sigma has resolved a flaw that the pictures alone did not.
constexpr double resolvedSigmaShare = 0.1;
/// In diffusion times of the flaw's depth. A crack's later misfit may be ignored: it tells of its resistance.
constexpr double leakingTime = 0.6;

// The term `model` of the sigmas

/// The model's relative error in size and depth, its error in Unknown::contact, and that in
/// Unknown::logLateralDiffusivity. All were measured against finite volumes on fine grids.
constexpr double flatModelError = 0.005;
constexpr double contactError = 0.007;
constexpr double spreadingError = 0.02;
/// In pixels: the least error of a diameter, since a real lens and pixel do not blur as a Gaussian does.
constexpr double edgeError = 0.1;
/// How far the resistance of a real gap varies across it, as a share. The contrast of a tight gap varies with
/// it, which moves the fitted edge by that share of its blur.
constexpr double gapUnevenness = 0.4;
/// A fit absorbs some of what its model lacks, by moving its unknowns. That is taken as this share of the
/// misfit that it leaves.
constexpr double absorbedMisfit = 1.0 / 3;
/// The most misfit beyond poorMisfit that widens a sigma. Any more is clutter round a weak signal, which the
/// sigma holds already.
constexpr double mostMisfitCounted = 0.2;
/// The relative error of the diameter of a flaw that is as wide as the rib that it lies on, from simulated
/// ribs. That of its depth is a fifth of this.
constexpr double zoneBorderError = 0.35;
/// A fit is poor if the structure's unevenness is over this share of the flaw's contrast.
constexpr double mostStructureShare = 0.6;
/// The relative errors of the least wall and of the diameter over a floor that is not flat, on simulated
/// dishes and slopes.
constexpr double wallError = 0.05;
constexpr double floorDiameterError = 0.03;

/// The relative error of a lock-in size, for other minima in depth that the search may have missed.
constexpr double unseenValleys = 0.04;

/// A share of the joint area. A fit that overlaps a drawn outline less has found another flaw.
inline constexpr double leastOverlapWithDrawn = 0.25;

}  // namespace heatwake
