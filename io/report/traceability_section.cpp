#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/setup/heating_side.h"
#include "heatwake/core/setup/shop_fields.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/report_sections.h"
#include "heatwake/io/result/dates.h"
#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/merged_views.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

/// Page one has room for about this much of a heading's text.
constexpr int shortHeading = 60;

std::string givenOr(const StoredResult& result, const std::string& key, const std::string& otherwise) {
  return result.job.setup.given.contains(key) ? result.job.setup.given.at(key) : otherwise;
}

std::string framesText(const Record& input) {
  const std::string content = textIn(input, "content");
  const double duration = input.number("duration");
  if (std::isnan(input.number("frames"))) {
    return "";
  }
  if (content == "scan") {
    return fmt::format("A scan of {:.0f} readings", input.number("width"));
  }
  const std::string what =
      content == "curves"
          ? fmt::format("{:.0f} curves of {:.0f} readings", input.number("width"), input.number("frames"))
          : fmt::format("{:.0f} frames of {:.0f} × {:.0f} pixels", input.number("frames"),
                        input.number("width"), input.number("height"));
  return what + (duration > 0 ? fmt::format(" over {:.4g} s, at {:.4g} Hz", duration,
                                            (input.number("frames") - 1) / duration)
                              : "");
}

std::string statedHeating(const StoredResult& result) {
  const Record& timing = findingsOf(result.workspace, "timing");
  std::string text = givenOr(result, "excitation.kind", timing.fields().empty() ? "" : "flash (not stated)");
  for (const auto& [key, words] :
       {std::pair{"excitation.duration", " for "}, {"excitation.frequency", " at "}}) {
    text += result.job.setup.given.contains(key) ? words + givenOr(result, key, "") : "";
  }
  return text + (isHeatedFromBehind(result.job.setup) ? ", from behind the part" : "");
}

std::string heatingText(const StoredResult& result) {
  const Record& timing = findingsOf(result.workspace, "timing");
  std::string text = statedHeating(result);
  if (const Record::Field* start = timing.find("start")) {
    text += fmt::format(", from {} after the first frame ({})",
                        formatQuantity(timing.number("start"), start->dimension, 4),
                        textIn(timing, "start_source"));
  }
  const Record& part = findingsOf(result.workspace, "calibrate");
  if (std::abs(part.number("start") - timing.number("start")) > part.number("start_sigma")) {
    text += fmt::format("; the sound area's course puts it at {} s",
                        withSigma(part.number("start"), part.number("start_sigma")));
  }
  return text;
}

Document::Terms recordingTerms(const StoredResult& result, LengthUnit unit) {
  const Record& input = result.input;
  const std::string digest = textIn(input, "sha256");
  Document::Terms terms{
      {{"Recording", inputNameOf(result.job)},
       {"SHA-256", digest.empty() ? "Not recorded in this result." : digest},
       {"Format", textIn(input, "format") + (input.number("size_bytes") > 0
                                                 ? fmt::format(", {:.0f} bytes", input.number("size_bytes"))
                                                 : "")},
       {"Content", framesText(input)},
       {placementOf(result.workspace) == nullptr ? "Pixel size" : "Typical pixel size",
        result.pixelSize() ? spelledLength(*result.pixelSize(), unit) : ""},
       {"Heating", heatingText(result)}}};
  if (const Record& placing = findingsOf(result.workspace, "import"); placing.number("landmarks_used") > 0) {
    terms.items.push_back(
        {"Landmarks", fmt::format("{:.0f} were used, and fit to {:.2f} px.", placing.number("landmarks_used"),
                                  placing.number("landmark_residual"))});
  }
  for (const auto& [name, text] : result.inputDetails) {
    terms.items.push_back({titleFromName(name), text});
  }
  return terms;
}

Document::Terms viewTerms(const StoredResult& result) {
  Document::Terms terms;
  for (const MergedView& view : mergedViewsOf(result.workspace)) {
    terms.items.push_back(
        {fmt::format("View {}", terms.items.size() + 1),
         fmt::format("{}, SHA-256 {}", view.recording, view.sha256.empty() ? "not recorded" : view.sha256)});
  }
  return terms;
}

