#include "binding.h"
#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/support/save_text.h"
#include "heatwake/io/output/report_files.h"
#include "heatwake/io/qualify/check_report.h"
#include "heatwake/io/qualify/pod_trial.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/svg.h"

namespace heatwake::python {
namespace {

Entry tableOfKeys(const Keys& keys) { return {.kind = Entry::Kind::table, .items = entriesOfKeys(keys)}; }

template <class Study>
std::string jsonAndChart(const Study& study, const std::optional<Path>& chart) {
  if (chart) {
    saveText(*chart, svgOf(layOut(study.chart())));
  }
  return study.json();
}

std::vector<std::string> compareFolders(const Path& earlier, const Path& later,
                                        const std::vector<std::array<double, 2>>& landmarks,
                                        const Path& folder) {
  const py::gil_scoped_release released;
  const StoredResult before = readResult(earlier, plugins());
  const StoredResult now = readResult(later, plugins());
  Polygon places(landmarks.size());
  std::ranges::transform(landmarks, places.begin(), [](const auto& pair) { return Point{pair[0], pair[1]}; });
  return publishComparison(before, now, compareResults(before, now, places), styleOfResult(later), folder);
}

std::vector<std::string> checkFolder(const Path& standard, const Path& result, const Path& folder) {
  const py::gil_scoped_release released;
  return publishCheck(readStandard(standard), readResult(result, plugins()), styleOfResult(result), folder)
      .warnings;
}

std::string trialOfShot(const Path& shot, const std::optional<Path>& setup, const Keys& keys,
                        const Path& recipe, const Keys& options, const std::optional<Path>& chart,
                        const Attendance& attendance) {
  std::string json;
  attendance.attend([&](const RunOptions& run) {
    const Job job{.input = shot, .setup = setupWith(setup, entriesOfKeys(keys))};
    const Plan plan = planWith(recipeFor(recipe, job.setup), entriesOfKeys(keys), plugins());
    json = jsonAndChart(runPodTrial(job, plan, tableOfKeys(options), plugins(), progressOf(run, "trial")),
                        chart);
  });
  return json;
}

}  // namespace

void bindQualifying(py::module_& module) {
  module.def("compare", compareFolders);
  module.def("check", checkFolder);
  module.def("trial", trialOfShot);
  module.def("pod", [](const Path& table, const Keys& options, const std::optional<Path>& chart) {
    return jsonAndChart(studyOfTable(table, tableOfKeys(options)), chart);
  });
}

}  // namespace heatwake::python
