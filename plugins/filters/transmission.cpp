// The step for a lamp behind the part.

#include "heatwake/filters/methods/transmission/transmission.h"

#include "heatwake/core/data/wall_evidence.h"
#include "shared_parameters.h"

namespace heatwake {
namespace {

void runTransmission(const Context& context) {
  const Sequence& sequence = context.input(product::sequence);
  const Mask region = wantedArea(context, sequence.info().width, sequence.info().height);
  Transmission found = measureTransmission(sequence, context.job.setup, region, context.progress);
  std::ranges::for_each(found.warnings, context.log().warn);
  context.output("rear_face", std::move(found.graph));
  for (auto& [name, map] : found.maps) {
    context.output(name, std::move(map));
  }
  if (found.shadows) {
    context.output(product::region, region);
    context.output("inspected", std::move(found.shadows->inspected));
    context.output(product::indications, std::move(found.shadows->indications));
    context.output(product::coverage, std::move(found.coverage));
    // No shadow says how small a flaw would have shown, so nothing here may clear a part.
    context.output(product::wall, {});
  }
}

BuiltInStep transmissionStep() {
  BuiltInStep step{.name = "transmission",
                   .summary =
                       "With the lamp behind the part: maps its diffusivity or thickness, and finds flaws by "
                       "their shadows.",
                   .inputs = {product::sequence, product::placement.optional()},
                   .outputs = {{"rear_face", ProductType::graph},
                               {"inspected", ProductType::mask, true},
                               product::region.optional(),
                               product::indications.optional(),
                               product::coverage.optional(),
                               product::wall.optional()},
                   .parameters = areaParameters(),
                   .run = runTransmission};
  for (const char* map :
       {"half_rise_time", "shadow", "diffusivity", "diffusivity_sigma", "thickness", "thickness_sigma"}) {
    step.outputs.push_back({map, ProductType::map, true});
  }
  return step;
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) { plugin = heatwake::builtInPlugin("transmission", {heatwake::transmissionStep()}); }