Document::Terms layerTerms(const StoredResult& result, LengthUnit unit) {
  Document::Terms terms;
  for (const Record& layer : result.layers) {
    std::vector<std::string> parts;
    parts.push_back(std::isnan(layer.number("thickness"))
                        ? "Thickness not stated"
                        : spelledLength(layer.number("thickness"), unit) + " thick");
    if (!textIn(layer, "material").empty()) {
      parts.push_back(textIn(layer, "material"));
    }
    for (const auto& [name, words] : {std::pair{"diffusivity", "diffusivity"},
                                      {"conductivity", "conductivity"},
                                      {"conductivity_x", "along x"},
                                      {"conductivity_y", "along y"}}) {
      if (const Record::Field* field = layer.find(name);
          field != nullptr && std::isfinite(layer.number(name))) {
        parts.push_back(fmt::format("{} {}", words,
                                    field->dimension == Dimension::diffusivity
                                        ? fmt::format("{:.3g} mm²/s", 1e6 * layer.number(name))
                                        : formatQuantity(layer.number(name), field->dimension, 3)));
      }
    }
    terms.items.push_back({fmt::format("Layer {}", terms.items.size() + 1),
                           fmt::format("{}. {}", fmt::join(parts, ", "), textIn(layer, "origin"))});
  }
  const Record& measured = findingsOf(result.workspace, "diffusivity");
  if (const double value = measured.number("diffusivity"); std::isfinite(value)) {
    terms.items.push_back({"Diffusivity in this shot",
                           fmt::format("{} mm²/s, from the {}; the {} value was used.",
                                       withSigma(1e6 * value, 1e6 * measured.number("diffusivity_sigma")),
                                       textIn(measured, "source"), textIn(measured, "used"))});
  }
  return terms;
}

/// What `calibrate` measured, beside the layers.
Document::Terms soundPartTerms(const Record& part, LengthUnit unit) {
  Document::Terms terms;
  if (part.fields().empty()) {
    return terms;
  }
  const std::string model = textIn(part, "model");
  terms.items.push_back({"Model", model == "fitted" ? "Fitted to the sound area."
                                  : model == "stated"
                                      ? "As stated: no fit explains the sound area."
                                      : "None: the setup and the shot do not determine one."});
  for (const auto& [name, words] : {std::pair{"misfit", "Greatest misfit"},
                                    {"clutter", "Clutter"},
                                    {"unevenness", "Unevenness of the diffusivity"}}) {
    if (part.number(name) > 0) {
      terms.items.push_back({words, fmt::format("{:.1f} %", 100 * part.number(name))});
    }
  }
  for (const auto& [name, words] : {std::pair{"paint", "Paint"}, {"absorption_depth", "Light enters to"}}) {
    if (part.number(name) > 0) {
      terms.items.push_back(
          {words, fmt::format("About {:.2g} {}", unit.perMetre * part.number(name), unit.symbol)});
    }
  }
  return terms;
}

Document::Table recipeTable(const Workspace& workspace) {
  Document::Table table{{{"Steps", "", false}, {"Plugin", "", false}, {"Arguments", "", false}}};
  for (const StepRun& run : workspace.history) {
    const auto arguments =
        namesOf(run.arguments, [](const auto& named) { return named.first + " = " + named.second; });
    const std::string plugin = fmt::format("{} {}", run.plugin, run.pluginVersion);
    if (arguments.empty() && !table.rows.empty() && table.rows.back()[1] == plugin &&
        table.rows.back()[2].empty()) {
      table.rows.back()[0] += ", " + run.step;
    } else {
      table.rows.push_back({run.step, plugin, fmt::to_string(fmt::join(arguments, ", "))});
    }
  }
  return table;
}

