#include "heatwake/core/heat/buried_flaw.h"

#include "heatwake/core/data/dimension.h"

namespace heatwake {
namespace {

constexpr double airConductivity = 0.025;
/// What the temperature jumps at both walls add to a gap's width (Patel, 1988).
constexpr double jumpDistance = 0.45e-6;

}  // namespace

LayeredMedium withEndlessFlaw(const LayeredMedium& medium, const BuriedFlaw& flaw) {
  if (flaw.form == FlawForm::crack) {
    return withResistance(medium, flaw.depth, flaw.resistance);
  }
  LayeredMedium flawed = partBetween(medium, 0, flaw.depth);
  if (flaw.form == FlawForm::insert) {
    flawed.slabs.push_back(flaw.filling);
    const auto rest = partBetween(medium, flaw.depth + flaw.filling.thickness, medium.thickness()).slabs;
    flawed.slabs.insert(flawed.slabs.end(), rest.begin(), rest.end());
  }
  return flawed;
}

double addedResistance(const LayeredMedium& medium, const BuriedFlaw& flaw) {
  if (flaw.form != FlawForm::insert) {
    return flaw.form == FlawForm::crack ? flaw.resistance : 0;
  }
  const double replaced =
      resistanceAbove(medium, flaw.depth + flaw.filling.thickness) - resistanceAbove(medium, flaw.depth);
  return flaw.filling.thickness / flaw.filling.conductivity - replaced;
}

double resistanceOfAirGap(double width) { return (width + jumpDistance) / airConductivity; }

double airGapOf(double resistance) {
  const double width = resistance * airConductivity - jumpDistance;
  return width > 0 ? width : noValue;
}

}  // namespace heatwake
