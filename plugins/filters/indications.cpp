#include "heatwake/filters/detect/segment.h"
#include "heatwake/filters/size/size.h"
#include "shared_parameters.h"
#include "shot_products.h"

namespace heatwake {
namespace {

void findIndications(const Context& context) {
  const Shot shot = shotIn(context);
  const bool byCourse = context.argument<std::string>("method") == "course";
  Sensitivity sensitivity = sensitivityIn(context);
  if (const auto depth = context.optionalArgument<double>("depth_of_interest")) {
    if (byCourse && shot.part.response && shot.part.response->explains) {
      sensitivity.deepest = *depth;
    } else {
      context.warn(
          "All depths were searched, since a depth of interest needs the method course and a part that cools "
          "as its setup says.");
    }
  }
  Segmentation found = (byCourse ? segmentByCourse : segmentByHistogram)(shot, sensitivity, context.progress);
  if (found.limitedByRounding) {
    context.warn(
        "The recording's levels are coarser than its noise, so flaws fainter than about one level "
        "may be missed, and sizes and depths are less sure; export it with more bits or a narrower range.");
  }
  context.findings.set("threshold", found.threshold)
      .set("false_calls", sensitivity.falseCalls)
      .set("least_contrast", sensitivity.leastContrast);
  context.output(product::sensitivity, sensitivity);
  context.output(product::localScatter, std::move(found.scatter));
  context.output(product::indications, std::move(found.indications));
  context.output("significance", Map{std::move(found.significance), Dimension::none,
                                     "Standard deviations from the sound pixels"});
}

BuiltInStep segmentStep() {
  using namespace product;
  return {.name = "segment",
          .summary = "Finds the regions that the sound part's clutter does not explain.",
          .inputs = {contrast, reference, soundPart, heating.optional(), sequence.optional(),
                     timing.optional(), placement.optional(), scaleSigma.optional()},
          .outputs = {indications, {"significance", ProductType::map}, sensitivity, localScatter},
          .parameters = sensitivityParametersAnd(
              {choiceParameter(
                   "method",
                   "Match each patch's course in time, or hold each picture against its Gaussian histogram.",
                   {"course", "histogram"}),
               numberParameter(
                   "depth_of_interest",
                   "Seek flaws only down to this depth. The result says that the rest was not searched.",
                   Dimension::length, 1e-7, 1)}),
          .run = findIndications};
}

void sizeAll(const Context& context) {
  const Shot shot = shotIn(context);
  if (!shot.pixelSize) {
    context.warn(
        "Sizes are in pixels; for millimetres, give --pixel-size (the width of one pixel on the part).");
  }
  Indications sized = sizeIndications(context.input(product::indications), shot, context.progress);
  if (const Map* thickness = context.find(product::thickness)) {
    flagChangesOfThickness(sized, thickness->image);
  }
  context.output(product::indications, std::move(sized));
}

BuiltInStep sizeStep() {
  return {.name = "size",
          .summary = "Follows each indication's width back to the start of heating, and draws its outline.",
          .inputs = shotAnd({product::indications, {"thickness*", ProductType::map, true}}),
          .outputs = {product::indications},
          .run = sizeAll};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("indications", {segmentStep(), sizeStep()});
}
