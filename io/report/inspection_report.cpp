#include "heatwake/io/report/inspection_report.h"

#include <algorithm>

#include <fmt/format.h>

#include "heatwake/core/setup/shop_fields.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/customer_words.h"
#include "heatwake/io/report/report_figures.h"
#include "heatwake/io/report/report_sections.h"
#include "heatwake/io/report/result_charts.h"
#include "heatwake/io/result/dates.h"
#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/reading_tables.h"
#include "heatwake/io/result/result_graphs.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

using Tone = Document::Tone;

/// With more items than this in its banner, page one would have no room for its map.
constexpr std::size_t mostBannerItems = 4;

bool measuresThickness(const Workspace& workspace) {
  return workspace.find<Map>("thickness") != nullptr || workspace.find<Graph>("thickness_fit") != nullptr;
}

Document::Banner bannerOf(const StoredResult& result, LengthUnit unit) {
  const Outcome outcome = outcomeOf(result.workspace);
  OutcomeText words = describeOutcome(result.workspace, unit);
  if (outcome == Outcome::notInspected && measuresThickness(result.workspace)) {
    words = {"Thickness measured", "This analysis does not look for flaws."};
  }
  if (!result.ruling) {
    const Tone tone = outcome == Outcome::inconclusive ? Tone::doubtful : Tone::plain;
    return {tone, words.headline,
            words.explanation + " No acceptance limits were given, so there is no verdict.", words.gaps};
  }
  const Decision decision = result.ruling->decision;
  const Tone tone = decision == Decision::accept   ? Tone::good
                    : decision == Decision::review ? Tone::doubtful
                                                   : Tone::bad;
  return {tone, result.ruling->headline(), words.sentences(), result.ruling->reasons};
}

/// "max diameter 5 mm; min depth 1 mm"
std::string limitsInWords(const std::vector<Entry>& entries) {
  return fmt::to_string(fmt::join(namesOf(entries,
                                          [](const Entry& entry) {
                                            return lowerCase(titleFromName(entry.name())) + ' ' +
                                                   entry.spelling;
                                          }),
                                  "; "));
}

std::string limitsText(const Setup& setup) {
  std::vector<Entry> general = entriesOfGiven(setup.given);
  std::string rules;
  for (auto [number, rule] : tablesOfList(general, "limits")) {
    const Entry* name = rule.find("name");
    rules += fmt::format("“{}”: ", name == nullptr ? fmt::format("rule {}", number) : name->spelling);
    std::erase_if(rule.items, [](const Entry& item) { return item.name() == "name"; });
    rules += limitsInWords(rule.items) + ". ";
  }
  std::erase_if(general, [](const Entry& entry) { return !entry.key.starts_with("acceptance."); });
  return general.empty() && rules.empty()
             ? ""
             : fmt::format(
                   "Limits: {}{}{}A limit within {:g} standard deviations of a value calls for a review.",
                   limitsInWords(general), general.empty() ? "" : ". ", rules, guardBand);
}

Document::Figure figureOfPicture(const Raster<Colour>& picture, const std::string& caption,
                                 double mostHeight) {
  const double scale = std::min({1.0, 780.0 / picture.width, mostHeight / picture.height});
  const Drawing::Box box{0, 0, std::max(scale * picture.width, 1.0), std::max(scale * picture.height, 1.0)};
  return {
      "", {caption, box.width, box.height, {255, 255, 255}, {Drawing::Picture{box, picture, true}}}, caption};
}

class ReportWriter {
 public:
  /// `result` is `measured` with its maps on an even grid.
  ReportWriter(const StoredResult& measured, const StoredResult& result, const ReportStyle& style)
      : result_(result),
        flaws_(indicationsOnPart(measured.workspace, measured.job)),
        style_(style),
        document_(documentAbout(result, style, "Thermography report")),
        maps_(reportFigures(result.workspace, result.job, style.unit)),
        graphs_(resultGraphs(result.workspace)) {
    std::erase_if(graphs_, [](const ResultGraph& saved) { return saved.name == "detectability"; });
  }

