// Running recipes, and what they leave.

#include <algorithm>

#include "binding.h"
#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/io/merge/merge.h"
#include "heatwake/io/report/report_figures.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/result_json.h"
#include "heatwake/io/result/result_unit.h"
#include "heatwake/io/result/stored_result.h"
#include "heatwake/io/result/summary.h"

namespace heatwake::python {
namespace {

using namespace py::literals;

/// Each step's name and arguments.
using ListedSteps = std::vector<std::pair<std::string, Keys>>;

/// A recipe on one recording, as far as it has run.
struct Analysis {
  Job job;
  SequencePtr recording;  ///< null for a result that was stored
  Recipe recipe;
  std::vector<Entry> overrides;
  Plan done;
  bool hasStacks = false;
  Workspace workspace;
  std::optional<Ruling> ruling;
};

Analysis beginAnalysis(const Frames& frames, const std::optional<Path>& input,
                       const std::optional<Path>& setupFile, const Keys& keys,
                       const std::optional<Path>& recipe) {
  Analysis analysis{
      .job = {.input = input.value_or("<array>"), .setup = setupWith(setupFile, entriesOfKeys(keys))},
      .recording = frames.sequence,
      .recipe = {.name = "python"},
      .overrides = entriesOfKeys(keys, std::filesystem::current_path())};
  if (!input) {
    analysis.job.inputSha256 = [](const Progress&) { return ""; };
  }
  if (recipe) {
    analysis.recipe = recipeFor(*recipe, analysis.job.setup);
  }
  analysis.job.recipeName = analysis.recipe.name;
  return analysis;
}

bool isSameWork(const PlannedStep& one, const PlannedStep& other) {
  return one.step.name == other.step.name &&
         std::ranges::all_of(one.step.parameters, [&](const Parameter& parameter) {
           return spell(parameter, one.arguments.at(parameter.name)) ==
                  spell(parameter, other.arguments.at(parameter.name));
         });
}

bool isOutput(const PlannedStep& planned) { return planned.step.name == "output"; }

/// What the longer recipe would give. The work so far is kept if that recipe begins with it.
Analysis continued(Analysis analysis, const ListedSteps& steps, bool keepStacks,
                   const Attendance& attendance) {
  for (const auto& [name, arguments] : steps) {
    RecipeStep& step = analysis.recipe.steps.emplace_back(RecipeStep{.use = name, .origin = "Python"});
    for (Entry entry : entriesOfKeys(arguments, std::filesystem::current_path())) {
      if (entry.key == "enabled") {
        step.enabled = entry.flag();
      } else {
        entry.key = name + "." + entry.key;
        step.arguments.push_back(std::move(entry));
      }
    }
  }
  attendance.attend([&](RunOptions options) {
    Plan plan = planWith(withOutput(analysis.recipe), analysis.overrides, plugins());
    std::erase_if(plan, isOutput);
    const auto [rest, undone] = std::ranges::mismatch(plan, analysis.done, isSameWork);
    const bool goesOn = analysis.hasStacks && undone == analysis.done.end();
    options.keepStacks = keepStacks;
    analysis.workspace =
        runPlan({goesOn ? rest : plan.begin(), plan.end()}, analysis.job, plugins(), options,
                goesOn ? analysis.workspace : Workspace{.products = {{"opened", analysis.recording}}});
    analysis.done = std::move(plan);
  });
  analysis.hasStacks = keepStacks;
  analysis.ruling = rulingOf(analysis.workspace, analysis.job);
  return analysis;
}

py::list saveAnalysis(const Analysis& analysis, const Path& folder, const Keys& keys,
                      const Attendance& attendance) {
  std::vector<std::string> warnings;
  attendance.attend([&](const RunOptions& options) {
    std::vector<Entry> overrides = analysis.overrides;
    std::ranges::move(entriesOfKeys(keys), std::back_inserter(overrides));
    overrides.push_back(parseAssignment("output.enabled=true"));
    const Plan plan = planWith(withOutput(analysis.recipe), overrides, plugins());
    Job job = analysis.job;
    job.resultFolder = folder;
    warnings = runPlan({*std::find_if(plan.rbegin(), plan.rend(), isOutput)}, job, plugins(), options,
                       analysis.workspace)
                   .warnings;
  });
  return textsOf(std::span(warnings).subspan(analysis.workspace.warnings.size()));
}

Analysis loadAnalysis(const Path& folder) {
  const py::gil_scoped_release released;
  StoredResult stored = readResult(folder, plugins());
  return {.job = std::move(stored.job),
          .workspace = std::move(stored.workspace),
          .ruling = std::move(stored.ruling)};
}

void mergeAnalyses(const std::vector<Path>& results, const Path& folder,
                   const std::optional<std::string>& offsets, bool byOverlap, bool report,
                   const Attendance& attendance) {
  attendance.attend([&](const RunOptions& options) {
    mergeResults({results, folder, offsets ? offsetsFrom(*offsets) : Polygon(), byOverlap,
                  report ? std::optional(readReportStyle()) : std::nullopt},
                 plugins(), progressOf(options, "merge"));
  });
}

/// result.json and the maps, in its units.
py::tuple contentOf(const Analysis& analysis) {
  const auto maps = std::make_shared<const std::vector<ResultMap>>(resultMaps(analysis.workspace));
  py::dict arrays;
  for (const ResultMap& map : *maps) {
    const py::array values = viewOfMemory(py::dtype::of<float>(), {map.image.height, map.image.width},
                                          map.image.pixels.data(), maps);
    arrays[textOf(map.name)] = map.mask ? py::array(values.attr("astype")("bool")) : values;
  }
  return py::make_tuple(resultJson(analysis.workspace, analysis.job, *maps, {}), arrays);
}

py::dict stacksOf(const Analysis& analysis) {
  py::dict stacks;
  for (const auto& [name, product] : analysis.workspace.products) {
    if (const auto* held = std::get_if<std::shared_ptr<const Stack>>(&product)) {
      const Stack& stack = **held;
      stacks[textOf(name)] =
          py::make_tuple(viewOfMemory(py::dtype::of<float>(), {stack.count(), stack.height, stack.width},
                                      stack.pixels.data(), *held),
                         py::array(py::dtype::of<double>(), {stack.count(), 2}, stack.bins.data()),
                         resultUnit(stack.dimension).symbol);
    }
  }
  return stacks;
}

/// What a notebook shows, as plain text, and an SVG.
py::dict displayOf(const Analysis& analysis) {
  const StoredResult whole = unsavedResultOf(analysis.workspace, analysis.job);
  const auto figures = reportFigures(unrolled(whole).value_or(whole).workspace, analysis.job);
  const DefectTable table = defectTable(indicationsOnPart(analysis.workspace, analysis.job),
                                        pixelSizeOf(analysis.workspace, analysis.job), analysis.ruling);
  py::list headings;
  for (const DefectTable::Column& column : table.columns) {
    headings.append(
        textOf(column.unit.empty() ? column.heading : fmt::format("{} ({})", column.heading, column.unit)));
  }
  py::list rows;
  std::ranges::for_each(table.rows, [&](const auto& row) { rows.append(textsOf(row)); });
  std::vector<std::string> notes = {describeOutcome(analysis.workspace).sentences()};
  if (analysis.ruling) {
    notes.push_back(analysis.ruling->headline() + '.');
  }
  for (const auto* list : {&table.missing, &table.flags}) {
    for (const DefectTable::Note& note : *list) {
      notes.push_back(fmt::format("{}: {}", note.subject, note.text));
    }
  }
  return py::dict("figure"_a = textOf(figures.empty() ? "" : svgOf(layOut(figures.front()))),
                  "headings"_a = headings, "rows"_a = rows, "notes"_a = textsOf(notes),
                  "summary"_a = textOf(summaryText(analysis.workspace, analysis.job)));
}

}  // namespace

void bindAnalysis(py::module_& module) {
  static_assert(sizeof(Bin) == 2 * sizeof(double));
  py::class_<Analysis>(module, "Analysis")
      .def(py::init(&beginAnalysis))
      .def("continued", continued)
      .def("save", saveAnalysis)
      .def("content", contentOf)
      .def("stacks", stacksOf)
      .def("display", displayOf);
  module.def("load", loadAnalysis);
  module.def("merge", mergeAnalyses);
}

}  // namespace heatwake::python
