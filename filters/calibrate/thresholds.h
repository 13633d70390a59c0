#pragma once

#include <array>
#include <cmath>
#include <cstddef>

// The tuned numbers of the stage Calibrate. Each is a pure number, unless its comment gives a unit.

namespace heatwake {

// Finding the sound area

/// In standard deviations. A region that departs by the first of these leaves the sound area only if it
/// departs by the second somewhere. So the sound area keeps the rare extremes of its own clutter.
constexpr double departingSigmas = 3;
constexpr double flawedSigmas = 5.5;
/// A departing region that covers this share of the part leaves it too, since clutter cannot be so wide.
constexpr double flawedShare = 0.03;
/// The relative contrast that a flaw must reach somewhere to leave the sound area, however quiet the camera.
/// A fainter one does little harm there, and a sound part's own unevenness stays below it.
constexpr double leastFlawContrast = 0.03;
/// Halos can cover all of a small part. So this share of its cells, the least disturbed, always stays.
constexpr double leastSoundShare = 0.25;
/// The share of cells that the trimmed fit follows: under half, so it can fit one of two halves.
constexpr double trimmedShare = 0.45;
/// A surface of higher degree can bend to a flaw, so it must cut the lower one's residual to this share.
constexpr double curvedSurfaceGain = 0.7;
/// In pixels: the faint rim round a flaw, which is left out with it.
constexpr double flawSkirt = 2;
/// In standard deviations: cells this near to the trimmed fit refine it.
constexpr double inlierSigmas = 2.5;
/// A cell is compared with itself this many periods earlier, which is about as long as a flaw takes to form.
constexpr int comparedPeriods = 6;
/// A surface is trusted where it has at most this many times the noise of one cell.
constexpr double mostNoiseGain = 5;
/// The warmer part of the sound area is a wide flaw if it has this share of a perfect reflector's contrast,
/// and this relative contrast, and that reflector leaves at most this share unexplained.
constexpr double leastShareOfReflector = 0.3;
constexpr double leastWideContrast = 0.02;
constexpr double mostWideMisfit = 0.25;

// Choosing a model of the sound curve

/// Three standard deviations, as a chi squared: what a further property must explain to be taken as real.
constexpr double significantCost = 9;
/// It must also bring the cost down to this share. Where the curve is far from every model, any new freedom
/// gains a little.
constexpr double richerCostShare = 0.8;
/// A model that misses the sound curve by this share is not that of the part.
constexpr double mostSoundMisfit = 0.05;
/// Nor is one that needs more loss, glow, translucency or the like than its prior allows, in standard
/// deviations: it may be imitating damage.
constexpr double mostPriorSigmas = 4;
/// A delamination from edge to edge is tried at these shares of the wall, and with these multiples of the
/// resistance above it. It is taken as real if it explains this share of the cost as well.
constexpr std::array<double, 6> reflectorDepths = {0.15, 0.25, 0.37, 0.5, 0.65, 0.8};
constexpr std::array<double, 3> reflectorResistances = {0.2, 1.0, 5.0};
constexpr double leastReflectorGain = 0.4;
/// A diffusivity whose logarithm is less sure than this counts as not measured.
constexpr double widestDiffusivitySigma = 0.12;
/// Paint is sought only on a part that is this many times as effusive. On others it passes for more of the
/// part.
constexpr double leastEffusivityRatio = 4;
/// Paint has given up its heat once it adds less than this share to the rise.
constexpr double fadedPaint = 0.15;
/// The area, in pixels, over which the part's unevenness is measured: that of a typical flaw.
constexpr double flawPixels = 256;
/// The first bins are passed over while their patches scatter this many times as much as in the smoothest
/// bin, and by over this share of the rise.
constexpr double mostRoughness = 3;
constexpr double harmlessRoughness = 0.01;
/// No bin is passed over beyond this multiple of the first one's age: twice the heat's depth.
constexpr double latestClearAge = 4;
/// In pixels: the area of the patch whose scatter stands for the clutter.
constexpr double patchPixels = 25;

// The sound model's priors

/// The prior of a positive quantity.
struct LogNormal {
  double median;
  double logSigma;

