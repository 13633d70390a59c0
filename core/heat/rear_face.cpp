#include "heatwake/core/heat/rear_face.h"

#include "heatwake/core/heat/laplace.h"

namespace heatwake {

double rearRise(const RearFace& slab, const Excitation& excitation, double time) {
  // The slab's quadrupole between two surface losses, with falling exponentials so that nothing overflows.
  const auto impulse = [&](std::complex<double> p) {
    const std::complex<double> q = std::sqrt(p * slab.diffusionTime);
    const std::complex<double> passed = std::exp(-q);
    const std::complex<double> echo = passed * passed;
    return 2 * slab.diffusionTime * passed /
           ((q + slab.biot * slab.biot / q) * (1.0 - echo) + 2 * slab.biot * (1.0 + echo));
  };
  const auto step = [&](double age) {
    return age > 0 ? invertLaplace([&](std::complex<double> p) { return impulse(p) / p; }, age) : 0;
  };
  const double duration = excitation.duration.value_or(0);
  if (excitation.kind == ExcitationKind::step) {
    return step(time) / slab.diffusionTime;
  }
  if (time > 100 * duration) {
    return invertLaplace(impulse, time - duration / 2);
  }
  return time > 0 ? (step(time) - step(time - duration)) / duration : 0;
}

}  // namespace heatwake
