// The commands that qualify a procedure.

#include "analyse.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/core/support/save_text.h"
#include "heatwake/core/support/words.h"
#include "heatwake/core/text/safe_text.h"
#include "heatwake/io/qualify/check_report.h"
#include "heatwake/io/qualify/pod_trial.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/result/result_folder.h"
#include "shot.h"
#include "terminal.h"

namespace heatwake::cli {
namespace {

template <class Study>
void showStudy(const std::function<Study()>& make, const std::optional<std::filesystem::path>& chart,
               bool asJson) {
  requireSvgName(chart);
  const Study study = make();
  if (chart) {
    saveText(*chart, svgOf(layOut(study.chart())));
  }
  fmt::print("{}", asJson ? study.json() : heatwake::printable(study.text()));
}

}  // namespace

void checkStandard(const std::filesystem::path& standard, const AnalysisOptions& options) {
  const Standard panel = readStandard(standard);
  const Registry registry = loadRegistry();
  const auto limit = limitThreads(options.threads);
  const Job job = jobFor(options);
  const std::string name = defaultResultFolder(job.input);
  const std::filesystem::path folder = options.out.value_or(name.substr(0, name.rfind('-')) + "-check");
  checkResultFolder(folder, "check");
  ReportStyle style = readReportStyle(options.report.templateFile);
  std::ranges::for_each(options.report.changes, [&](const Entry& change) { style.set(change); });
  Plan plan = planWith(recipeFor(options.recipe, job.setup), options.shot.overrides, registry);
  std::erase_if(plan, [](const PlannedStep& planned) { return planned.step.name == "output"; });
  ProgressLine line;
  const Workspace workspace =
      runPlan(plan, job, registry,
              {.onProgress = [&](std::string_view step, double done) { return line.update(step, done); }});
  line.clear();
  printWarnings(workspace.warnings);
  const PublishedCheck published = publishCheck(panel, unsavedResultOf(workspace, job, true), style, folder);
  printWarnings(published.warnings);
  fmt::print("{}\n", heatwake::printable(published.summary));
  printReports(folder, "check");
  std::fflush(stdout);
  if (!published.outcome.check.passed) {
    throw std::runtime_error("The system failed its check.");
  }
}

void showPod(const std::filesystem::path& table, const Entry& own,
             const std::optional<std::filesystem::path>& chart, bool asJson) {
  showStudy<PodStudy>([&] { return studyOfTable(table, own); }, chart, asJson);
}

void showTrial(const AnalysisOptions& options, const Entry& own,
               const std::optional<std::filesystem::path>& chart, bool asJson) {
  showStudy<PodTrial>(
      [&] {
        const Registry registry = loadRegistry();
        const auto limit = limitThreads(options.threads);
        const Job job = jobFor(options);
        ProgressLine line;
        return runPodTrial(job,
                           planWith(recipeFor(options.recipe, job.setup), options.shot.overrides, registry),
                           own, registry, line.progressOf("trial"));
      },
      chart, asJson);
}

}  // namespace heatwake::cli
