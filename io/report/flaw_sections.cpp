#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/report_figures.h"
#include "heatwake/io/report/report_sections.h"
#include "heatwake/io/report/result_charts.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/defect_table.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

constexpr double panelWidth = 265;
constexpr double panelHeight = 150;

/// In the order of the table.
constexpr auto methodTitles = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"model", "Model with lateral heat flow"},
     {"fwhm", "Half-contrast width"},
     {"deblurred_fwhm", "The same without blur"},
     {"histogram_area", "Area beyond the histogram"},
     {"layered_contrast", "Layered model, early contrast"},
     {"rajic", "Two plates (Rajic)"},
     {"vavilov", "Vavilov's ratio"}});

const auto* titleOfMethod(std::string_view name) {
  return std::ranges::find(methodTitles, name, [](const auto& title) { return title.first; });
}

/// A simpler method's value is shown without its sigma, which covers the noise but not the method's bias.
std::string crossCheck(double value, double sigma) {
  return numberOrDash(sigma > value / 4 ? noValue : value, placeOfDigit(value, sigma > value / 30 ? 2 : 3));
}

class FlawWriter {
 public:
  /// The numbers are those of `flaw`. `drawn` is the same one in the result's maps.
  FlawWriter(const StoredResult& result, const Indication& flaw, const Indication& drawn, LengthUnit unit)
      : result_(result),
        flaw_(flaw),
        drawn_(drawn),
        unit_(unit),
        across_(result.pixelSize(), unit),
        axes_(mapAxesOf(result.workspace, result.job)) {}

  void addTo(Document& document) const {
    const bool judged = result_.ruling && result_.ruling->flaws.contains(flaw_.id);
    document.add(Document::Heading{
        fmt::format("Indication {}: {}{}", flaw_.id, kindInWords(flaw_),
                    judged ? fmt::format(" ({})", nameOf(result_.ruling->flaws.at(flaw_.id))) : ""),
        anchorOfFlaw(flaw_.id), true});
    document.add(Document::Paragraph{summary()});
    Document::Figures panels;
    if (const auto closeUp = closeUpOf(result_.workspace, result_.job, drawn_, unit_)) {
      panels.items.push_back({anchorOfFlaw(flaw_.id) + "-outline", layOut(*closeUp)});
    }
    for (auto [name, chart] :
         {std::pair{"-contrast", contrastChart()}, {"-size", sizeChart()}, {"-section", sectionChart()}}) {
      std::erase_if(chart.series, [](const Series& series) { return series.x.empty(); });
      if (!chart.series.empty()) {
        panels.items.push_back({anchorOfFlaw(flaw_.id) + name, layOut(chart, panelWidth, panelHeight)});
      }
    }
    document.add(std::move(panels));
    if (const std::string views = textIn(estimate("views"), "names"); !views.empty()) {
      document.add(Document::Paragraph{fmt::format("Seen in {}.", views), true});
    }
    if (const DefectTable levels = levelTable(levelsOf(flaw_), result_.pixelSize(), unit_);
        !levels.rows.empty()) {
      document.add(Document::Table{levels.columns, levels.rows});
      document.add(Document::Paragraph{
          "Where a shallower level hides one, that is taken to run straight through beneath it.", true});
    }
    document.add(estimatesTable());
    if (Document::Table budget = budgetTable(); !budget.rows.empty()) {
      document.add(std::move(budget));
    }
    document.add(Document::Terms{flagNotesOf(flaw_)});
  }

  std::string summary() const {
    std::string text =
        fmt::format("Diameter {} {}. ", size(flaw_.diameter(), flaw_.diameterSigma), across_.symbol);
    text += std::isfinite(flaw_.depth)
                ? fmt::format("{} {} {}.",
                              flaw_.kind == FlawKind::materialLoss ? "Least remaining wall" : "Depth",
                              depth(flaw_.depth, flaw_.depthSigma), unit_.symbol)
                : reasonForMissing(flaw_, "depth");
    const Record& model = estimate("model");
    if (const double x = model.number("thinnest_x"); std::isfinite(x)) {
      const int place = placeOfDigit(across_.perPixel, 1);
      text += fmt::format(" It is at x = {}, y = {} {}.", roundedTo(across_.perPixel * x, place),
                          roundedTo(across_.perPixel * model.number("thinnest_y"), place), across_.symbol);
    }
    if (const double volume = std::pow(unit_.perMetre, 3) * model.number("volume_lost"); volume > 0) {
      text +=
          fmt::format(" Volume lost about {} {}³.", roundedTo(volume, placeOfDigit(volume, 2)), unit_.symbol);
    }
    if (std::isfinite(flaw_.resistance)) {
      text += fmt::format(" Thermal resistance {} × 10⁻³ m² K/W.",
                          withSigma(1e3 * flaw_.resistance, 1e3 * model.number("resistance_sigma")));
    } else if (const double least = 1e3 * model.number("resistance_least"); least > 0) {
      text += fmt::format(" Thermal resistance at least {} × 10⁻³ m² K/W.",
                          roundedTo(least, placeOfDigit(least, 2)));
    }
    return text;
  }

