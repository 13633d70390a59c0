#include "heatwake/io/report/comparison_report.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/support/limits.h"
#include "heatwake/io/report/figure.h"
#include "heatwake/io/report/inspection_report.h"
#include "heatwake/io/result/dates.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

double degreesOf(const ViewChange& view) { return std::arg(view.factor) * 180 / std::numbers::pi; }

std::vector<Polygon> outlinesSeenOnce(const StoredResult& earlier, const StoredResult& later,
                                      const Comparison& comparison) {
  std::vector<Polygon> once;
  for (const FlawChange& change : comparison.changes) {
    if (change.fate == FlawFate::outOfView) {
      const StoredResult& owner = change.later ? later : earlier;
      const Indications flaws = indicationsOnPart(owner.workspace, owner.job);
      const Polygon& outline =
          std::ranges::find(flaws, change.later ? *change.later : change.earlier.front(), &Indication::id)
              ->outline;
      once.push_back(change.later ? outline : comparison.view(outline));
    }
  }
  return once;
}

MapFigure changeFigure(const StoredResult& earlier, const StoredResult& later, const Comparison& comparison,
                       LengthUnit unit) {
  const std::vector<MapFigure::Key> keys = {{{150, 170, 198}, "In both"},
                                            {{206, 52, 40}, "New or grown"},
                                            {{240, 190, 90}, "Only earlier"},
                                            {{226, 160, 152}, "Within uncertainty"},
                                            {{190, 170, 215}, "Seen only once"}};
  const auto sideOf = [&](const char* name, std::uint64_t most) {
    return static_cast<int>(std::min<double>(std::fmax(later.input.number(name), 1), most));
  };
  int width = sideOf("width", maxPixelsPerFrame);
  int height = sideOf("height", maxPixelsPerFrame / width);
  MapAxes axes;
  if (const Placement* placement = placementOf(later.workspace)) {
    const PartGrid grid =
        PartGrid::round(boundsOnPart(*placement), *later.pixelSize(), placement->isMirrored());
    width = grid.width;
    height = grid.height;
    axes = {{grid.origin.x / grid.step, grid.origin.y / grid.step}, grid.upwards ? -1.0 : 1.0};
  }
  const auto inFigure = [&](const Polygon& outline) {
    return stretched(shifted(outline, -axes.origin.x, -axes.origin.y), 1, axes.ySign);
  };
  MapFigure figure{.title = "Changes, in the later view",
                   .picture = {width, height, {238, 240, 244}},
                   .pixelSize = later.pixelSize(),
                   .keys = keys,
                   .unit = unit,
                   .axes = axes};
  std::vector<Polygon> before;
  std::vector<Polygon> now;
  std::vector<Polygon> changed;
  for (const Indication& flaw : indicationsOnPart(earlier.workspace, earlier.job)) {
    before.push_back(inFigure(comparison.view(flaw.outline)));
  }
  for (const Indication& flaw : indicationsOnPart(later.workspace, later.job)) {
    figure.outlines.push_back({now.emplace_back(inFigure(flaw.outline)), std::to_string(flaw.id)});
    if (std::ranges::find(comparison.changes, flaw.id, &FlawChange::later)->fate <= FlawFate::merged) {
      changed.push_back(now.back());
    }
  }
  std::vector<Polygon> once = outlinesSeenOnce(earlier, later, comparison);
  std::ranges::transform(once, once.begin(), inFigure);
  const Mask unpaired = rasterise(once, width, height);
  const Mask was = rasterise(before, width, height);
  const Mask is = rasterise(now, width, height);
  const Mask matters = rasterise(changed, width, height);
  for (std::size_t i = 0; i < was.size(); ++i) {
    if (was[i] != 0 || is[i] != 0) {
      const int ifNow = was[i] != 0 ? 0 : matters[i] != 0 ? 1 : 3;
      figure.picture[i] = keys[unpaired[i] != 0 ? 4 : is[i] == 0 ? 2 : ifNow].colour;
    }
  }
  return figure;
}

std::string describeShot(const StoredResult& result) {
  const std::string digest = textIn(result.input, "sha256");
  return fmt::format("{}{}{}", inputNameOf(result.job),
                     result.created.empty() ? "" : ", analysed on " + result.created,
                     digest.empty() ? "" : ", SHA-256 " + digest);
}

std::string datesText(const StoredResult& earlier, const StoredResult& later, double years) {
  const auto dated = [](const StoredResult& result) {
    return dateOfInspection(result) +
           (result.job.setup.given.contains("report.date") ? "" : " (the day of its analysis)");
  };
  return fmt::format(
      "Inspected on {} and on {}. {}", dated(earlier), dated(later),
      years > 0
          ? fmt::format("The rate is the growth in diameter over those {:.0f} days.", years * daysInYear)
          : "No rate of growth is given: that needs two days in order, each written as 2026-03-02.");
}

}  // namespace

