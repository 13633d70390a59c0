#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/stack.h"
#include "heatwake/core/data/structure.h"
#include "heatwake/core/heat/coupling.h"
#include "heatwake/filters/calibrate/clutter.h"
#include "heatwake/filters/calibrate/part_prior.h"
#include "heatwake/filters/calibrate/sound_area.h"

namespace heatwake {

/// Of one layer, through its thickness.
struct MeasuredDiffusivity {
  double value = noValue;
  double logSigma = noValue;
  std::string reason;  ///< if there is no value
};

/// How well one layer's diffusivity is known. Sigmas are those of logarithms.
struct LayerKnowledge {
  double priorSigma = 0;  ///< from the library or the setup
  double sigma = 0;       ///< once the shot has been seen
  /// What the shot alone says, if the layer is as thick as stated.
  MeasuredDiffusivity measured;
  /// The logarithm of that over the stated value, if the prior cannot explain it; otherwise zero. The stated
  /// value is then kept, and the layer is taken to be of another thickness.
  double departure = 0;
};

/// The layered model that explains the sound pixels.
struct SoundResponse {
  LayeredMedium medium;
  Excitation excitation;
  Coupling coupling;
  std::vector<LayerKnowledge> layers;
  double startSigma = 0;
  /// By how much the logarithm of the diffusivity varies from place to place, as far as the shot shows it.
  double unevenness = 0;
  /// The greatest share of the sound curve that no such model explains. If it is large, the members above
  /// are only what the setup states.
  double misfit = 0;
  bool explains = true;
  /// The depth of a delamination from edge to edge, if the curve calls for one; otherwise NaN.
  double reflectorDepth = noValue;

  /// Whether depths may be far off, because the part is not as stated.
  bool isUnlikeStated() const;

  /// Of the logarithm of the diffusivity above this depth, at one place.
  double diffusivitySigmaAt(double depth) const;
  /// This response, rescaled to another top diffusivity with this sigma.
  SoundResponse withDiffusivity(double diffusivity, double logSigma) const;
};

/// What tells the top layer's diffusivity without relying on the wall's thickness. Only with that can the
/// back wall say how thick the wall is.
enum class Witness { statedMaterial, knownFlaw, none };

/// How the typical rise differs from that of a sound twin, in the logarithm and since the first bins.
struct TwinDifference {
  double late = 0;  ///< a wall that is thinner by a share is warmer by as much in the end
  double hump = 0;  ///< what fades again, as over a delamination that lets heat through
};

/// What the part does where it is sound. Later steps learn that here, and nowhere else.
struct SoundPart {
  SoundArea area;
  std::vector<Bin> bins;
  std::vector<double> curve;  ///< the typical sound pixel's rise
  std::vector<double> glow;   ///< the lamp's mirrored glow over `curve`; empty if there is none
  Clutter clutter;
  /// The first bin in which paint, or a pattern in the surface, has given up its heat, so that the rise is
  /// the part's own.
  int firstClearBin = 0;
  /// What was known before. Empty if the setup or the timing says too little for a model.
  std::optional<PartPrior> prior;
  /// Empty also if the shot does not supply what the prior lacks.
  std::optional<SoundResponse> response;
  Witness witness = Witness::statedMaterial;
  std::optional<TwinDifference> twin;

  /// All of the above is of the plain wall. These are the zones that differ from it by design.
  Structure structure;
  /// The sound rise of each pixel, over what the plain wall would show there. Null for a plain part.
  std::shared_ptr<const Stack> structureRatio;
};

/// Flaws are sought down to the back of the thickest zone.
LayeredMedium thickestOf(const SoundPart& part);

}  // namespace heatwake