 private:
  const Record& estimate(const std::string& method) const { return estimateOf(flaw_, method); }

  std::string size(double value, double sigma) const {
    return withSigma(across_.perPixel * value, across_.perPixel * sigma);
  }
  std::string depth(double value, double sigma) const {
    return withSigma(unit_.perMetre * value, unit_.perMetre * sigma);
  }

  Chart contrastChart() const {
    const bool modelled = !seriesIn(estimate("model"), "fit").empty();
    const Record& fitted = estimate(modelled ? "model" : "layered_contrast");
    const Record& measured =
        modelled || estimate("contrast").fields().empty() ? fitted : estimate("contrast");
    return {.title = "Contrast in its middle",
            .x = {fmt::format("Time since heating began ({})", clockSymbolOf(flaw_)), Scale::logarithmic},
            .y = {"Of the sound rise (%)"},
            .series = {seriesOf({"Model", Role::model}, fitted, "fit", 100),
                       seriesOf({"Measured", Role::probe, Stroke::points}, measured, "series", 100)}};
  }

  Chart sizeChart() const {
    return seriesIn(estimate("fwhm"), "series").size() < 2 ? Chart() : sizeChartOf(flaw_, across_);
  }

  /// The row with the most pixels of the flaw. Shallow pixels count more, so that the section cuts the
  /// thinnest wall. Levels are cut through the middle of the first.
  int sectionRow(const Image& depths, const Mask& inside) const {
    if (const std::vector<Level> levels = levelsOf(drawn_); !levels.empty()) {
      return std::clamp(static_cast<int>(std::lround(centroidOf(levels.front().outline).y)), 0,
                        depths.height - 1);
    }
    std::vector<double> weights(depths.height);
    for (int y = 0; y < depths.height; ++y) {
      for (int x = 0; x < depths.width; ++x) {
        weights[y] += inside(x, y) != 0 && depths(x, y) > 0 ? std::pow(flaw_.depth / depths(x, y), 4) : 0;
      }
    }
    return static_cast<int>(std::ranges::max_element(weights) - weights.begin());
  }

  /// Each level at its own depth, also where it is hidden.
  Series levelsAlong(int row, const Image& frame) const {
    Series cuts{"Levels", Role::model};
    for (const Level& level : levelsOf(drawn_)) {
      const Mask inside = rasterise({shifted(level.outline, 0, -row)}, frame.width, 1);
      for (int x = 0; x < frame.width; ++x) {
        if (inside[x] != 0) {
          cuts.add(across_.perPixel * axes_.x(x - 0.5), unit_.perMetre * level.depth);
          const bool goesOn = x + 1 < frame.width && inside[x + 1] != 0;
          cuts.add(across_.perPixel * axes_.x(x + 0.5), unit_.perMetre * level.depth);
          cuts.add(across_.perPixel * axes_.x(x + 0.5), goesOn ? unit_.perMetre * level.depth : noValue);
        }
      }
    }
    return cuts;
  }

  Chart sectionChart() const {
    const auto* map = result_.workspace.find<Map>("depth");
    if (map == nullptr || !std::isfinite(flaw_.depth)) {
      return {};
    }
    const Image& depths = map->image;
    const Mask inside = rasterise({drawn_.outline}, depths.width, depths.height);
    const int row = sectionRow(depths, inside);
    const auto [left, right] = std::ranges::minmax(drawn_.outline, {}, &Point::x);
    const double margin = 2 + 0.2 * (right.x - left.x);
    Series top{"Flaw", Role::model};
    for (int x = std::max(0, static_cast<int>(left.x - margin));
         x < std::min<double>(depths.width, right.x + margin); ++x) {
      for (const double side : {-0.5, 0.5}) {
        top.add(across_.perPixel * axes_.x(x + side),
                inside(x, row) != 0 ? unit_.perMetre * depths(x, row) : noValue);
      }
    }
    Chart chart{.title = fmt::format(
                    "Section at y = {} {}",
                    roundedTo(across_.perPixel * axes_.y(row), placeOfDigit(across_.perPixel / 2, 1)),
                    across_.symbol),
                .x = {fmt::format("x ({})", across_.symbol)},
                .y = {fmt::format("Depth ({})", unit_.symbol), Scale::fromZero},
                .downwards = true};
    double bottom = 0;
    for (const Record& layer : result_.layers) {
      bottom += unit_.perMetre * layer.number("thickness");
      // A back face far below would flatten the flaw.
      if (!top.x.empty() && bottom < 12 * unit_.perMetre * flaw_.depth) {
        const bool isLast = &layer == &result_.layers.back();
        chart.series.push_back({isLast                              ? "Back face"
                                : &layer == &result_.layers.front() ? "Interface"
                                                                    : "",
                                isLast ? Role::reference : Role::other,
                                Stroke::line,
                                {top.x.front(), top.x.back()},
                                {bottom, bottom}});
      }
    }
    chart.series.push_back(levelsOf(drawn_).empty() ? std::move(top) : levelsAlong(row, depths));
    return chart;
  }

