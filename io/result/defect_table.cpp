#include "heatwake/io/result/defect_table.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/result_unit.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

constexpr const char* dash = "–";

/// For a value that is shown without its sigma: as far as sigma's first digit, in two or three digits.
int placeWithoutSigma(double value, double sigma) {
  const int place = std::isnormal(sigma) ? placeOfDigit(sigma, 1) : placeOfDigit(value, 3);
  return std::clamp(place, placeOfDigit(value, 2), placeOfDigit(value, 3));
}

/// The air gap that would have the disbond's thermal resistance, or else a lower bound on it.
std::string gapCell(const Indication& flaw) {
  const Record& record = estimateOf(flaw, "model");
  if (const double gap = 1e6 * record.number("air_gap"); std::isfinite(gap)) {
    return withSigma(gap, 1e6 * record.number("air_gap_sigma"));
  }
  const double least = 1e6 * record.number("air_gap_least");
  return std::isfinite(least) ? "≥ " + roundedTo(least, placeOfDigit(least, 2)) : "";
}

std::string flagsCell(const Indication& flaw) {
  return fmt::to_string(fmt::join(namesOf(flaw.flags, &Flag::name), ", "));
}

struct ColumnRule {
  DefectTable::Column column;
  std::function<std::string(const Indication&)> cell;
};

/// The field with its sigma, if it has one.
ColumnRule columnOf(const FieldDeclaration& field, std::optional<double> pixelSize, LengthUnit length) {
  const ImageUnit across(pixelSize, length);
  const ResultUnit plain = resultUnit(field.dimension);
  const auto [symbol, factor] =
      field.dimension == Dimension::pixels   ? std::pair(across.symbol, across.perPixel)
      : field.dimension == Dimension::length ? std::pair(length.symbol, length.perMetre)
                                             : std::pair(plain.symbol, plain.perSi);
  return {{field.heading, std::string(symbol)}, [&field, scale = factor](const Indication& flaw) {
            return withSigma(scale * field.valueIn(flaw), scale * fieldValue(flaw, field.name + "_sigma"));
          }};
}

std::vector<ColumnRule> columnRules(std::optional<double> pixelSize, LengthUnit length,
                                    const std::optional<Ruling>& ruling) {
  const double scale = ImageUnit(pixelSize, length).perPixel;
  const std::string unit(ImageUnit(pixelSize, length).symbol);
  const int positionPlace = placeOfDigit(scale / 2, 1);
  using Flaw = const Indication&;
  // The place and size come from the outline, and are rounded to what that can tell.
  std::vector<ColumnRule> rules = {
      {{"#"}, [](Flaw flaw) { return std::to_string(flaw.id); }},
      {{"x", unit}, [=](Flaw flaw) { return numberOrDash(scale * flaw.centre().x, positionPlace); }},
      {{"y", unit}, [=](Flaw flaw) { return numberOrDash(scale * flaw.centre().y, positionPlace); }},
      {{"Diameter", unit},
       [=](Flaw flaw) {
         return flaw.area() > 0 ? withSigma(scale * flaw.diameter(), scale * flaw.diameterSigma) : dash;
       }},
      {{"Length × width", unit},
       [=](Flaw flaw) {
         const int place = std::max(placeWithoutSigma(scale * flaw.length, scale * flaw.diameterSigma),
                                    placeOfDigit(scale * flaw.width, 2));
         return numberOrDash(scale * flaw.length, place) + " × " + numberOrDash(scale * flaw.width, place);
       }},
      {{"Area", unit + "²"},
       [=](Flaw flaw) {
         const double area = scale * scale * flaw.area();
         const double sigma = 2 * area * flaw.diameterSigma / flaw.diameter();
         return area > 0 ? numberOrDash(area, placeWithoutSigma(area, sigma)) : dash;
       }},
  };
  for (const FieldDeclaration& field : fieldDeclarations()) {
    if (!field.heading.empty()) {
      rules.push_back(columnOf(field, pixelSize, length));
    }
  }
  rules.insert(rules.end(),
               {{{"Kind", "", false}, kindInWords},
                {{"Air gap", "µm"}, gapCell},
                {{"Views", "", false},
                 [](Flaw flaw) {
                   return fmt::to_string(fmt::join(seriesIn(estimateOf(flaw, "views"), "numbers"), ", "));
                 }},
                {{"Verdict", "", false},
                 [&](Flaw flaw) {
                   return std::string(
                       ruling && ruling->flaws.contains(flaw.id) ? nameOf(ruling->flaws.at(flaw.id)) : "");
                 }},
                {{"Flags", "", false}, flagsCell}});
  return rules;
}

