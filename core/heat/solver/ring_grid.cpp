#include <algorithm>
#include <cmath>

#include "heatwake/core/heat/solver/depth_cells.h"
#include "heatwake/core/heat/solver/graded_faces.h"
#include "heatwake/core/heat/solver/rings.h"

namespace heatwake {
namespace {

/// The size of a cell over its distance from what it must resolve.
constexpr double ringGrowth = 0.45;

/// Within `core` of a tip the faces lie at the squares of whole numbers. The temperature there goes with the
/// root of the distance, and so keeps an error of second order.
double sizeNearTip(double distance, double core) {
  const double away = std::abs(distance) + 1e-4 * core;
  return std::sqrt(away * (away + core));
}

/// The slab in which this depth lies.
const Slab& slabAt(const LayeredMedium& medium, double depth) {
  for (const Slab& slab : medium.slabs) {
    depth -= slab.thickness;
    if (depth <= 0) {
      return slab;
    }
  }
  return medium.slabs.back();
}

/// The lengths that the grids must resolve.
struct FlawScales {
  double stretch = 1;   ///< of lateral lengths over vertical ones, above the flaw
  double core = 0;      ///< vertical, of its tip
  double rootTime = 0;  ///< of diffusion to it
  double thickness = 0;
  double bottom = 0;  ///< of an insert; otherwise the flaw's depth
  double backRadius = 0;
};

FlawScales scalesOf(const LayeredMedium& medium, const RoundFlaw& flaw, double lastTime) {
  const BuriedFlaw& body = flaw.body;
  const Slab& host = slabAt(medium, body.depth * (1 - samePlace));
  FlawScales scales{.stretch = std::sqrt(host.lateralConductivity() / host.conductivity)};
  scales.core = 0.3 / std::hypot(1 / body.depth, 2 * scales.stretch / flaw.radius);
  scales.rootTime = std::sqrt(diffusionTime(medium, body.depth));
  scales.bottom = body.depth + (body.form == FlawForm::insert ? body.filling.thickness : 0);
  scales.thickness =
      solvedThickness(medium, std::isinf(scales.bottom) ? body.depth : scales.bottom, lastTime);
  const bool tapers = body.form == FlawForm::cavity && std::isfinite(medium.thickness());
  scales.backRadius = tapers ? flaw.radiusAtBack.value_or(flaw.radius) : flaw.radius;
  return scales;
}

std::vector<double> ringDepths(const LayeredMedium& medium, const RoundFlaw& flaw, const FlawScales& scales,
                               double growth, int parts) {
  const double depth = flaw.body.depth;
  const LayeredMedium flawed =
      flaw.body.form == FlawForm::insert ? withEndlessFlaw(medium, flaw.body) : medium;
  std::vector<double> marks = interfacesOf(medium);
  marks.insert(marks.end(), {depth, scales.bottom});
  const auto sizeAt = [&](double z) {
    double size = std::min(sizeNearTip(z - depth, scales.core), sizeNearTip(z - scales.bottom, scales.core));
    // Heat that reaches the flaw is only this far into a slower slab.
    const double slowest = std::min(slabAt(medium, z).diffusivity(), slabAt(flawed, z).diffusivity());
    double fromTop = z;
    for (const double mark : marks) {
      fromTop = mark < z ? std::min(fromTop, z - mark) : fromTop;
    }
    size = std::min(size, 0.3 * std::sqrt(slowest) * scales.rootTime + (z < depth ? 0.1 : 1) * fromTop);
    return growth * size;
  };
  return gradedFaces(scales.thickness, marks, sizeAt, parts);
}

}  // namespace

RingGrid ringGridFor(const LayeredMedium& medium, const RoundFlaw& flaw, double lastTime,
                     const RadialOptions& options, int parts) {
  const FlawScales scales = scalesOf(medium, flaw, lastTime);
  const double growth = ringGrowth / options.fineness;
  const double quickest = greatestLateralDiffusivity(medium);
  const auto [inner, outer] = std::minmax(flaw.radius, scales.backRadius);
  const double lateralDepth = flaw.body.depth * scales.stretch;
  const double rim = options.rim.value_or(outer + lateralDepth + 6 * std::sqrt(quickest * lastTime));
  const auto sizeAt = [&, inner = inner, outer = outer](double r) {
    const double fromEdge = std::abs(r - flaw.radius);
    double size =
        std::min(sizeNearTip(fromEdge, scales.core * scales.stretch), 0.6 * fromEdge + 0.2 * lateralDepth);
    size = std::min(size, 0.3 * (flaw.radius + lateralDepth) + std::max(r - flaw.radius, 0.0));
    size = std::min(size, 0.15 * flaw.radius + r);
    if (outer > inner) {
      size =
          std::min(size, 0.1 * (outer - inner) + 0.5 * lateralDepth + std::max({inner - r, r - outer, 0.0}));
    }
    return growth * size;
  };
  return {.radii = gradedFaces(rim, {flaw.radius}, sizeAt, parts),
          .depths = ringDepths(medium, flaw, scales, growth, parts),
          .planar = options.planar};
}

}  // namespace heatwake
