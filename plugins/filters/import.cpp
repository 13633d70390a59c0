#include "heatwake/core/geometry/placement.h"
#include "heatwake/core/input/described_sequence.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/pipeline/built_in.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/setup/standard.h"
#include "heatwake/filters/correct/geometry/place_view.h"

namespace heatwake {
namespace {

/// From a caller who has the recording in hand already, with the setup applied.
constexpr ProductKey<Sequence> openedSequence{"opened"};

constexpr ProductKey<Placement> placement{"placement"};

/// The recording then has the size of a typical pixel, and each flaw takes its own from the placement.
SequencePtr placedOnPart(const SequencePtr& sequence, const StatedGeometry& geometry,
                         const Context& context) {
  SequenceInfo info = sequence->info();
  if (info.points) {
    throw InputError(
        "Curves and scans have no picture to place; take the landmarks and the shape out of the setup.");
  }
  PlacedView view = placeView(geometry, info.width, info.height, context.log());
  const auto given = [&](const char* axis, Image places) -> Placement::MapPtr {
    if (places.size() == 0) {
      return nullptr;
    }
    auto map = std::make_shared<const Map>(
        Map{std::move(places), Dimension::length, fmt::format("{} on the part", axis)});
    context.replace(fmt::format("part_{}", axis), map);
    return map;
  };
  const Placement placed(given("x", std::move(view.x)), given("y", std::move(view.y)),
                         given("z", std::move(view.z)), geometry.shape.radius);
  context.output(placement, placed);
  context.output("scale_sigma",
                 Map{std::move(view.scaleSigma), Dimension::none, "Relative uncertainty of the scale"});
  info.pixelSize = placed.typicalSize();
  if (const auto stated = context.job.setup.camera.pixelSize) {
    context.warn(
        fmt::format("The landmarks give a typical pixel of {:.3g} mm, so the stated {:.3g} mm is not used.",
                    1e3 * *info.pixelSize, 1e3 * *stated));
  }
  return describedSequence(sequence, std::move(info));
}

void runImport(const Context& context) {
  const Job& job = context.job;
  const SequencePtr opened = context.shared(openedSequence);
  context.replace(openedSequence.name, std::nullopt);
  const SequencePtr sequence =
      opened ? opened : openSequence(job.input, job.listedFiles, job.setup, context.registry);
  const SequenceInfo& info = sequence->info();
  for (const std::string& warning : info.warnings) {
    context.warn(warning);
  }
  context.findings.set("file", inputName(job.input))
      .set("format", info.format)
      .set("width", static_cast<double>(info.width))
      .set("height", static_cast<double>(info.height))
      .set("frames", static_cast<double>(info.frames))
      .set("unit", info.dimension == Dimension::temperature ? "K" : "counts");
  if (!info.files.empty()) {
    context.findings.set("first_file", info.files.front().filename().string())
        .set("last_file", info.files.back().filename().string());
  }
  if (const auto ignored = info.details.find("ignored files"); ignored != info.details.end()) {
    context.findings.set("ignored_files", ignored->second);
  }
  if (const auto standard = job.setup.given.find("standard.file"); standard != job.setup.given.end()) {
    const CheckCitation citation = citeLatestCheck(standard->second);
    context.findings.set("standard", citation.sentence);
    if (!citation.isValid) {
      context.warn(citation.sentence);
    }
  }
  const StatedGeometry geometry = geometryOf(job.setup);
  const bool isPlaced = !geometry.landmarks.empty() || geometry.shape.kind != ShapeKind::flat;
  context.output(ProductKey<Sequence>{"sequence"},
                 isPlaced ? placedOnPart(sequence, geometry, context) : sequence);
}

BuiltInStep importStep() {
  return {.name = "import",
          .summary =
              "Opens the recording, and applies the setup's frame rate, pixel size or landmarks, and count.",
          .inputs = {openedSequence.optional()},
          .outputs = {{"sequence", ProductType::sequence},
                      placement.optional(),
                      {"part_*", ProductType::map, true},
                      {"scale_sigma", ProductType::map, true}},
          .run = runImport};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) { plugin = heatwake::builtInPlugin("import", {heatwake::importStep()}); }