/// What the dashes in a row stand for, each as a subject and its reason.
std::vector<DefectTable::Note> dashesOf(const Indication& flaw) {
  std::vector<DefectTable::Note> notes;
  const auto explain = [&](bool missing, const std::string& subject, const std::string& name) {
    if (missing) {
      notes.push_back({subject, reasonForMissing(flaw, name)});
    }
  };
  const bool outlined = flaw.area() > 0;
  explain(!outlined, "No outline", "diameter");
  explain(outlined && !std::isfinite(flaw.diameterSigma), "No diameter uncertainty", "diameter_sigma");
  explain(!std::isfinite(flaw.length), "No length", "length");
  explain(!std::isfinite(flaw.width), "No width", "width");
  for (const FieldDeclaration& field : fieldDeclarations()) {
    const std::string sigma = field.name + "_sigma";
    const bool hasSigma = std::ranges::count(fieldDeclarations(), sigma, &FieldDeclaration::name) > 0;
    const bool isKnown = std::isfinite(field.valueIn(flaw));
    if (!field.heading.empty()) {
      explain(!isKnown, "No " + lowerCase(field.heading), field.name);
      explain(isKnown && hasSigma && !std::isfinite(fieldValue(flaw, sigma)),
              "No " + lowerCase(field.heading) + " uncertainty", sigma);
    }
  }
  return notes;
}

/// Each note once. It names its indications unless it is the only note on its subject.
template <class NotesOf>
std::vector<DefectTable::Note> gatherNotes(const Indications& indications, NotesOf notesOf) {
  std::map<std::string, std::map<std::string, std::vector<int>>> idsBySubjectAndText;
  for (const Indication& flaw : indications) {
    for (const DefectTable::Note& note : notesOf(flaw)) {
      idsBySubjectAndText[note.subject][note.text].push_back(flaw.id);
    }
  }
  std::vector<DefectTable::Note> notes;
  for (const auto& [subject, idsByText] : idsBySubjectAndText) {
    for (const auto& [text, ids] : idsByText) {
      notes.push_back(
          {idsByText.size() == 1 ? subject : fmt::format("{} (#{})", subject, fmt::join(ids, ", #")), text});
    }
  }
  return notes;
}

}  // namespace

DefectTable defectTable(const Indications& indications, std::optional<double> pixelSize,
                        const std::optional<Ruling>& ruling, LengthUnit unit) {
  DefectTable table{.missing = gatherNotes(indications, dashesOf),
                    .flags = gatherNotes(indications, flagNotesOf)};
  table.rows.resize(indications.size());
  for (const ColumnRule& rule : columnRules(pixelSize, unit, ruling)) {
    std::vector<std::string> cells(indications.size());
    std::ranges::transform(indications, cells.begin(), rule.cell);
    if (std::ranges::all_of(cells, &std::string::empty)) {
      continue;
    }
    table.columns.push_back(rule.column);
    for (std::size_t row = 0; row < cells.size(); ++row) {
      table.rows[row].push_back(std::move(cells[row]));
    }
  }
  return table;
}

std::vector<DefectTable::Note> flagNotesOf(const Indication& flaw) {
  std::vector<DefectTable::Note> notes;
  notes.reserve(flaw.flags.size());
  for (const Flag& flag : flaw.flags) {
    notes.push_back({flag.name, asSentence(flag.meaning)});
  }
  return notes;
}

std::string kindInWords(const Indication& flaw) {
  return flaw.kind == FlawKind::unknown ? fmt::format("{} spot", nameOf(flaw.polarity))
                                        : std::string(nameOf(flaw.kind));
}

}  // namespace heatwake