DefectTable changeTable(const Comparison& comparison, std::optional<double> pixelSize, LengthUnit unit) {
  const ImageUnit across(pixelSize, unit);
  const std::string symbol(across.symbol);
  DefectTable table{{{"Now"},
                     {"Earlier"},
                     {"x", symbol},
                     {"y", symbol},
                     {"Diameter before", symbol},
                     {"Diameter now", symbol},
                     {"Growth", symbol},
                     {"Depth change", std::string(unit.symbol)},
                     {"Change", "", false}}};
  const bool isDated = comparison.years > 0;
  if (isDated) {
    table.columns.insert(table.columns.end() - 2, {"Rate", symbol + "/year"});
  }
  const int place = placeOfDigit(across.perPixel / 2, 1);
  const auto size = [&](double diameter) {
    return numberOrDash(across.perPixel * diameter, placeOfDigit(across.perPixel * diameter, 3));
  };
  for (const FlawChange& change : comparison.changes) {
    table.rows.push_back(
        {change.later ? std::to_string(*change.later) : "–",
         change.earlier.empty() ? "–" : fmt::to_string(fmt::join(change.earlier, ", ")),
         roundedTo(across.perPixel * change.place.x, place),
         roundedTo(across.perPixel * change.place.y, place), size(change.diameterBefore),
         size(change.diameterNow),
         withSigma(across.perPixel * (change.diameterNow - change.diameterBefore),
                   across.perPixel * change.growthSigma),
         withSigma(unit.perMetre * change.depthChange, unit.perMetre * change.depthChangeSigma),
         fmt::format("{}{}", nameOf(change.fate), change.shallower ? ", shallower" : "")});
    if (const double scale = across.perPixel / comparison.years; isDated) {
      table.rows.back().insert(
          table.rows.back().end() - 2,
          withSigma(scale * (change.diameterNow - change.diameterBefore), scale * change.growthSigma));
    }
  }
  return table;
}

Document comparisonReport(const StoredResult& earlier, const StoredResult& later,
                          const Comparison& comparison, const ReportStyle& style) {
  Document document = documentAbout(later, style, "Comparison of two inspections");
  const bool worse = !comparison.changes.empty() && comparison.changes.front().fate <= FlawFate::merged;
  document.add(Document::Banner{
      worse                         ? Document::Tone::bad
      : comparison.warnings.empty() ? Document::Tone::plain
                                    : Document::Tone::doubtful,
      comparison.headline(),
      "A flaw has grown if its diameter has risen, or its depth fallen, by over two standard deviations.",
      comparison.warnings});
  document.add(Document::Paragraph{datesText(earlier, later, comparison.years)});
  document.add(
      Document::Figures{{{"changes", layOut(changeFigure(earlier, later, comparison, style.unit))}}});
  const DefectTable table = changeTable(comparison, later.pixelSize(), style.unit);
  document.add(Document::Table{table.columns, table.rows});
  const ViewChange& view = comparison.view;
  document.add(Document::Heading{"Traceability", "traceability"});
  document.add(Document::Terms{
      {{"Earlier", describeShot(earlier)},
       {"Later", describeShot(later)},
       {"Alignment", fmt::format("By {}: turned by {}°, enlarged {:.3g} times and moved by ({}, {}) px.",
                                 nameOf(view.basis), roundedTo(degreesOf(view), 1), std::abs(view.factor),
                                 roundedTo(view.offset.real(), 1), roundedTo(view.offset.imag(), 1))}}});
  if (style.has(ReportSection::signatures)) {
    document.add(Document::Heading{"Signatures", "signatures"});
    document.add(Document::Signatures{style.signatures});
  }
  return document;
}

std::string comparisonJson(const StoredResult& earlier, const StoredResult& later,
                           const Comparison& comparison) {
  using Tree = nlohmann::ordered_json;
  const auto number = [](double value) { return std::isfinite(value) ? Tree(withDigits(value, 6)) : Tree(); };
  const auto shot = [](const StoredResult& result) {
    return Tree{{"name", inputNameOf(result.job)},
                {"sha256", textIn(result.input, "sha256")},
                {"date", result.created},
                {"inspected", dateOfInspection(result)}};
  };
  const double perPixel = 1e3 * later.pixelSize().value_or(noValue);
  Tree changes = Tree::array();
  for (const FlawChange& change : comparison.changes) {
    const double growth = change.diameterNow - change.diameterBefore;
    changes.push_back({{"change", nameOf(change.fate)},
                       {"later_id", change.later ? Tree(*change.later) : Tree()},
                       {"earlier_ids", change.earlier},
                       {"x_px", number(change.place.x)},
                       {"y_px", number(change.place.y)},
                       {"x_mm", number(perPixel * change.place.x)},
                       {"y_mm", number(perPixel * change.place.y)},
                       {"growth_px", number(growth)},
                       {"growth_sigma_px", number(change.growthSigma)},
                       {"growth_mm", number(perPixel * growth)},
                       {"growth_sigma_mm", number(perPixel * change.growthSigma)},
                       {"growth_mm_per_year", number(perPixel * growth / comparison.years)},
                       {"growth_sigma_mm_per_year", number(perPixel * change.growthSigma / comparison.years)},
                       {"depth_change_mm", number(1e3 * change.depthChange)},
                       {"depth_change_sigma_mm", number(1e3 * change.depthChangeSigma)}});
  }
  const ViewChange& view = comparison.view;
  const Tree whole{{"format", "heatwake-comparison"},
                   {"version", 1},
                   {"earlier", shot(earlier)},
                   {"later", shot(later)},
                   {"interval_days", number(comparison.years * daysInYear)},
                   {"dates", datesText(earlier, later, comparison.years)},
                   {"alignment",
                    {{"basis", nameOf(view.basis)},
                     {"turn_deg", number(degreesOf(view))},
                     {"scale", number(std::abs(view.factor))},
                     {"x_px", number(view.offset.real())},
                     {"y_px", number(view.offset.imag())}}},
                   {"warnings", comparison.warnings},
                   {"changes", changes}};
  return whole.dump(2, ' ', false, Tree::error_handler_t::replace) + '\n';
}

}  // namespace heatwake
