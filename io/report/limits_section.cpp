#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/customer_words.h"
#include "heatwake/io/report/figure.h"
#include "heatwake/io/report/report_figures.h"
#include "heatwake/io/report/report_sections.h"
#include "heatwake/io/result/limit_reach.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

/// The smallest detectable diameter against depth, in metres.
std::vector<Point> pointsOf(const Graph::Curve& curve) {
  std::vector<Point> points;
  for (std::size_t i = 0; i < std::min(curve.x.size(), curve.y.size()); ++i) {
    points.push_back({curve.x[i], curve.y[i]});
  }
  return points;
}

std::string smallestFlawText(std::vector<Point> points, LengthUnit unit) {
  std::erase_if(points, [](Point point) { return std::isnan(point.y); });
  if (points.empty()) {
    return "Not known: it needs the layers, the scale, the timing, and heating that is not periodic.";
  }
  const auto spelled = [&](Point point) {
    return fmt::format("{} across at a depth of {}", spelledLength(point.y, unit, 2),
                       spelledLength(point.x, unit, 2));
  };
  return fmt::format(
      "A round, open disbond: {}, and {}. A closed crack or a kissing bond may not show at all.",
      spelled(points.front()), spelled(points.back()));
}

std::string framesLeftOut(const Record& timing) {
  std::vector<std::string> parts;
  for (const std::string role : {"saturated", "flash", "repeated", "torn", "blank"}) {
    if (const std::size_t count = seriesIn(timing, role + "_frame_numbers").size(); count > 0) {
      parts.push_back(fmt::format("{} {}", count, role == "flash" ? "during the flash" : role));
    }
  }
  return timing.fields().empty() ? "" : parts.empty() ? "None" : listed(parts, "and");
}

std::optional<MapFigure> unjudgedFigure(const StoredResult& result, LengthUnit unit) {
  const auto* inspected = result.workspace.find<Mask>("inspected");
  const auto has = [&](const char* name, std::size_t pixel, bool otherwise) {
    const auto* mask = result.workspace.find<Mask>(name);
    return mask == nullptr || mask->size() != inspected->size() ? otherwise : (*mask)[pixel] != 0;
  };
  // The overview of its views does this for a merged result.
  if (inspected == nullptr || isMerged(result.workspace)) {
    return std::nullopt;
  }
  const std::vector<MapFigure::Key> keys = {
      {{226, 230, 236}, "Judged"},
      {{120, 130, 148}, placementOf(result.workspace) == nullptr ? "Masked" : "Masked or not seen"},
      {{232, 160, 40}, "Not heated"},
      {{176, 40, 31}, "Saturated or bad"}};
  MapFigure figure{.title = "Where the shot was judged",
                   .picture = {inspected->width, inspected->height},
                   .pixelSize = result.pixelSize(),
                   .keys = keys,
                   .unit = unit,
                   .width = 480,
                   .height = 300,
                   .axes = mapAxesOf(result.workspace, result.job)};
  for (std::size_t i = 0; i < inspected->size(); ++i) {
    figure.picture[i] = keys[!has("region", i, true)       ? 1
                             : has("bad_pixels", i, false) ? 3
                             : (*inspected)[i] == 0        ? 2
                                                           : 0]
                            .colour;
  }
  figure.caption = "A lone bad pixel is filled in from its neighbours; a patch is not judged.";
  return figure;
}

Chart detectabilityChart(const std::vector<Graph::Curve>& curves, LengthUnit unit) {
  Chart chart{.title = "Smallest detectable flaw",
              .x = {fmt::format("Depth ({})", unit.symbol), Scale::fromZero},
              .y = {fmt::format("Diameter ({})", unit.symbol), Scale::fromZero}};
  for (const Graph::Curve& curve : curves) {
    Series& series = chart.series.emplace_back(
        Series{.name = chart.series.empty() ? "In half of the shots, at a typical place" : curve.name,
               .stroke = Stroke::joinedPoints,
               .gapName = "None would show"});
    series.role = curve.group == 0 ? series.role : Role::numbered;
    series.number = curve.group;
    std::ranges::for_each(pointsOf(curve),
                          [&](Point at) { series.add(unit.perMetre * at.x, unit.perMetre * at.y); });
  }
  return chart;
}

std::string wallText(const WallEvidence& wall, LengthUnit unit) {
  return std::isnan(wall.thickness)
             ? "Not known, so damage that fills the picture is not ruled out."
             : fmt::format("{} {}, and {} at its thinnest; {} is stated.",
                           withSigma(unit.perMetre * wall.thickness, unit.perMetre * wall.sigma), unit.symbol,
                           spelledLength(wall.thinnest, unit), spelledLength(wall.stated, unit));
}