Document::Paragraph closingWords(const StoredResult& result) {
  return {
      fmt::format("Analysed with heatwake {}{}. “heatwake repeat” on {} gives the same numbers again. This "
                  "report claims "
                  "conformance to no standard. The program's accuracy has been checked on simulations, and "
                  "on one measured specimen with known flaws.",
                  result.programVersion, result.created.empty() ? "" : " on " + result.created,
                  isMerged(result.workspace) ? "each view's result" : "the result folder"),
      true};
}

void addShopEquipment(Document& document, const StoredResult& result) {
  Document::Table table{{{"Equipment", "", false},
                         {"Serial number", "", false},
                         {"Calibrated", "", false},
                         {"Due", "", false}}};
  const auto inspected = dayOf(dateOfInspection(result));
  for (const auto& [name, serial, calibrated, due] : equipmentOf(result.job.setup.given)) {
    const bool isOverdue = inspected && dayOf(due) && dayOf(due) < inspected;
    table.rows.push_back({name, serial, calibrated, due + (isOverdue ? " (overdue)" : "")});
  }
  if (!table.rows.empty()) {
    document.add(std::move(table));
  }
  document.add(
      Document::Terms{{{"Reference standard", textIn(findingsOf(result.workspace, "import"), "standard")}}});
}

}  // namespace

void addEquipmentSection(Document& document, const StoredResult& result, LengthUnit unit) {
  document.add(Document::Heading{"Equipment and recording", "equipment"});
  addShopEquipment(document, result);
  Document::Terms terms = isMerged(result.workspace) ? viewTerms(result) : recordingTerms(result, unit);
  std::erase_if(terms.items, [](const Document::Term& term) {
    constexpr auto kept = std::to_array<std::string_view>(
        {"Recording", "SHA-256", "Content", "Landmarks", "Pixel size", "Typical pixel size"});
    return std::ranges::count(kept, term.subject) == 0 && !term.subject.starts_with("View ");
  });
  terms.items.push_back({"Heating", statedHeating(result)});
  terms.items.push_back(
      {"Wall, as stated",
       fmt::to_string(fmt::join(namesOf(result.layers,
                                        [&](const Record& layer) {
                                          const double thickness = layer.number("thickness");
                                          return std::string(trimmed(fmt::format(
                                              "{} {}",
                                              std::isnan(thickness) ? "" : spelledLength(thickness, unit),
                                              textIn(layer, "material"))));
                                        }),
                                " on "))});
  document.add(std::move(terms));
  document.add(closingWords(result));
}

void addTraceabilitySection(Document& document, const StoredResult& result, LengthUnit unit) {
  const auto addPart = [&](std::string heading, Document::Block block, bool isEmpty) {
    const std::string anchor = "trace-" + plainFileStem(heading.substr(0, heading.find(' ')));
    document.add(Document::Heading{std::move(heading), anchor, true});
    document.add(isEmpty ? Document::Paragraph{"None."} : std::move(block));
  };
  document.add(Document::Heading{"Traceability", "traceability"});
  addShopEquipment(document, result);
  document.add(isMerged(result.workspace) ? viewTerms(result) : recordingTerms(result, unit));
  const Document::Terms layers = layerTerms(result, unit);
  addPart("Material values", layers, layers.items.empty());
  if (const Document::Terms sound = soundPartTerms(findingsOf(result.workspace, "calibrate"), unit);
      !sound.items.empty()) {
    addPart("Sound part", sound, false);
  }
  Document::Terms given;
  for (const auto& [key, value] : result.job.setup.given) {
    if (!key.starts_with("report.") || (key != "report.notes" && characterCount(value) > shortHeading)) {
      given.items.push_back({key, value});
    }
  }
  addPart("Setup, as given", given, given.items.empty());
  const Document::Bullets edits{
      namesOf(decisionsIn(result.workspace), [](const PersonsDecision& own) { return own.sentence(); })};
  addPart("Edits by a person", edits, edits.items.empty());
  addPart(fmt::format("Recipe “{}”", result.job.recipeName), recipeTable(result.workspace),
          result.workspace.history.empty());
  document.add(closingWords(result));
}

}  // namespace heatwake
