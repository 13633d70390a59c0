#pragma once

#include <algorithm>

#include "contrast_inputs.h"
#include "heatwake/core/heat/layered.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/support/words.h"
#include "heatwake/filters/characterisation/known_shot.h"
#include "heatwake/filters/inversion/contrast_inversion.h"
#include "heatwake/filters/timing/faulty_frames.h"
#include "heatwake/filters/timing/masked_frames.h"

namespace heatwake {

inline Port specimenPort() { return {"specimen", ProductType::specimen, true}; }

/// As a step has measured it, or else as the setup states it.
inline const Specimen& specimenIn(const StepContext& context) {
  const auto* measured = context.workspace.find<Specimen>("specimen");
  return measured == nullptr ? context.job.setup.specimen : *measured;
}

/// What the user must still supply before times can be turned into depths; empty if nothing.
inline std::string missingForDepth(const Specimen& specimen, const Timing& timing) {
  std::vector<std::string> missing;
  if (timing.clock != Dimension::time) {
    missing.emplace_back("the frame rate (--frame-rate)");
  }
  if (specimen.layers.empty() ||
      !std::ranges::all_of(specimen.layers, [](const Layer& layer) { return layer.material.has_value(); })) {
    missing.emplace_back("the material (--material, with --thickness)");
  } else if (!mediumOf(specimen)) {
    missing.emplace_back(
        "the thickness of each layer above the last (an \"unknown\" one is mapped, but gives no depths)");
  }
  if (timing.startSource == StartSource::assumed) {
    missing.emplace_back("the time of the flash (excitation.start), which these frames do not reveal");
  }
  if (!timing.roles.empty() && coldFramesAreClipped(timing)) {
    missing.emplace_back("cold frames that are not clipped (export with a range that begins lower)");
  }
  return listed(missing, "and");
}

/// Without its medium.
inline KnownShot knownShotOf(const StepContext& context, const Specimen& specimen, const Timing& timing) {
  const Setup& setup = context.job.setup;
  const auto pixelSize = context.input<Sequence>("sequence").info().pixelSize;
  return {.excitation = setup.excitation,
          .pixelSize = pixelSize,
          .blur = setup.camera.blur,
          .startSigma = timing.startSigma,
          .coldKnown = hasColdFrames(timing),
          .conductivityKnown = !specimen.layers.empty() && specimen.layers.front().material &&
                               !specimen.layers.front().material->diffusivityOnly,
          .tolerances = tolerancesOf(setup, pixelSize)};
}

inline std::vector<Port> depthPorts() {
  return {{"indications", ProductType::indications},
          {"depth", ProductType::map},
          {"depth_sigma", ProductType::map},
          {"misfit", ProductType::map}};
}

inline void outputDepths(const StepContext& context, Indications indications, DepthMaps maps) {
  context.output("indications", std::move(indications));
  context.output("depth", Map{std::move(maps.depth), Dimension::length, "Depth"});
  context.output("depth_sigma",
                 Map{std::move(maps.sigma), Dimension::length, "Standard deviation of the depth"});
  context.output("misfit",
                 Map{std::move(maps.misfit), Dimension::none, "Misfit of the depth's model, over the noise"});
}

}  // namespace heatwake
