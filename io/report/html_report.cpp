#include "heatwake/io/report/html_report.h"

#include <fstream>
#include <iterator>

#include "heatwake/core/support/locations.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/line_figure.h"
#include "heatwake/io/report/markup.h"
#include "heatwake/io/report/report_figures.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/result/defect_table.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/reading_tables.h"
#include "heatwake/io/result/result_graphs.h"

namespace heatwake {
namespace {

// Each function here takes text and returns markup, except where a parameter is called `markup`.

using Terms = std::vector<DefectTable::Note>;

std::string stylesheet() {
  const std::filesystem::path file = shareFolder() / "report" / "report.css";
  std::ifstream stream(file);
  if (!stream) {
    throw std::runtime_error(
        fmt::format("Cannot read '{}': install heatwake again, or use --no-report.", file.string()));
  }
  return {std::istreambuf_iterator<char>(stream), {}};
}

/// This and the other builders give nothing for no content.
std::string wrapped(std::string_view tag, std::string_view style, std::string_view markup) {
  const std::string attribute = style.empty() ? "" : fmt::format(R"( class="{}")", style);
  return markup.empty() ? "" : fmt::format("<{0}{1}>{2}</{0}>\n", tag, attribute, markup);
}

std::string textElement(std::string_view tag, std::string_view text, std::string_view style = "") {
  return wrapped(tag, style, escaped(text));
}

std::string headedSection(std::string_view heading, const std::string& markup, std::string_view style = "") {
  return markup.empty() ? "" : wrapped("section", style, textElement("h2", heading) + markup);
}

std::string bulletList(const std::vector<std::string>& sentences) {
  std::string items;
  for (const std::string& sentence : sentences) {
    items += textElement("li", sentence);
  }
  return wrapped("ul", "", items);
}

std::string termList(const Terms& terms, std::string_view style) {
  std::string items;
  for (const auto& [subject, text] : terms) {
    items += text.empty() ? "" : wrapped("div", "", textElement("dt", subject) + textElement("dd", text));
  }
  return wrapped("dl", style, items);
}

std::string titleOf(const Job& job) {
  return job.setup.report.title.empty() ? inputNameOf(job) : job.setup.report.title;
}

std::string pageHeader(const Job& job) {
  const ReportHeading& heading = job.setup.report;
  const Terms facts{{"Part", heading.part},
                    {"Serial number", heading.serial},
                    {"Operator", heading.operatorName},
                    {"Procedure", heading.procedure},
                    {"Recording", heading.title.empty() ? "" : inputNameOf(job)}};
  return wrapped("header", "",
                 textElement("p", "Thermography report", "kicker") + textElement("h1", titleOf(job)) +
                     termList(facts, "facts") + textElement("p", heading.notes, "remarks"));
}

std::string outcomeBanner(const Workspace& workspace) {
  const OutcomeText outcome = describeOutcome(workspace);
  return headedSection(outcome.headline, textElement("p", outcome.explanation) + bulletList(outcome.gaps),
                       fmt::format("outcome {}", nameOf(outcomeOf(workspace))));
}

std::string figureElement(const MapFigure& figure) {
  return wrapped("figure", "", '\n' + svgOf(layOut(figure)) + textElement("figcaption", figure.caption));
}

std::string tableElement(const DefectTable& table) {
  const auto styleOf = [&](std::size_t column) { return table.columns[column].numeric ? "number" : "words"; };
  std::string head;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    head += fmt::format("<th class=\"{}\">{}{}</th>\n", styleOf(i), escaped(table.columns[i].heading),
                        textElement("small", table.columns[i].unit));
  }
  std::string body;
  for (const auto& row : table.rows) {
    std::string cells;
    for (std::size_t i = 0; i < row.size(); ++i) {
      cells += fmt::format(R"(<td class="{}">{}</td>)", styleOf(i), escaped(row[i]));
    }
    body += wrapped("tr", "", cells);
  }
  return wrapped(
      "div", "scrolls",
      wrapped("table", "", wrapped("thead", "", wrapped("tr", "", head)) + wrapped("tbody", "", body)));
}

std::string indicationsSection(const Workspace& workspace, const Job& job) {
  const DefectTable table = defectTable(indicationsOf(workspace), pixelSizeOf(workspace, job));
  if (table.rows.empty()) {
    return "";
  }
  const std::string key =
      textElement("p",
                  "The diameter is that of the circle of equal area, and ± is one standard deviation, with "
                  "the stated material and scale taken as exact. "
                  "Positions are measured from the centre of the top-left pixel.",
                  "key");
  return headedSection("Indications", tableElement(table) + key + termList(table.missing, "terms") +
                                          termList(table.flags, "terms flags"));
}

std::string graphSections(const Workspace& workspace) {
  std::string sections;
  for (const ResultGraph& saved : resultGraphs(workspace)) {
    std::string markup = wrapped("figure", "", '\n' + svgOf(layOut(figureOf(*saved.graph))));
    for (const DefectTable& table : readingTables(*saved.graph)) {
      markup += (table.rows.empty() ? "" : tableElement(table)) + termList(table.missing, "terms");
    }
    sections += wrapped("section", "graph", markup);
  }
  return sections;
}

std::string pointDataText(const SequenceInfo& info, const PointData& points) {
  const std::string signals = listed(namesOf(points.signals, &Signal::name), "and");
  return points.isScan() ? fmt::format(", a scan of {} readings of {}", info.width, signals)
                         : fmt::format(", curves of {} at {} times", signals, info.frames);
}

std::string recordingText(const Workspace& workspace, const Job& job) {
  std::string text = inputNameOf(job);
  if (const auto* sequence = workspace.find<Sequence>("sequence")) {
    const SequenceInfo& info = sequence->info();
    if (info.points) {
      return text + pointDataText(info, *info.points);
    }
    text += fmt::format(", {} frames of {} × {} pixels", info.frames, info.width, info.height);
    text += info.times.empty() ? "" : fmt::format(" over {:.4g} s", info.times.back());
  }
  const std::optional<double> pixelSize = pixelSizeOf(workspace, job);
  return text + (pixelSize ? fmt::format(", {:.4g} mm a pixel", 1e3 * *pixelSize) : ", pixel size not known");
}

std::string provenanceSection(const Workspace& workspace, const Job& job) {
  std::string setup;
  for (const auto& [key, value] : job.setup.given) {
    if (!key.starts_with("report.")) {
      setup += textElement("li", fmt::format("{} = {}", key, value));
    }
  }
  std::string steps;
  for (const StepRun& run : workspace.history) {
    steps += (steps.empty() ? "" : " → ") + run.step;
  }
  const Terms terms{
      {"Recording", recordingText(workspace, job)},
      {"Recipe", job.recipeName},
      {"Steps", steps},
      {"Program", fmt::format("heatwake {}; result.json holds every argument and finding", version())}};
  return headedSection("Setup", wrapped("ul", "setup", setup)) +
         headedSection("Provenance", termList(terms, "terms"));
}

}  // namespace

std::string htmlReport(const Workspace& workspace, const Job& job) {
  std::string mainFigure;
  std::string otherFigures;
  for (const MapFigure& figure : reportFigures(workspace, job)) {
    (mainFigure.empty() ? mainFigure : otherFigures) += figureElement(figure);
  }
  const std::string body = pageHeader(job) + outcomeBanner(workspace) +
                           headedSection("Warnings", bulletList(workspace.warnings), "warnings") +
                           mainFigure + indicationsSection(workspace, job) + graphSections(workspace) +
                           otherFigures + provenanceSection(workspace, job);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{}: {}</title>
<style>
{}</style>
</head>
<body>
{}</body>
</html>
)",
                     escaped(titleOf(job)), escaped(describeOutcome(workspace).headline), stylesheet(),
                     wrapped("main", "", body));
}

}  // namespace heatwake
