#include "heatwake/core/pipeline/built_in.h"
#include "heatwake/io/output/report_files.h"
#include "heatwake/io/result/digest.h"
#include "heatwake/io/result/outcome.h"

namespace heatwake {
namespace {

using Path = std::filesystem::path;

ReportStyle styleIn(const Context& context) {
  const auto model = context.optionalArgument<Path>("like");
  ReportStyle style =
      model ? styleOfResult(*model) : readReportStyle(context.optionalArgument<Path>("template"));
  if (!model) {
    style.addPhotograph(context.job.setup);
  }
  for (const char* key : {"units", "paper"}) {
    if (const auto value = context.optionalArgument<std::string>(key)) {
      style.set({.key = key, .spelling = *value});
    }
  }
  if (const auto views = context.optionalArgument<Path>("views")) {
    style.addViews(*views);
  }
  return style;
}

/// Reading the recording again would double the time of a mere transform, on which nobody decides.
bool wantsChecksum(const Context& context) {
  const auto& choice = context.argument<std::string>("checksum");
  const bool decides = outcomeOf(context.everything()) != Outcome::notInspected ||
                       context.everything().find<Map>("thickness") != nullptr;
  return choice == "always" || (choice == "auto" && (context.argument<bool>("report") || decides));
}

void runOutput(const Context& context) {
  ResultExtras extras{.fingerprint = context.optionalArgument<std::string>("fingerprint").value_or("")};
  if (wantsChecksum(context)) {
    const Job& job = context.job;
    const Progress waiting = context.progress.part(0, 0);
    const std::vector<Path> files = inputFilesOf(context.everything(), job);
    // A digest that was begun before the file was opened knows of no data file beside it.
    std::error_code absent;
    const bool isHeader = files.size() > 1 && is_regular_file(job.input, absent);
    extras.inputSha256 = job.inputSha256 && !isHeader ? job.inputSha256(waiting) : sha256Of(files, waiting);
  }
  if (const auto* recording = context.everything().find<Sequence>("sequence")) {
    recording->stored(0);  // a reader notices only at its next frame that the file has changed
  }
  if (context.argument<bool>("report")) {
    // From the folder, as `heatwake report` makes it.
    extras.documents = [&, style = styleIn(context)](const Path& folder) {
      return reportFiles(readResult(folder, context.registry), style, context.progress.part(0.5, 1));
    };
  }
  for (std::string& warning : writeResult(context.everything(), context.job, extras, context.progress)) {
    context.warn(std::move(warning));
  }
}

BuiltInStep outputStep() {
  using enum ParameterType;
  return {
      .name = "output",
      .summary = "Writes the result folder: result.json, defects.csv, every map and mask, and the report.",
      .inputs = {{"sequence", ProductType::sequence, true},
                 {"indications", ProductType::indications, true},
                 {"coverage", ProductType::coverage, true},
                 {"*", ProductType::map, true}},
      .parameters =
          {flagParameter("report", "Also write report.pdf, report.html and their figures.", true),
           {"template", "Of the report: company, logo and sections. Or short, or full.", file},
           {"like", "Instead, a result folder whose report's look and views are taken over.", file},
           {.name = "units",
            .summary = "Of the report, if not the template's.",
            .type = choice,
            .choices = {"mm", "in"}},
           {.name = "paper",
            .summary = "Of the PDF, if not the template's.",
            .type = choice,
            .choices = {"a4", "letter"}},
           {"views", "A PNG, or a folder of them, to show in the report.", file},
           choiceParameter(
               "checksum",
               "Whether to record the input's SHA-256. Auto does for a report, flaws or a thickness map.",
               {"auto", "always", "never"}),
           {"fingerprint", "Recorded in the provenance. A batch sets it, to know the result again.", text}},
      .run = runOutput};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) { plugin = heatwake::builtInPlugin("output", {heatwake::outputStep()}); }
