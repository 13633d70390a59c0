#pragma once

#include <cstddef>

// The tuned numbers of the stage Correct. Each is a pure number, unless its comment gives a unit.

namespace heatwake {

// Telemetry

/// Rows at either end of the picture. A wider band without noise is a clipped or masked part of it.
constexpr int mostTelemetryRows = 4;
/// A pixel's noise lies within this factor of the typical pixel's.
constexpr double noiseRange = 30;

// Shutters

/// A shutter freezes at least this many frames. A single repeat is a frame that the link has lost.
constexpr int leastFrozenFrames = 2;
/// Frames on either side of the freeze. With fewer, a cubic and a step leave too little to judge them by.
constexpr int leastSideFrames = 4;
/// With this many on either side, the step has less noise than one frame.
constexpr int enoughSideFrames = 24;
/// Diffusion is smooth over this factor in the time since the heating last changed.
constexpr double smoothAgeRatio = 2;
/// In standard deviations: how far a step of the level must stand above its noise and the curve's error.
constexpr double shutterSigmas = 6;
/// Finish and gain scatter print this share of a fit's error in the level as a pattern.
constexpr double textureShare = 0.05;
/// In standard deviations. Beyond this, a value is the part's own and not the camera's.
constexpr double outlierSigmas = 4;

// Drift

/// The share of steady shots in which a drift is found. It is small, since a slope is carried far.
constexpr double falseDriftRate = 1e-4;
/// The share of shots in which the cold frames wrongly contradict a shutter.
constexpr double falseContradictionRate = 1e-2;
/// Fewer cold frames cannot tell their own scatter, and so give no drift.
constexpr std::size_t leastColdFrames = 5;

// Row and column noise

/// Fewer frames or lines do not tell the part's curves from noise.
constexpr int leastStripeSamples = 16;
/// In standard deviations: how far the two halves of the lines must agree beyond chance.
constexpr double agreementSigmas = 5;
/// As a share of a pixel's noise. Fainter stripes add under a tenth to the variance of a flaw ten pixels
/// wide.
constexpr double faintestStripes = 0.1;
/// In standard deviations. Beyond this, a line's departure is the part's own.
constexpr double stripeSigmas = 4;
/// Diffusion, a lamp and shake give no more curves than this above the noise.
constexpr int mostCurves = 16;
/// What is smoother than this in frames and in lines may be a faint flaw, and stays.
constexpr double slowFrames = 3;
constexpr double wideLines = 1.5;

// Bad pixels

/// A bad pixel departs from the local response by this share and by this many standard deviations, or has
/// this many times the usual noise. Gain scatter, marks and noise stay within those.
constexpr double oddShare = 0.5;
constexpr double oddSigmas = 6;
constexpr double flickerRatio = 5;

// Motion

/// In pixels. It subdues the detector's own pattern, which does not move, and makes half a pixel a small
/// step.
constexpr double landmarkBlur = 1.2;
/// A landmark has this many times the picture's usual detail, which is noise, gain scatter and texture.
constexpr double leastSteepness = 3;
/// The share of a square's detail that its landmark must explain. Less is left when a flaw has grown over it.
constexpr double leastLikeness = 0.8;
/// In pixels: the largest shift that the gradients of a landmark can measure.
constexpr double linearReach = 1.5;
/// The share of still shots that are moved.
constexpr double falseMotionRate = 1e-4;
/// The share of still shots that draw a warning.
constexpr double falseSuspicionRate = 0.05;
/// In pixels. Spreading heat moves even a clear landmark by this much.
constexpr double landmarkSigma = 0.05;
/// In pixels. Resampling a picture does more harm than a smaller shift.
constexpr double leastShift = 0.25;
/// The share of the landmarks' squared moves that one common shift must explain.
constexpr double leastCommonShare = 0.8;
/// Two sightings fix a shift, and the others check it.
constexpr std::size_t leastSightings = 4;

// The bench round the part

/// Pixels from an edge at which a lens in focus no longer mixes its two sides.
constexpr int edgeReach = 3;
/// Pixels from an edge at which its whole step is read.
constexpr int wholeReach = 8;
/// The share of the whole step that lies within edgeReach. A blur of 2.5 pixels passes; the fall-off of a
/// lamp does not.
constexpr double sharpShare = 0.75;
/// The ratio between the two sides of an edge. Patches of finish and emissivity differ by less.
constexpr double leastEdgeRatio = 1.5;
/// The same in the first frame, where a flaw has yet to show, and in the change of that ratio over time.
constexpr double leastDistinctRatio = 1.25;
/// The share of a bench's outline that must be such an edge. The rest may lie in a shadow.
constexpr double leastEdgeShare = 0.75;
/// In standard deviations: how far a step must stand above its noise.
constexpr double stepSigmas = 6;
/// Bins in which the edge is sought. A heated bench matches the part at some times.
constexpr int probedBins = 4;

// Frames that the camera has rescaled

/// A frame's range leaves out this share of its pixels at either end.
constexpr double rescaledTail = 0.01;
/// Noise alone, stretched from its least to its greatest value, spans over half of the scale.
constexpr double leastRescaledShare = 0.35;
/// The noise in levels must change by this factor, and reach this share of the scale: more than a codec adds.
constexpr double leastGainChange = 2.5;
constexpr double leastRescaledNoise = 0.006;
/// The heating has begun once the noise in levels has dropped to this share of the first frame's.
constexpr double onsetNoiseShare = 0.6;

// Landmarks.

/// In pixels: how well a person clicks, before the landmarks themselves say.
inline constexpr double clickSigma = 0.5;
/// In halves of the picture's diagonal, for a diagonal field of 37°. Lenses from 12° to 95° lie within one
/// sigma of its logarithm.
inline constexpr double usualFocalLength = 3;
inline constexpr double focalLengthSigma = 1.2;
/// The share by which an ordinary lens moves the picture's corner.
inline constexpr double distortionSigma = 0.04;
/// In halves of the diagonal. It is wide enough for a window that was cut from the detector.
inline constexpr double lensCentreSigma = 0.1;
/// In sigmas. Chance gives that to one landmark in a hundred thousand.
inline constexpr double strayLandmarkScore = 5;
/// Of the picture's diagonal. A residual above this means a wrong shape, or landmarks that were mixed up.
inline constexpr double mostLandmarkResidual = 0.01;
/// Landmarks whose spread across their line is less than this share of that along it fix no view.
inline constexpr double leastLandmarkSpread = 0.05;
/// The cosine of 70°. Beyond that a pixel is three times as long, and the emissivity of most surfaces falls.
inline constexpr double leastFacing = 0.342;
/// Relative. A scale that is less sure than this somewhere calls for more landmarks.
inline constexpr double doubtfulScaleSigma = 0.03;

}  // namespace heatwake