  std::vector<std::string> estimateRow(const std::string& method) const {
    const Record& record = estimate(method);
    double diameter = across_.perPixel * record.number("diameter");
    double diameterSigma = across_.perPixel * record.number("diameter_sigma");
    if (record.find("diameter") == nullptr) {
      diameter = across_.perPixel * 2 * std::sqrt(record.number("area") / std::numbers::pi);
      diameterSigma = diameter * record.number("area_sigma") / (2 * record.number("area"));
    }
    const double deep = unit_.perMetre * std::fmin(record.number("depth"), record.number("remaining_wall"));
    // The model's own sigmas lack the terms that the whole shot shares, so its row gives those of the result.
    const auto spelled = [&](double value, double own, double whole) {
      return method == "model" ? withSigma(value, whole) : crossCheck(value, own);
    };
    std::string remark = textIn(record, "reason");
    if (remark.empty() && method == "model") {
      remark =
          fmt::format("The result; {:.1f} % of the signal is unexplained.", 100 * record.number("misfit"));
    } else if (remark.empty() && diameterSigma > diameter / 4) {
      remark = "Too uncertain.";
    }
    return {
        titleOfMethod(method) == methodTitles.end() ? titleFromName(method)
                                                    : std::string(titleOfMethod(method)->second),
        record.find("diameter") != nullptr || record.find("area") != nullptr
            ? spelled(diameter, diameterSigma, across_.perPixel * flaw_.diameterSigma)
            : "",
        record.find("depth") != nullptr || std::isfinite(deep)
            ? spelled(deep, unit_.perMetre * record.number("depth_sigma"), unit_.perMetre * flaw_.depthSigma)
            : "",
        remark};
  }

  Document::Table estimatesTable() const {
    Document::Table table{{{"Method", "", false},
                           {"Diameter", std::string(across_.symbol)},
                           {"Depth", std::string(unit_.symbol)},
                           {"Remark", "", false}}};
    std::vector<std::string> methods =
        namesOf(flaw_.estimates, [](const auto& named) { return named.first; });
    std::ranges::stable_sort(methods, {}, titleOfMethod);
    for (const std::string& method : methods) {
      if (std::vector<std::string> row = estimateRow(method); !row[1].empty() || !row[2].empty()) {
        table.rows.push_back(std::move(row));
      }
    }
    return table;
  }

  /// The terms add in quadrature to the sigma.
  Document::Table budgetTable() const {
    constexpr std::array terms = {"clutter", "material", "scale", "timing", "model"};
    Document::Table table{{{"Sigma of", "", false}}};
    for (const char* term : terms) {
      table.columns.push_back({titleFromName(term), "%"});
    }
    for (const auto& [name, value] : {std::pair{"diameter", flaw_.diameter()}, {"depth", flaw_.depth}}) {
      std::vector<std::string> row = {titleFromName(name)};
      for (const char* term : terms) {
        const double share = estimate("uncertainty").number(fmt::format("{}_{}", name, term)) / value;
        if (std::isfinite(share)) {
          row.push_back(fmt::format("{:.1f}", 100 * share));
        }
      }
      if (row.size() == table.columns.size()) {
        table.rows.push_back(std::move(row));
      }
    }
    return table;
  }

  const StoredResult& result_;
  const Indication& flaw_;
  const Indication& drawn_;
  LengthUnit unit_;
  ImageUnit across_;
  MapAxes axes_;
};

}  // namespace

std::string flawInWords(const Indication& onPart, const StoredResult& result, LengthUnit unit) {
  return FlawWriter(result, onPart, onPart, unit).summary();
}

void addFlawSections(Document& document, const StoredResult& result, const Indications& onPart,
                     const ReportStyle& style) {
  if (!indicationsOf(result.workspace).empty()) {
    document.add(Document::Heading{"Each indication", "each-indication"});
    document.add(
        Document::Paragraph{"The first line gives the result. The simpler methods in the tables are "
                            "cross-checks, and may be off by several per cent.",
                            true});
  }
  for (std::size_t index = 0; index < onPart.size(); ++index) {
    FlawWriter(result, onPart[index], indicationsOf(result.workspace)[index], style.unit).addTo(document);
  }
}

}  // namespace heatwake
