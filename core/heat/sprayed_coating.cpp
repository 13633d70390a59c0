#include "heatwake/core/heat/sprayed_coating.h"

#include <numbers>

#include <boost/math/special_functions/erf.hpp>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/heat/buried_flaw.h"

namespace heatwake {
namespace {

// Faces whose mean planes lie s roughnesses apart touch over the Gaussian's tail beyond s. Patel's spot
// radius (2.27) goes as 1 / s, which is the tail over the density where contact is slight, but would let the
// resistance rise again above a quarter of the area. With that ratio itself, (2.26) to (2.28) make the spots'
// conductance this value times exp(-s^2 / 2).
double greatestSpotConductance(const RoughContact& contact) {
  const double asperityWidth = 3.48 * contact.roughness + 4.69e-6;
  return contact.conductivity / (asperityWidth * std::sqrt(2 * std::numbers::pi));
}

}  // namespace

Slab withPores(Slab slab, double porosity) {
  slab.heatCapacity *= 1 - porosity;
  slab.conductivity *= (1 - porosity) / (1 + porosity / 2);
  return slab;
}

LayeredMedium withRoughSurface(LayeredMedium medium, const RoughSurface& surface) {
  if (surface.thickness > 0) {
    const Slab& top = medium.slabs.front();
    const Slab rough{surface.thickness, surface.conductivityShare * top.conductivity, top.heatCapacity};
    medium.slabs.insert(medium.slabs.begin(), rough);
  }
  return medium;
}

double RoughContact::resistance(double contactFraction) const {
  const double density =
      contactFraction > 0 ? std::exp(-std::pow(boost::math::erfc_inv(2 * contactFraction), 2)) : 0;
  return 1 / (density * greatestSpotConductance(*this) + 1 / resistanceOfAirGap(roughness));
}

double RoughContact::contactFraction(double resistance) const {
  const double density =
      (1 / resistance - 1 / resistanceOfAirGap(roughness)) / greatestSpotConductance(*this);
  return density > 0 && density <= 1 ? std::erfc(std::sqrt(-std::log(density))) / 2 : noValue;
}

}  // namespace heatwake