std::vector<Graph::Curve> detectabilityCurvesOf(const Workspace& workspace) {
  const auto* graph = workspace.find<Graph>("detectability");
  return graph == nullptr ? std::vector<Graph::Curve>() : graph->curves;
}

/// Begins the section, and returns what both of its forms say.
Document::Terms beginCoverage(Document& document, const Workspace& workspace, LengthUnit unit) {
  const auto* coverage = workspace.find<Coverage>("coverage");
  const std::vector<Graph::Curve> curves = detectabilityCurvesOf(workspace);
  document.add(Document::Heading{"What the shot could not see", "limits"});
  if (outcomeOf(workspace) == Outcome::noIndications) {
    document.add(
        Document::Paragraph{"“No indications” covers only the area, the depths and the sizes below. It says "
                            "nothing of smaller, deeper or tightly closed flaws."});
  }
  Document::Terms terms;
  if (coverage != nullptr) {
    const bool ranged = std::isfinite(coverage->shallowest + coverage->deepest);
    terms.items = {{"Area judged", judgedAreaOf(*coverage)},
                   {"Depths reached",
                    ranged ? fmt::format("From {} to {} by the end of the recording, for a wide, open flaw.",
                                         spelledLength(coverage->shallowest, unit, 2),
                                         spelledLength(coverage->deepest, unit, 2))
                           : "Not known."},
                   {"Smallest detectable flaw",
                    smallestFlawText(curves.empty() ? std::vector<Point>() : pointsOf(curves.back()), unit)}};
  }
  if (const WallEvidence* wall = wallEvidenceOf(workspace)) {
    terms.items.push_back({"Wall outside the indications", wallText(*wall, unit)});
  }
  return terms;
}

}  // namespace

void addCoverageSection(Document& document, const StoredResult& result, LengthUnit unit) {
  const std::vector<std::string> warnings = forCustomer(gapsAndWarnings(result.workspace));
  if (outcomeOf(result.workspace) == Outcome::notInspected && warnings.empty()) {
    return;
  }
  document.add(beginCoverage(document, result.workspace, unit));
  if (!warnings.empty()) {
    document.add(Document::Heading{"Warnings", "warnings", true});
    document.add(Document::Bullets{warnings});
  }
  Document::Figures figures;
  for (auto [name, figure] : {std::pair{"coverage", coverageFigure(result.workspace, result.job, unit)},
                              {"judged-area", unjudgedFigure(result, unit)}}) {
    if (figure && figures.items.empty()) {
      figure->height = 220;
      figures.items.push_back({name, layOut(*figure), figure->caption});
    }
  }
  document.add(std::move(figures));
}

void addLimitsSection(Document& document, const StoredResult& result, LengthUnit unit) {
  const Workspace& workspace = result.workspace;
  const Record& timing = findingsOf(workspace, "timing");
  const std::vector<Graph::Curve> curves = detectabilityCurvesOf(workspace);
  Document::Terms terms = beginCoverage(document, workspace, unit);
  if (const Record::Field* noise = timing.find("noise");
      noise != nullptr && std::isfinite(timing.number("noise"))) {
    terms.items.push_back({"Noise", formatQuantity(timing.number("noise"), noise->dimension, 2) +
                                        " in one pixel of one frame"});
  }
  terms.items.push_back({"Frames left out", framesLeftOut(timing)});
  if (const double bad = findingsOf(workspace, "bad-pixels").number("count"); std::isfinite(bad)) {
    terms.items.push_back({"Saturated or bad pixels", fmt::format("{:.0f}", bad)});
  }
  document.add(std::move(terms));
  const Document::Bullets warnings{gapsAndWarnings(workspace)};
  document.add(Document::Heading{"Warnings", "warnings", true});
  document.add(warnings.items.empty() ? Document::Block(Document::Paragraph{"None."}) : warnings);
  if (!curves.empty()) {
    document.add(
        Document::Figures{{{"detectability", layOut(detectabilityChart(curves, unit), 480, 200),
                            "A round, open disbond, as simulated with this shot's noise and clutter."}}});
  }
  if (const auto figure = coverageFigure(workspace, result.job, unit)) {
    document.add(Document::Figures{{{"coverage", layOut(*figure), figure->caption}}});
  }
  if (const auto figure = unjudgedFigure(result, unit)) {
    document.add(Document::Figures{{{"judged-area", layOut(*figure), figure->caption}}});
  }
}

}  // namespace heatwake
