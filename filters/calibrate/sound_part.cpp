#include "heatwake/filters/calibrate/sound_part.h"

#include <algorithm>
#include <cmath>

#include "heatwake/filters/calibrate/thresholds.h"

namespace heatwake {

bool SoundResponse::isUnlikeStated() const {
  return !explains || std::ranges::any_of(layers, [](const LayerKnowledge& layer) {
    return std::abs(layer.departure) > grossDeparture;
  });
}

double SoundResponse::diffusivitySigmaAt(double depth) const {
  // Each layer's variance counts by its share of the heat's way down. That also covers layers that err alike.
  const double whole = std::sqrt(diffusionTime(medium, depth));
  double variance = unevenness * unevenness;
  const std::vector<Slab> above = partBetween(medium, 0, depth).slabs;
  for (std::size_t layer = 0; layer < std::min(above.size(), layers.size()); ++layer) {
    const double share = above[layer].thickness / std::sqrt(above[layer].diffusivity()) / whole;
    variance += share * (std::pow(layers[layer].sigma, 2) + std::pow(layers[layer].departure, 2));
  }
  return std::sqrt(variance);
}

SoundResponse SoundResponse::withDiffusivity(double diffusivity, double logSigma) const {
  // The layer keeps its heat capacity, and its crossing time if that was measured. Every admittance grows by
  // one factor.
  const double factor = std::sqrt(diffusivity / medium.slabs.front().diffusivity());
  SoundResponse other = *this;
  for (Slab& slab : other.medium.slabs) {
    const bool isTop = &slab == &other.medium.slabs.front();
    slab.conductivity *= isTop ? factor * factor : factor;
    slab.heatCapacity *= isTop ? 1 : factor;
    slab.thickness *= isTop && layers.front().measured.reason.empty() ? factor : 1;
  }
  other.medium.frontLoss *= factor;
  other.medium.backLoss *= factor;
  other.coupling.absorptionDepth *= factor;
  other.coupling.paint.conductivity *= factor;
  other.coupling.paint.heatCapacity *= factor;
  other.layers.front().sigma = logSigma;
  other.layers.front().departure = 0;
  return other;
}

LayeredMedium thickestOf(const SoundPart& part) {
  LayeredMedium medium = withoutCore(part.response->medium);
  for (const Zone& zone : part.structure) {
    medium.slabs.back().thickness += std::fmax(zone.thickness - medium.thickness(), 0);
  }
  return medium;
}

}  // namespace heatwake