  Document write() && {
    addPageOne();
    for (const ReportSection section : style_.sections) {
      add(section);
    }
    // The warnings are shown even if the template leaves out their section.
    if (!style_.has(ReportSection::limits) && !style_.has(ReportSection::coverage)) {
      addWarningsAlone();
    }
    while (std::holds_alternative<Document::PageBreak>(document_.blocks.back())) {
      document_.blocks.pop_back();
    }
    return std::move(document_);
  }

 private:
  /// A short report is for the customer, and runs on from page one.
  bool isShort() const { return style_.has(ReportSection::summary); }
  bool hasAnchors() const { return style_.has(ReportSection::flaws) || style_.has(ReportSection::entries); }

  void addPageOne() {
    Document::Banner banner = bannerOf(result_, style_.unit);
    banner.items = isShort() ? forCustomer(banner.items) : banner.items;
    reasons_ = banner.items;
    if (reasons_.size() > mostBannerItems) {
      banner.items.resize(mostBannerItems - 1);
      banner.items.push_back(
          fmt::format("And {} more; see “{}”.", reasons_.size() - banner.items.size(), reasonsHeading()));
    }
    document_.add(std::move(banner));
    document_.add(Document::Paragraph{limitsText(result_.job.setup), true});

    if (const Structure& structure = structureOf(result_.workspace); !structure.empty()) {
      document_.add(Document::Paragraph{fmt::format("Taken as structure: {}.{}", structureInWords(structure),
                                                    isShort() ? "" : " Check that against the drawing."),
                                        true});
    }
    if (const std::size_t count = gapsAndWarnings(result_.workspace).size(); count > 0) {
      document_.add(Document::Paragraph{
          fmt::format("The analysis gave {} warning{}; see “What the shot could not see”.", count,
                      count == 1 ? "" : "s"),
          true});
    }
    if (!maps_.empty()) {
      addMap(maps_.front());
    } else if (!graphs_.empty()) {
      addGraph(graphs_.front());
      graphs_.erase(graphs_.begin());
    }
    if (!isShort()) {
      document_.add(Document::PageBreak{});
      addReasonsAndNotes();
    }
  }

  std::string reasonsHeading() const {
    return result_.ruling ? "Reasons for the verdict" : "What is not ruled out";
  }

  void addReasonsAndNotes() {
    if (reasons_.size() > mostBannerItems) {
      document_.add(Document::Heading{reasonsHeading(), "reasons"});
      document_.add(Document::Bullets{reasons_});
    }
    if (style_.photograph.size() > 0) {
      document_.add(Document::Heading{"The part", "photograph"});
      document_.add(Document::Figures{{figureOfPicture(style_.photograph, "Photograph of the part", 220)}});
    }
    if (const std::string& notes = result_.job.setup.report.notes; !notes.empty()) {
      document_.add(Document::Heading{"Notes", "notes"});
      document_.add(Document::Paragraph{notes});
    }
  }

  void addMap(MapFigure figure) {
    figure.height = isShort() ? std::min(figure.height, 330.0) : figure.height;
    if (!hasAnchors()) {
      std::ranges::for_each(figure.outlines, [](MapFigure::Outline& outline) { outline.anchor.clear(); });
    }
    Document::Figure shown{plainFileStem(figure.name), layOut(figure), figure.caption};
    if (figure.name == "depth" || figure.name == "thickness") {
      Image values = result_.workspace.find<Map>(figure.name)->image;
      std::ranges::for_each(values.pixels, [&](float& value) { value *= style_.unit.perMetre; });
      const ImageUnit across(result_.pixelSize(), style_.unit);
      shown.readout = {std::move(values), titleFromName(figure.name), std::string(style_.unit.symbol),
                       across.perPixel,   std::string(across.symbol), figure.axes.origin,
                       figure.axes.ySign};
    }
    document_.add(Document::Figures{{std::move(shown)}});
  }

  void addTable(const DefectTable& table, std::vector<std::string> anchors = {}) {
    document_.add(Document::Table{table.columns, table.rows, std::move(anchors)});
  }

