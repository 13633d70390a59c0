#pragma once

#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/characterise/inversion/rajic_inversion.h"
#include "products.h"

namespace heatwake {

/// The ports that shotIn() reads, then the others.
inline std::vector<Port> shotAnd(std::vector<Port> others) {
  using namespace product;
  others.insert(others.begin(), {contrast, reference, soundPart, heating.optional(), sequence, timing,
                                 placement.optional(), scaleSigma.optional()});
  return others;
}

inline ShotScale scaleIn(const Context& context) {
  const Sequence* sequence = context.find(product::sequence);
  const Map* sigmas = context.find(product::scaleSigma);
  return {sequence == nullptr ? std::nullopt : sequence->info().pixelSize, context.find(product::placement),
          sigmas == nullptr ? nullptr : &sigmas->image};
}

inline Shot shotIn(const Context& context) {
  const Map* heating = context.find(product::heating);
  const Timing* timing = context.find(product::timing);
  return withConditions(
      {context.input(product::contrast), context.input(product::reference), context.input(product::soundPart),
       heating == nullptr ? evenHeating : heating->image},
      context.job.setup, scaleIn(context), timing == nullptr ? Timing() : *timing);
}

/// As a step has measured it, or else as the setup states it.
inline const Specimen& specimenIn(const Context& context) {
  const Specimen* measured = context.find(product::specimen);
  return measured == nullptr ? context.job.setup.specimen : *measured;
}

/// Why the sound part has no response, and so no flaw a depth; empty if it has one.
inline std::string missingForResponse(const Context& context) {
  return context.input(product::soundPart).response
             ? ""
             : missingForDepth(context.job.setup.specimen, context.input(product::timing));
}

inline std::vector<Port> depthPorts() {
  return {product::indications, product::depth, product::depthSigma, product::misfit};
}

inline void outputDepths(const Context& context, Indications indications, DepthMaps maps) {
  context.output(product::indications, std::move(indications));
  context.output(product::depth, Map{std::move(maps.depth), Dimension::length, "Depth"});
  context.output(product::depthSigma,
                 Map{std::move(maps.sigma), Dimension::length, "Standard deviation of the depth"});
  context.output(product::misfit,
                 Map{std::move(maps.misfit), Dimension::none, "Misfit of the depth's model, over the noise"});
}

}  // namespace heatwake