  double at(double sigmas) const { return median * std::exp(logSigma * sigmas); }
};

/// In seconds. A xenon tube's pulse ends within milliseconds. A filament, and a microbolometer, take tens of
/// them.
constexpr LogNormal flashTail{1e-3, 1.2};
constexpr LogNormal lampTail{0.05, 1.2};
/// In seconds: how slowly a flash tube cools, and a halogen lamp.
constexpr LogNormal flashGlowTime{0.15, 0.9};
constexpr LogNormal lampGlowTime{2, 0.7};
/// A matt part mirrors a glow of about this share of the rise that a plastic would have by then.
constexpr double glowSigma = 0.15;
constexpr double plasticEffusivity = 800;
/// Planck's law bends a first rise of 10 K by 15 % in the long-wave band, and 35 % in the mid-wave.
constexpr LogNormal countsBend{0.2, 1};
/// Per kelvin: an apparent temperature keeps a little of that bend, since the emissivity is not 1.
constexpr LogNormal temperatureBend{5e-4, 1};
/// An uncooled camera drifts by some tenths of a kelvin in a minute: this many times its noise each second.
constexpr double driftSigma = 0.1;
/// The depth that light enters, over that which heat reaches in the shot. Most parts are all but opaque.
constexpr LogNormal absorptionShare{0.02, 1.2};
/// Heat leaves the brighter places sideways, so the sound curve creeps by a few per cent over the shot.
constexpr double creepSigma = 0.03;
/// In metres, from a thin spray to a protective system.
constexpr LogNormal paintCoat{50e-6, 1};
constexpr double paintConductivitySigma = 0.3;
/// Draughts and mounting change the loss of a surface by a factor of two.
constexpr double lossSigma = 0.7;
/// Solids of one name hardly differ in heat capacity.
constexpr double capacitySigma = 0.05;
/// A parameter freed of its prior keeps this weight, so that the equations stay regular. One unit of it in
/// the fit changes its logarithm by the second.
constexpr double liftedWeight = 0.02;
constexpr double liftedStep = 0.3;

/// The errors of any one-dimensional model, as shares of the signal: one that is new in each bin, and one
/// that changes smoothly over a factor of e in time. The camera's linearity and heating that spreads sideways
/// are of this size.
constexpr double leastRoughness = 0.001;
constexpr double smoothError = 0.003;
/// In W/(m K). Light enters only what conducts no electricity, and those conduct less heat than this.
constexpr double mostTranslucentConductivity = 7;
/// A pixel's noise over the wander of the camera's offset, which no averaging over pixels removes.
constexpr double noiseOverWander = 30;
/// The degrees of freedom of the curve's broad shape. Sigmas grow by sqrt(1 + excess cost / this).
constexpr double shapeFreedom = 6;
/// A drawing or caliper gives a thickness to about 2 %: two sigmas.
constexpr double usualThicknessSigma = 0.01;
/// A diffusivity this far off, in its logarithm, moves depths by over a quarter.
constexpr double grossDeparture = 0.5;
/// Until this share of the time at which it has faded, paint outweighs any flaw under it.
constexpr double hiddenShare = 0.6;
/// The most by which the logarithm of the paint's local thickness differs from the usual one.
constexpr double widestPaintFactor = 0.5;
/// A coarse level has few blocks, so the finer level's covariance joins in as this many more.
constexpr double borrowedBlocks = 8;

// Structure. Times are in diffusion times of the stated wall.

/// Until then the back of the wall changes the rise by under 0.1 %, so nothing behind it can show.
constexpr double backWallShows = 0.12;
/// Structure is sought in the picture of these times, when it is clear and still sharp. A recording that ends
/// before the third cannot show it.
constexpr double structureFrom = 0.6;
constexpr double structureUntil = 1.2;
constexpr double leastRecordedTime = 0.3;
/// The relative contrast of the faintest structure: that of a wall which is about so much thicker.
constexpr double leastStructureContrast = 0.07;
/// It must also be this many times the span within which the pixels along it agree. Patchy paint, and the
/// halos of a row of flaws, are not.
constexpr double leastStructureRatio = 8;
/// A further direction must bring the scatter about the bands down to this share.
constexpr double furtherBandGain = 0.85;
/// A zone is sound up to this much warmer than the stated wall, as any sound area is.
constexpr double warmestZone = 0.02;
/// The most directions in which bands run: those of an isogrid.
constexpr std::size_t mostDirections = 3;
/// Along a band, and along the wall beside it, this share of the pixels must agree. Flaws take the rest.
constexpr double leastAgreement = 0.5;
/// Flaws are warm, so at most this share may be colder. If more are, the line is sound only there.
constexpr double mostColdShare = 0.06;
/// The weight of a warm residual in the robust fit of a line. The fit then follows its quantile of 0.38.
constexpr float flawLeaning = 0.6F;
/// A line shorter than this share of the picture's side is too short to outvote a flaw.
constexpr double shortestLine = 0.25;
/// In standard deviations, and as a relative contrast: what departs so far from its band does not shape it.
constexpr double offBandSigmas = 4;
constexpr double offBandContrast = 0.015;
/// The share of the picture that is taken as the plain wall, however much of it is cooled by structure.
constexpr double leastPlainShare = 0.15;
/// It must reach across this share of the picture, in one direction at least.
constexpr double leastPlainSpan = 0.75;
/// As a chi squared: how much better a thicker zone must match the setup than the thinnest, for that to count
/// as damage. Damage seldom has straight borders from edge to edge.
constexpr double straightDamageCost = 4;
/// The share by which a model misses the curve of a narrow bay. It misses that of a flaw and its halo by
/// more.
constexpr double plainWallMisfit = 0.01;
/// As a chi squared: if no zone matches the setup this well, none vouches for the others.
constexpr double mostPlainWallCost = 16;
/// In the lengths that heat spreads sideways in the wall's diffusion time: how far a zone's border is felt.
constexpr double borderReach = 4;
/// A stated zone that reads thinner than this share of its layers is not as stated. A narrow one does read
/// thin.
constexpr double leastShareOfStated = 0.7;

/// A metal head is at least this much darker than a laminate, in the logarithm. Few marks are.
constexpr double leastFastenerContrast = 0.4;
/// So many round spots are fasteners, if their sizes agree within this factor.
constexpr std::size_t leastFasteners = 3;
constexpr double fastenerSizeFactor = 1.2;
/// The least ratio of a round outline's area to that of a circle with its perimeter.
constexpr double leastRoundness = 0.85;
/// A head is left out as far as it darkens the first picture by this share of its own contrast.
constexpr double fastenerRim = 0.04;

/// In pixels, and as a share of the picture's side: the finest and the coarsest cells that are sought.
constexpr double finestCell = 3;
constexpr double coarsestCell = 0.17;
/// Cells make at least this share of the picture's fine variance, and this relative contrast.
constexpr double leastCellShare = 0.2;
constexpr double leastCellContrast = 0.003;
/// They are this many times as strong as the same waves in the first picture. A weave shows at once.
constexpr double leastCellGrowth = 3;
/// In metres: a film adhesive of 150 g/m2, which is a light grade. Those of 300 and 450 g/m2 are as common,
/// but part of any film flows into the fillets. The second is the sigma of its logarithm.
constexpr double usualBondLine = 0.125e-3;
constexpr double bondLineSigma = 0.5;
/// The sigma of the logarithm of an unstated core's conductivity, from aramid to aluminium.
constexpr double coreSigma = 1.5;
/// In J/(m3 K): a layer that holds less heat is a core. Solids hold three times as much.
constexpr double mostCoreCapacity = 4e5;

/// A twin is sought at scales up to this factor, either way.
constexpr double mostTwinScale = 1.25;
/// Its clock is stretched by at most this factor: two standard deviations of a laminate's diffusivity.
constexpr double mostTwinStretch = 1.5;
/// The least correlation of its structure with the part's.
constexpr double leastTwinCorrelation = 0.5;

}  // namespace heatwake
