#pragma once

#include "heatwake/core/geometry/placement.h"
#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/core/setup/zones.h"
#include "products.h"

namespace heatwake {

inline Parameter smoothingParameter() {
  return numberParameter("smoothing",
                         "The standard deviation of the Gaussian that smooths each frame for the maps.",
                         Dimension::pixels, 0, 20, 1.0);
}

inline std::vector<Parameter> sensitivityParametersAnd(std::vector<Parameter> others) {
  others.insert(
      others.begin(),
      {numberParameter("false_calls",
                       "Sensitivity: how many indications noise alone may raise in a shot, on average.",
                       Dimension::none, fewestFalseCalls, mostFalseCalls, Sensitivity{}.falseCalls),
       numberParameter("least_contrast",
                       "The relative contrast below which nothing is called, however quiet the camera.",
                       Dimension::none, 0, mostLeastContrast, Sensitivity{}.leastContrast)});
  return others;
}

inline Sensitivity sensitivityIn(const Context& context) {
  return {context.argument<double>("false_calls"), context.argument<double>("least_contrast")};
}

inline std::vector<Parameter> areaParameters() {
  return {{"region", "Where to look; without it, everywhere.", ParameterType::regions},
          {"exclude", "Where not to look: fasteners, labels, clamps.", ParameterType::regions}};
}

inline Mask wantedArea(const Context& context, int width, int height) {
  const auto region = context.optionalArgument<std::vector<Polygon>>("region");
  Mask wanted = region ? rasterise(*region, width, height) : Mask(width, height, 1);
  auto excluded = context.optionalArgument<std::vector<Polygon>>("exclude").value_or(std::vector<Polygon>());
  for (const StatedZone& zone : zonesOf(context.job.setup)) {
    excluded.insert(excluded.end(), zone.regions.begin(),
                    zone.excluded ? zone.regions.end() : zone.regions.begin());
  }
  std::ranges::transform(wanted.pixels, rasterise(excluded, width, height).pixels, wanted.pixels.begin(),
                         std::greater());
  if (const Placement* placement = context.find(product::placement)) {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        wanted(x, y) = placement->isPlaced(x, y) ? wanted(x, y) : 0;
      }
    }
  }
  return wanted;
}

}  // namespace heatwake
