#include "heatwake/filters/characterise/inversion/invert.h"
#include "heatwake/filters/characterise/inversion/vavilov_loss.h"
#include "heatwake/filters/detect/segment.h"
#include "heatwake/filters/judge/coverage.h"
#include "heatwake/filters/support/stacks.h"
#include "shared_parameters.h"
#include "shot_products.h"

namespace heatwake {
namespace {

void invert(const Context& context) {
  const Shot shot = shotIn(context);
  const double smoothing = context.argument<double>("smoothing");
  Indications indications = context.input(product::indications);
  DepthMaps maps = blankDepthMaps(shot.contrast.width, shot.contrast.height);
  if (const auto missing = missingForResponse(context); !missing.empty()) {
    const std::string reason = fmt::format("Depth needs {}.", missing);
    context.warn(reason);
    std::ranges::for_each(indications, [&](Indication& indication) { indication.reasons["depth"] = reason; });
  } else {
    maps = invertIndications(indications, shot, smoothing, context.progress);
    if (context.argument<bool>("everywhere")) {
      maps = invertEverywhere(shot, smoothing, context.progress);
    }
  }
  for (Indication& indication : indications) {
    indication.reasons["resistance"] = "The early contrast does not determine it.";
  }
  outputDepths(context, std::move(indications), std::move(maps));
}

BuiltInStep invertStep() {
  return {.name = "invert",
          .summary =
              "Fits the early contrast with the layered model: a depth for each indication and each of its "
              "pixels.",
          .inputs = shotAnd({product::indications}),
          .outputs = depthPorts(),
          .parameters = {smoothingParameter(),
                         flagParameter("everywhere",
                                       "Map every pixel whose fit is significant, outside the outlines too.",
                                       false)},
          .run = invert};
}

void mapMaterialLoss(const Context& context) {
  const Stack& contrast = context.input(product::relativeContrast);
  Indications indications = context.input(product::indications);
  addMaterialLoss(indications, contrast, context.job.setup.specimen);
  context.warn(
      "Vavilov's ratio ignores lateral heat flow, so it understates a loss that is not much wider than the "
      "plate is thick.");
  context.output(product::indications, std::move(indications));
  context.output("material_loss", Map{materialLoss(contrast, context.input(product::soundPart).area.mask,
                                                   context.argument<double>("smoothing"), context.progress),
                                      Dimension::none, "Share of the thickness lost, by Vavilov's ratio"});
}

BuiltInStep materialLossStep() {
  return {
      .name = "material-loss",
      .summary =
          "Maps the share of a plate's thickness that is lost, by Vavilov's ratio, without material data.",
      .inputs = {product::relativeContrast, product::soundPart, product::indications},
      .outputs = {product::indications, {"material_loss", ProductType::map}},
      .parameters = {smoothingParameter()},
      .run = mapMaterialLoss};
}

void stateCoverage(const Context& context) {
  const Shot shot = shotIn(context);
  const Indications none;
  const Indications* indications = context.find(product::indications);
  Search search{context.input(product::timing), indications == nullptr ? none : *indications};
  if (const Sensitivity* used = context.find(product::sensitivity)) {
    search.sensitivity = *used;
  }
  if (const LocalScatter* scatter = context.find(product::localScatter)) {
    search.scatter = scatter->factors;
  }
  const Mask* region = context.find(product::region);
  Mask& wanted = search.wanted =
      region == nullptr ? Mask(shot.contrast.width, shot.contrast.height, 1) : *region;
  // The bench need not be judged.
  if (const Mask* background = context.find(product::background)) {
    std::ranges::transform(wanted.pixels, background->pixels, wanted.pixels.begin(), std::greater());
  }
  ShotCoverage found = coverageOf(shot, search, context.progress);
  addLostEnd(found.coverage, context.input(product::sequence).info());
  context.output(product::coverage, std::move(found.coverage));
  context.output(product::wall, found.wall);
  if (found.depthReached) {
    context.output("depth_reached", *std::move(found.depthReached));
  }
  if (found.smallestFlaw) {
    context.output("detectability", std::move(found.smallestFlaw->graph));
    context.output("smallest_flaw", std::move(found.smallestFlaw->map));
  }
}

BuiltInStep coverageStep() {
  using namespace product;
  return {
      .name = "coverage",
      .summary = "States where, how deep and from what size a flaw would have shown, and checks the wall.",
      .inputs = shotAnd({region.optional(), background.optional(), sensitivity.optional(),
                         localScatter.optional(), indications.optional()}),
      .outputs = {coverage,
                  wall,
                  {"detectability", ProductType::graph, true},
                  {"depth_reached", ProductType::map, true},
                  {"smallest_flaw", ProductType::map, true}},
      .run = stateCoverage};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("inversion", {invertStep(), materialLossStep(), coverageStep()});
}
