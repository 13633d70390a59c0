#include "heatwake/core/heat/layered.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "heatwake/core/heat/laplace.h"

namespace heatwake {
namespace {

using Complex = std::complex<double>;
constexpr double endless = std::numeric_limits<double>::infinity();

/// Splits the slab that holds this depth, and returns the index of the slab that now ends there.
std::size_t splitAt(LayeredMedium& medium, double depth) {
  std::size_t index = 0;
  for (; index + 1 < medium.slabs.size() && depth > medium.slabs[index].thickness; ++index) {
    depth -= medium.slabs[index].thickness;
  }
  Slab upper = medium.slabs[index];
  if (depth < upper.thickness) {
    medium.slabs[index].thickness -= depth;
    upper.thickness = depth;
    upper.resistanceBelow = 0;
    medium.slabs.insert(medium.slabs.begin() + static_cast<std::ptrdiff_t>(index), upper);
  }
  return index;
}

/// The admittance at the top of a slab, from that of what lies below it.
Complex admittanceThrough(const Slab& slab, Complex below, Complex p) {
  const Complex wavenumber = std::sqrt(p / slab.diffusivity());
  const Complex own = slab.conductivity * wavenumber;
  if (std::isinf(slab.thickness)) {
    return own;
  }
  Complex reflection = 1;
  if (!std::isinf(slab.resistanceBelow) && below != 0.0) {
    const Complex impedance = slab.resistanceBelow + (std::isinf(below.real()) ? 0.0 : 1.0 / below);
    reflection = (own * impedance - 1.0) / (own * impedance + 1.0);
  }
  // Written with the decaying exponential, which cannot overflow as tanh's terms do.
  const Complex echo = reflection * std::exp(-2.0 * wavenumber * slab.thickness);
  return own * (1.0 - echo) / (1.0 + echo);
}

double stepRise(const LayeredMedium& medium, double time) {
  if (time <= 0) {
    return 0;
  }
  return invertLaplace([&](Complex p) { return 1.0 / (p * surfaceAdmittance(medium, p)); }, time);
}

double pulseRise(const LayeredMedium& medium, double duration, double time) {
  return stepRise(medium, time) - stepRise(medium, time - duration);
}

}  // namespace

double LayeredMedium::thickness() const {
  double sum = 0;
  for (const Slab& slab : slabs) {
    sum += slab.thickness;
  }
  return sum;
}

Slab slabOf(const Material& material, double thickness) {
  Slab slab{thickness, material.conductivity, material.heatCapacity};
  if (const auto& lateral = material.lateralConductivity) {
    slab.anisotropy = {(*lateral)[0] / material.conductivity, (*lateral)[1] / material.conductivity};
  }
  return slab;
}

std::optional<LayeredMedium> mediumOf(const Specimen& specimen) {
  LayeredMedium medium{.frontLoss = specimen.surfaceLoss, .backLoss = specimen.surfaceLoss};
  for (const Layer& layer : specimen.layers) {
    if (!layer.material || (!layer.thickness && &layer != &specimen.layers.back())) {
      return std::nullopt;
    }
    medium.slabs.push_back(slabOf(*layer.material, layer.thickness.value_or(endless)));
    if (layer.material->diffusivityOnly) {
      // A loss means nothing beside a nominal conductivity.
      medium.frontLoss = medium.backLoss = 0;
    }
  }
  return medium.slabs.empty() ? std::nullopt : std::optional(medium);
}

LayeredMedium withResistance(const LayeredMedium& medium, double depth, double resistance) {
  LayeredMedium flawed = medium;
  const std::size_t above = splitAt(flawed, depth);
  flawed.slabs[above].resistanceBelow += resistance;
  return flawed;
}

LayeredMedium withSink(const LayeredMedium& medium, double depth) {
  LayeredMedium flawed = medium;
  flawed.slabs.resize(splitAt(flawed, depth) + 1);
  flawed.backLoss = endless;
  return flawed;
}

LayeredMedium partBetween(const LayeredMedium& medium, double top, double bottom) {
  LayeredMedium part{.frontLoss = medium.frontLoss, .backLoss = medium.backLoss};
  double depth = 0;
  for (Slab slab : medium.slabs) {
    const double from = std::max(depth, top);
    depth += slab.thickness;
    slab.thickness = std::min(depth, bottom) - from;
    slab.resistanceBelow = depth < bottom ? slab.resistanceBelow : 0;
    if (slab.thickness > 0) {
      part.slabs.push_back(slab);
    }
  }
  return part;
}

double resistanceAbove(const LayeredMedium& medium, double depth) {
  double sum = 0;
  for (const Slab& slab : medium.slabs) {
    const double part = std::min(depth, slab.thickness);
    sum += part / slab.conductivity;
    depth -= part;
  }
  return sum;
}

double diffusionDepth(const LayeredMedium& medium, double time) {
  double rootTime = std::sqrt(std::max(time, 0.0));
  double depth = 0;
  for (const Slab& slab : medium.slabs) {
    const double speed = std::sqrt(slab.diffusivity());
    if (rootTime * speed <= slab.thickness) {
      return depth + rootTime * speed;
    }
    depth += slab.thickness;
    rootTime -= slab.thickness / speed;
  }
  return depth;
}

Complex surfaceAdmittance(const LayeredMedium& medium, Complex p) {
  Complex admittance = medium.backLoss;
  for (std::size_t index = medium.slabs.size(); index-- > 0;) {
    admittance = admittanceThrough(medium.slabs[index], admittance, p);
  }
  return admittance + medium.frontLoss;
}

double surfaceRise(const LayeredMedium& medium, const Excitation& excitation, double time) {
  if (time <= 0) {
    return 0;
  }
  const double duration = excitation.duration.value_or(0);
  switch (excitation.kind) {
    case ExcitationKind::flash:
      // Long after a flash its length does not matter, and the difference of two steps would lose digits.
      if (time > 100 * duration) {
        return invertLaplace([&](Complex p) { return 1.0 / surfaceAdmittance(medium, p); },
                             time - duration / 2);
      }
      return pulseRise(medium, duration, time) / duration;
    case ExcitationKind::longPulse:
      return pulseRise(medium, duration, time);
    case ExcitationKind::step:
      return stepRise(medium, time);
    case ExcitationKind::periodic:
      break;
  }
  throw std::invalid_argument("surfaceRise: periodic heating is not modelled");
}

}  // namespace heatwake