  void addGraph(const ResultGraph& saved) {
    document_.add(Document::Figures{{{"graph-" + saved.stem, layOut(chartOf(*saved.graph), 640, 260)}}});
    for (const DefectTable& table : readingTables(*saved.graph)) {
      addTable(table);
      document_.add(Document::Terms{table.missing});
    }
  }

  void addDefectTable() {
    const Indications& flaws = flaws_;
    if (flaws.empty()) {
      return;
    }
    const DefectTable table = isShort()
                                  ? summaryTable(flaws, result_, style_.unit)
                                  : defectTable(flaws, result_.pixelSize(), result_.ruling, style_.unit);
    std::vector<std::string> anchors;
    for (std::size_t index = 0; hasAnchors() && index < flaws.size(); ++index) {
      const bool isShown = style_.has(ReportSection::flaws) || countsInReport(flaws[index], result_);
      anchors.push_back(isShown ? anchorOfFlaw(flaws[index].id) : "indications");
    }
    const bool tolerant = std::ranges::any_of(
        result_.job.setup.given, [](const auto& given) { return given.first.starts_with("tolerances."); });
    const bool isPlaced = placementOf(result_.workspace) != nullptr;
    document_.add(Document::Heading{"Indications", "indications"});
    addTable(table, std::move(anchors));
    document_.add(Document::Paragraph{
        fmt::format("The diameter is that of the circle of equal area, and ± is one "
                    "standard deviation, {}. Positions are {}.",
                    tolerant   ? "with the stated tolerances"
                    : isPlaced ? "with the material's spread and the error of the landmarks"
                               : "with the material's spread, and the scale taken as exact",
                    isPlaced ? "the part's own, and sizes lie along its surface"
                             : "measured from the centre of the top-left pixel"),
        true});
    document_.add(Document::Terms{table.missing});
    document_.add(Document::Terms{table.flags});
  }

  void addDecisions() {
    Document::Bullets sentences{namesOf(decisionsIn(result_.workspace), &PersonsDecision::sentence)};
    const Indications& flaws = indicationsOf(result_.workspace);
    if (sentences.items.empty()) {
      if (isShort() && !flaws.empty()) {
        document_.add(Document::Paragraph{
            "The program found and sized these indications; no person has decided on them.", true});
      }
      return;
    }
    if (const auto open = std::ssize(flaws) - std::ranges::count_if(flaws, isDecided); open > 0) {
      sentences.items.push_back(
          fmt::format("A person has neither accepted nor rejected {} of the indications.", open));
    }
    document_.add(Document::Heading{"Decisions of a person", "decisions"});
    document_.add(std::move(sentences));
  }

  void addStructure() {
    if (const Structure& structure = structureOf(result_.workspace); !structure.empty()) {
      document_.add(Document::Heading{"Structure", "structure"});
      addTable(
          structureTable(structureOnPart(result_.workspace, result_.job), result_.pixelSize(), style_.unit));
      document_.add(Document::Paragraph{
          "Flaws were sought within each zone, against its own response. A stringer that has come off along "
          "its whole length does not show, and so is missing here. A narrow zone reads thinner than it is.",
          true});
    }
  }

  void addViews() {
    if (!style_.views.empty()) {
      document_.add(Document::Heading{"Views", "views"});
    }
    for (const auto& [caption, picture] : style_.views) {
      document_.add(Document::Figures{{figureOfPicture(picture, caption, 560)}});
    }
  }

  void addSummary() {
    addThicknessSection(document_, result_, style_.unit);
    addDefectTable();
    addDecisions();
    addReasonsAndNotes();
    addOverviewOfViews(document_, result_, style_.unit);
    // Where no flaws were sought, and in transmission, the curves and maps are the result.
    for (const ReportSection section : {ReportSection::graphs, ReportSection::maps}) {
      const bool areResult = outcomeOf(result_.workspace) == Outcome::notInspected ||
                             result_.workspace.find<Map>("shadow") != nullptr;
      if (areResult && !style_.has(section)) {
        add(section);
      }
    }
  }

