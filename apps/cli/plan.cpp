#include "commands.h"
#include "heatwake/core/planning/plan_request.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/save_text.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/planning/plan_json.h"
#include "heatwake/io/planning/plan_wording.h"
#include "heatwake/io/report/svg.h"
#include "terminal.h"

namespace heatwake::cli {

void requireSvgName(const std::optional<std::filesystem::path>& chart) {
  if (chart && lowerCase(chart->extension().string()) != ".svg") {
    throw InputError("--chart: {} would hold a drawing in SVG; end its name with .svg.", chart->string());
  }
}

void showPlan(const ShotOptions& shot, Entry options, const std::optional<std::filesystem::path>& chart,
              bool asJson) {
  requireSvgName(chart);
  std::vector<Entry> overrides;
  for (const Entry& entry : shot.overrides) {
    (entry.key == "segment." + entry.name() ? options.items : overrides).push_back(entry);
  }
  const Setup setup = readSetup(shot.setup, overrides);
  const auto show = [&](const auto& plan) {
    if (chart) {
      saveText(*chart, svgOf(layOut(detectionFigure(plan))));
    }
    printWarnings(setup.warnings);
    printWarnings(plan.warnings);
    fmt::print("{}", asJson ? planJson(plan) : planText(plan));
  };
  if (setup.excitation.kind == ExcitationKind::periodic) {
    return show(planPeriodic(periodicRequestFrom(setup, options)));
  }
  show([&] {
    ProgressLine line;
    return planShot(planRequestFrom(setup, options), line.progressOf("plan"));
  }());
}

}  // namespace heatwake::cli
