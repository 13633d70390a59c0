#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/version.h"
#include "heatwake/io/report/html_report.h"
#include "heatwake/io/result/write_result.h"

namespace heatwake {
namespace {

void runOutput(const StepContext& context) {
  Documents documents;
  if (context.argument<bool>("report")) {
    documents["report.html"] = htmlReport(context.workspace, context.job);
  }
  for (std::string& warning :
       writeResult(context.workspace, context.job, std::move(documents), context.progress)) {
    context.warn(std::move(warning));
  }
}

Step outputStep() {
  return {
      .name = "output",
      .summary =
          "Writes the result folder: result.json, defects.csv, every map, mask and graph, and the report.",
      .inputs = {{"sequence", ProductType::sequence, true},
                 {"indications", ProductType::indications, true},
                 {"coverage", ProductType::coverage, true}},
      .parameters = {{.name = "report",
                      .summary = "Also write report.html.",
                      .type = ParameterType::flag,
                      .fallback = true}},
      .run = runOutput};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  plugin = {.name = "output", .version = std::string(heatwake::version()), .steps = {heatwake::outputStep()}};
}
