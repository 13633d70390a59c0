#pragma once

#include <algorithm>

#include "heatwake/core/pipeline/step.h"
#include "heatwake/core/planning/detection_rule.h"

namespace heatwake {

inline Parameter smoothingParameter() {
  return {.name = "smoothing",
          .summary = "The standard deviation of the Gaussian that smooths each frame for the maps.",
          .fallback = 1.0,
          .dimension = Dimension::pixels,
          .least = 0,
          .most = 20};
}

inline std::vector<Parameter> sensitivityParameters() {
  return {{.name = "false_calls",
           .summary = "Sensitivity: how many indications noise alone may raise in a shot, on average.",
           .fallback = Sensitivity{}.falseCalls,
           .least = fewestFalseCalls,
           .most = mostFalseCalls},
          {.name = "least_contrast",
           .summary = "The relative contrast below which nothing is called, however quiet the camera.",
           .fallback = Sensitivity{}.leastContrast,
           .least = 0,
           .most = mostLeastContrast}};
}

inline Sensitivity sensitivityIn(const StepContext& context) {
  return {context.argument<double>("false_calls"), context.argument<double>("least_contrast")};
}

inline std::vector<Parameter> areaParameters() {
  return {
      {.name = "region", .summary = "Where to look; without it, everywhere.", .type = ParameterType::regions},
      {.name = "exclude",
       .summary = "Where not to look: fasteners, labels, clamps.",
       .type = ParameterType::regions}};
}

inline Mask wantedArea(const StepContext& context, int width, int height) {
  const auto maskOf = [&](const std::string& name) -> std::optional<Mask> {
    const auto polygons = context.optionalArgument<std::vector<Polygon>>(name);
    return polygons ? std::optional(rasterise(*polygons, width, height)) : std::nullopt;
  };
  Mask wanted = maskOf("region").value_or(Mask(width, height, 1));
  if (const auto excluded = maskOf("exclude")) {
    std::ranges::transform(wanted.pixels, excluded->pixels, wanted.pixels.begin(), std::greater());
  }
  return wanted;
}

}  // namespace heatwake
