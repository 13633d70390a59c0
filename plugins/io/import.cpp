#include "heatwake/core/input/input_path.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/version.h"

namespace heatwake {
namespace {

void runImport(const StepContext& context) {
  const Job& job = context.job;
  auto opened = context.workspace.products.extract("opened");
  const SequencePtr sequence = opened ? std::get<SequencePtr>(opened.mapped())
                                      : openSequence(job.input, job.listedFiles, job.setup, context.registry);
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
  context.workspace.products.insert_or_assign("sequence", sequence);
}

Step importStep() {
  return {.name = "import",
          .summary = "Opens the recording, and applies the setup's frame rate, pixel size and count.",
          // From a caller who has it in hand already, with the setup applied.
          .inputs = {{"opened", ProductType::sequence, true}},
          .outputs = {{"sequence", ProductType::sequence}},
          .run = runImport};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  plugin = {.name = "import", .version = std::string(heatwake::version()), .steps = {heatwake::importStep()}};
}