  void addWarningsAlone() {
    if (const std::vector<std::string> warnings = gapsAndWarnings(result_.workspace); !warnings.empty()) {
      document_.add(Document::Heading{"What the shot could not see", "limits"});
      document_.add(Document::Bullets{warnings});
    }
  }

  void add(ReportSection section) {
    switch (section) {
      case ReportSection::summary:
        return addSummary();
      case ReportSection::entries:
        return addFlawEntries(document_, result_, flaws_, style_.unit);
      case ReportSection::coverage:
        return addCoverageSection(document_, result_, style_.unit);
      case ReportSection::equipment:
        return addEquipmentSection(document_, result_, style_.unit);
      case ReportSection::table:
        addThicknessSection(document_, result_, style_.unit);
        addDefectTable();
        addDecisions();
        addStructure();
        return addOverviewOfViews(document_, result_, style_.unit);
      case ReportSection::flaws:
        return addFlawSections(document_, result_, flaws_, style_);
      case ReportSection::graphs:
        if (!graphs_.empty()) {
          document_.add(Document::Heading{"Curves", "curves"});
        }
        std::ranges::for_each(graphs_, [&](const ResultGraph& saved) { addGraph(saved); });
        return;
      case ReportSection::maps:
        for (std::size_t index = 1; index < maps_.size(); ++index) {
          if (index == 1) {
            document_.add(Document::Heading{"Further maps", "maps"});
          }
          addMap(maps_[index]);
        }
        return;
      case ReportSection::views:
        return addViews();
      case ReportSection::limits:
        return addLimitsSection(document_, result_, style_.unit);
      case ReportSection::traceability:
        return addTraceabilitySection(document_, result_, style_.unit);
      case ReportSection::signatures:
        document_.add(Document::Heading{"Signatures", "signatures"});
        // The lines may come to stand on a page of their own.
        document_.add(
            Document::Paragraph{fmt::format("For the analysis of {}{}. {}.", inputNameOf(result_.job),
                                            result_.created.empty() ? "" : " on " + result_.created,
                                            bannerOf(result_, style_.unit).headline)});
        return document_.add(Document::Signatures{style_.signatures});
    }
  }

  const StoredResult& result_;
  Indications flaws_;
  const ReportStyle& style_;
  Document document_;
  std::vector<MapFigure> maps_;
  std::vector<ResultGraph> graphs_;
  std::vector<std::string> reasons_;
};

}  // namespace

std::string anchorOfFlaw(int id) { return fmt::format("flaw-{}", id); }

std::string spelledLength(double length, LengthUnit unit, int digits) {
  return fmt::format("{} {}",
                     numberOrDash(unit.perMetre * length, placeOfDigit(unit.perMetre * length, digits)),
                     unit.symbol);
}

Document documentAbout(const StoredResult& result, const ReportStyle& style, std::string kind) {
  const Setup& setup = result.job.setup;
  const ReportHeading& heading = setup.report;
  Document document{
      .kind = std::move(kind),
      .title = heading.title.empty() ? inputNameOf(result.job) : heading.title,
      .company = style.company,
      .logo = style.logo,
      .facts = {{"Part", heading.part},
                {"Serial number", heading.serial},
                {setup.given.contains("report.date") ? "Date" : "Date of analysis", dateOfInspection(result)},
                {"Operator", heading.operatorName},
                {"Procedure", heading.procedure},
                {"Recording", inputNameOf(result.job)}},
      .paper = style.paper};
  for (Document::Term& fact : document.facts) {
    fact.text = fact.text.empty() ? "not stated" : fact.text;
  }
  for (auto& [label, text] : headingOf(setup.given)) {
    document.facts.push_back({std::move(label), std::move(text)});
  }
  return document;
}

Document inspectionReport(const StoredResult& result, const ReportStyle& style) {
  const std::optional<StoredResult> flat = unrolled(result);
  return ReportWriter(result, flat ? *flat : result, style).write();
}

}  // namespace heatwake
