#include "heatwake/core/heat/layered.h"

#include <algorithm>
#include <limits>

#include "heatwake/core/heat/laplace.h"
#include "heatwake/core/heat/response_contour.h"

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

/// As std::sqrt, without the cost of its hypot(): a wavenumber's square is far from overflowing, so it
/// needs no scaling.
Complex principalRoot(Complex square) {
  const double larger = std::sqrt(
      (std::sqrt(square.real() * square.real() + square.imag() * square.imag()) + std::abs(square.real())) /
      2);
  const double smaller = larger == 0 ? 0 : std::abs(square.imag()) / (2 * larger);
  const auto [real, imaginary] = square.real() >= 0 ? std::pair(larger, smaller) : std::pair(smaller, larger);
  return {real, std::copysign(imaginary, square.imag())};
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

double lateralDiffusivityAbove(const LayeredMedium& medium, double depth) {
  double conduction = 0;
  double capacity = 0;
  for (const Slab& slab : partBetween(medium, 0, depth).slabs) {
    conduction += slab.thickness * slab.lateralConductivity();
    capacity += slab.thickness * slab.heatCapacity;
  }
  return conduction / capacity;
}

double greatestLateralDiffusivity(const LayeredMedium& medium) {
  double greatest = 0;
  for (const Slab& slab : medium.slabs) {
    greatest = std::max(greatest, slab.lateralConductivity() / slab.heatCapacity);
  }
  return greatest;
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

double diffusionTime(const LayeredMedium& medium, double depth) {
  double rootTime = 0;
  for (const Slab& slab : partBetween(medium, 0, depth).slabs) {
    rootTime += slab.thickness / std::sqrt(slab.diffusivity());
  }
  return rootTime * rootTime;
}

Passage passageThrough(const Slab& slab, Complex load, Complex p, double lateralSquare) {
  const Complex wavenumber =
      principalRoot((p * slab.heatCapacity + slab.lateralConductivity() * lateralSquare) / slab.conductivity);
  const Complex own = slab.conductivity * wavenumber;
  if (std::isinf(slab.thickness)) {
    return {own, 0};
  }
  // Nothing comes back from so far, and its phase would cost most of the time.
  if (wavenumber.real() * slab.thickness > 40) {
    return {own, 0};
  }
  // Written with the decaying exponential, which cannot overflow as tanh's terms do.
  const Complex decay = std::exp(-wavenumber * slab.thickness);
  // The reflection is their ratio.
  const auto [difference, sum] =
      std::isinf(load.real()) ? std::pair<Complex, Complex>(-1, 1) : std::pair(own - load, own + load);
  const Complex echo = difference * decay * decay;
  const Complex inverse = 1.0 / (sum + echo);
  return {own * (sum - echo) * inverse, decay * (sum + difference) * inverse};
}

Passage passageThrough(double resistance, Complex load) {
  if (resistance == 0) {
    return {load, 1};
  }
  if (std::isinf(resistance) || std::isinf(load.real())) {
    return {1 / resistance, 0};
  }
  const Complex transfer = 1.0 / (1.0 + resistance * load);
  return {load * transfer, transfer};
}

Complex surfaceAdmittance(const LayeredMedium& medium, Complex p, double lateralSquare) {
  Complex admittance = medium.backLoss;
  for (std::size_t index = medium.slabs.size(); index-- > 0;) {
    const Slab& slab = medium.slabs[index];
    admittance = passageThrough(slab.resistanceBelow, admittance).admittance;
    admittance = passageThrough(slab, admittance, p, lateralSquare).admittance;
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
  const ResponseContour contour(excitation, std::span(&time, 1), 1e-8);
  const std::vector<Complex> weights = contour.weightsAt(time);
  double rise = 0;
  for (std::size_t node = 0; node < weights.size(); ++node) {
    rise += (weights[node] / surfaceAdmittance(medium, contour.nodes()[node])).real();
  }
  return rise;
}

}  // namespace heatwake
