// The commands that take a result folder: report, repeat and compare.

#include <algorithm>
#include <utility>

#include "analyse.h"
#include "commands.h"
#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/setup/regions.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/merge/merge.h"
#include "heatwake/io/output/report_files.h"
#include "heatwake/io/report/comparison_report.h"
#include "heatwake/io/result/digest.h"
#include "heatwake/io/result/result_files.h"
#include "heatwake/io/result/summary.h"
#include "shot.h"
#include "terminal.h"

namespace heatwake::cli {
namespace {

namespace fs = std::filesystem;

/// The absolute path of a result folder, which may also be given as "result/" or "result/result.json".
fs::path folderOf(const fs::path& given) {
  const fs::path whole = absolute(given).lexically_normal();
  return !whole.has_filename() || whole.filename() == resultFileName ? whole.parent_path() : whole;
}

fs::path besideWith(const fs::path& folder, std::string_view ending) {
  return fs::proximate(folder.string().append(ending));
}

ReportStyle styleFor(const fs::path& folder, const ReportOptions& options) {
  ReportStyle style = styleOfResult(folder);
  if (options.templateFile) {
    const ReportStyle kept = std::exchange(style, readReportStyle(options.templateFile));
    style.views.insert(style.views.begin(), kept.views.begin(), kept.views.end());
    if (kept.photograph.size() > 0) {
      style.photograph = kept.photograph;
    }
  }
  std::ranges::for_each(options.changes, [&](const Entry& change) { style.set(change); });
  if (!options.views.empty()) {
    style.views.clear();
  }
  std::ranges::for_each(options.views, [&](const std::string& view) { style.addViews(view); });
  return style;
}

void requireSameRecording(const StoredResult& stored, Job& job, const Registry& registry) {
  const std::string digest = textIn(stored.input, "sha256");
  if (digest.empty()) {
    printWarning(
        "This result has no checksum of its recording, so only the numbers can tell that it is the same.");
    return;
  }
  const std::vector<fs::path> files = openSequence(job.input, job.setup, registry)->info().files;
  // Where headers and data lie in separate files, a stored digest may cover only the headers.
  std::vector<fs::path> headers = files;
  std::erase_if(headers, [&](const fs::path& file) { return file.extension() != files.front().extension(); });
  if (sha256Of(files.empty() ? std::vector{job.input} : files) != digest && sha256Of(headers) != digest) {
    throw InputError(
        "{} is not the recording of this result: its SHA-256 differs. Name the right one after the result "
        "folder.",
        job.input.string());
  }
  job.inputSha256 = [digest](const Progress&) { return std::string(digest); };
}

Recipe recipeOf(const StoredResult& stored) {
  Recipe recipe{.name = stored.job.recipeName};
  for (const StepRun& run : stored.workspace.history) {
    RecipeStep& step = recipe.steps.emplace_back(RecipeStep{.use = run.step, .origin = resultFileName});
    for (const auto& [name, value] : run.arguments) {
      step.arguments.push_back(
          {.key = fmt::format("{}.{}", run.step, name), .spelling = value, .origin = resultFileName});
    }
  }
  return recipe;
}

Polygon landmarksFrom(const std::optional<std::string>& text) {
  Polygon landmarks;
  for (const Entry& point :
       text ? parseAssignment("landmarks=" + *text, "--landmarks").values() : std::vector<Entry>()) {
    landmarks.push_back(pointFrom(point, 1e5));
  }
  return landmarks;
}

}  // namespace

void remakeReport(const fs::path& folder, const ReportOptions& options) {
  const fs::path place = folderOf(folder);
  const StoredResult result = readResult(place, loadRegistry());
  ProgressLine line;
  const auto warnings = rewriteReport(place, result, styleFor(place, options), line.progressOf("report"));
  line.clear();
  printWarnings(warnings);
  printReports(place, "report");
}

void repeatAnalysis(const fs::path& folder, AnalysisOptions options) {
  const fs::path place = folderOf(folder);
  const Registry registry = loadRegistry();
  const StoredResult stored = readResult(place, registry);
  if (options.shot.input.empty()) {
    const auto found = recordingOf(stored, place);
    if (!found) {
      throw InputError("{} does not lie beside {}; name the recording after the result folder.",
                       stored.job.input.string(), folder.string());
    }
    options.shot.input = *found;
  }
  for (const auto& [key, value] : stored.job.setup.given) {
    options.shot.overrides.push_back({.key = key,
                                      .spelling = value,
                                      .origin = resultFileName,
                                      .folder = options.shot.input.parent_path()});
  }
  options.out = options.out.value_or(besideWith(place, "-repeat"));
  if (folderOf(*options.out) == place) {
    throw InputError("--out names the result that is to be repeated; choose another folder.");
  }
  Job job = jobFor(options);
  requireSameRecording(stored, job, registry);
  if (std::error_code absent; !options.report.templateFile && exists(place / "figures", absent)) {
    options.shot.overrides.push_back({.key = "output.like", .spelling = place.string(), .origin = "repeat"});
  }
  runRecipe(recipeOf(stored), std::move(job), options, registry);
  const std::vector<std::string> differences = differencesBetween(place, *options.out);
  if (!differences.empty()) {
    throw std::runtime_error(
        fmt::format("The repeat differs from {} in {}. That was made by heatwake {}, and this is {}.",
                    folder.string(), listed(differences, "and"), stored.programVersion, version()));
  }
  fmt::print("\nEvery number and every map is the same as in {}.\n", printable(folder.string()));
}

void compareFolders(const fs::path& earlier, const fs::path& later,
                    const std::optional<std::string>& landmarks, const AnalysisOptions& options) {
  const Registry registry = loadRegistry();
  const StoredResult before = readResult(folderOf(earlier), registry);
  const StoredResult now = readResult(folderOf(later), registry);
  const Comparison comparison = compareResults(before, now, landmarksFrom(landmarks));
  const fs::path folder = options.out.value_or(besideWith(folderOf(later), "-comparison"));
  printWarnings(
      publishComparison(before, now, comparison, styleFor(folderOf(later), options.report), folder));
  printWarnings(comparison.warnings);
  fmt::print("{}{}.\n\n",
             comparison.changes.empty() ? "" : alignedLines(changeTable(comparison, now.pixelSize())) + '\n',
             comparison.headline());
  printReports(folder, "comparison");
}

void mergeFolders(const std::vector<std::string>& folders, const std::optional<std::string>& offsets,
                  bool byOverlap, const AnalysisOptions& options) {
  const auto limit = limitThreads(options.threads);
  MergeRequest request{.folder = options.out.value_or("merged-result"),
                       .offsets = offsets ? offsetsFrom(*offsets) : Polygon(),
                       .byOverlap = byOverlap};
  for (const std::string& folder : folders) {
    request.results.push_back(fs::proximate(folderOf(folder)));
  }
  if (!options.noReport) {
    request.report = styleFor(request.results.at(0), options.report);
    request.report->views.clear();
  }
  ProgressLine line;
  const MergeEnding ending = mergeResults(request, loadRegistry(), line.progressOf("merge"));
  line.clear();
  printWarnings(ending.warnings);
  fmt::print("{}\nResult: {}\n", ending.summary,
             printable(absolute(request.folder).lexically_normal().string()));
  if (request.report) {
    printReports(request.folder, "report");
  }
}

}  // namespace heatwake::cli
