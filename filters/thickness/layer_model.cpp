#include "heatwake/filters/thickness/layer_model.h"

#include <algorithm>
#include <cmath>

namespace heatwake {
namespace {

using Complex = std::complex<double>;

/// Between the crossing times of neighbouring values.
constexpr double logTimeStep = 0.08;

/// The surface's rise over what it would be if the top slab were opaque. By reciprocity that is the mean,
/// over the absorbed light, of the temperature at each depth under heating of the surface (compare Lau's
/// equation 14).
Complex translucentShare(const LayeredMedium& medium, double absorptionDepth, Complex p) {
  const Slab& top = medium.slabs.front();
  const double beta = 1 / absorptionDepth;
  const Complex wavenumber = std::sqrt(p / top.diffusivity());
  if (std::isinf(top.thickness)) {
    return beta / (beta + wavenumber);
  }
  const Complex own = top.conductivity * wavenumber;
  const Complex admittance = surfaceAdmittance(medium, p) - medium.frontLoss;
  const Complex decay = std::exp(-wavenumber * top.thickness);
  const double through = std::exp(-beta * top.thickness);
  LayeredMedium below = partBetween(medium, top.thickness, medium.thickness());
  below.frontLoss = 0;
  const Complex load = surfaceAdmittance(below, p);
  const Complex reflection = (own - load) / (own + load);
  // The wave that goes down, its echo, and the light that reaches the next layer and is absorbed there.
  const Complex down = beta * (1.0 - decay * through) / (beta + wavenumber);
  const Complex echo = reflection * decay * beta * (decay - through) / (beta - wavenumber);
  return (down + echo + through * decay * (1.0 + reflection)) * (1.0 + admittance / own) / 2.0;
}

}  // namespace

Complex LayerModel::response(double value, Complex p) const {
  LayeredMedium own = medium;
  Slab& slab = own.slabs[layer];
  if (sought == LayerProperty::thickness) {
    slab.thickness = value;
  } else {
    slab.conductivity = value * slab.heatCapacity;
  }
  return (absorptionDepth > 0 ? translucentShare(own, absorptionDepth, p) : 1) / surfaceAdmittance(own, p);
}

std::vector<double> LayerModel::valuesSeenBetween(double first, double last) const {
  const Slab& slab = medium.slabs[layer];
  const bool ofThickness = sought == LayerProperty::thickness;
  const auto crossedIn = [&](double time) {
    return ofThickness ? std::sqrt(slab.diffusivity() * time) : slab.thickness * slab.thickness / time;
  };
  const double step = ofThickness ? logTimeStep / 2 : logTimeStep;
  const auto [low, high] = std::minmax({crossedIn(first / 8), crossedIn(8 * last)});
  const double from = std::isnan(least) ? std::fmin(low, most / 2) : least * std::exp(-2 * step);
  const double to = std::isnan(most) ? std::max(high, 2 * from) : most * std::exp(2 * step);
  std::vector<double> values(static_cast<std::size_t>(std::log(to / from) / step) + 2);
  for (std::size_t index = 0; index < values.size(); ++index) {
    values[index] = from * std::exp(step * static_cast<double>(index));
  }
  return values;
}

}  // namespace heatwake
