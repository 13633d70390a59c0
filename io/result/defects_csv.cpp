#include "heatwake/io/result/defects_csv.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/support/words.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

/// The columns of text keep the place that they have in version 1, so further numbers follow them.
constexpr int kindColumn = 19;
constexpr int notesColumn = kindColumn + 3;

std::vector<std::string> csvHeadings() {
  std::vector<std::string> cells{"id"};
  for (const DefectField& field : defectFields({}, {}, std::nullopt)) {
    cells.push_back(field.name);
  }
  cells.insert(cells.begin() + kindColumn, {"kind", "polarity", "flags", "notes"});
  return cells;
}

std::vector<std::string> csvCells(const Indication& flaw, const Indication& onPart,
                                  std::optional<double> pixelSize) {
  std::vector<std::string> cells{std::to_string(flaw.id)};
  std::map<std::string, std::vector<std::string>> namesByReason;
  for (const DefectField& field : defectFields(flaw, onPart, pixelSize)) {
    cells.push_back(std::isfinite(field.value) ? storedNumber(field.value) : "");
    // A number that does not belong to this kind of flaw needs no note.
    if (!field.reason.empty() &&
        std::ranges::count(fieldDeclarations(), field.reason, &FieldDeclaration::usualReason) == 0) {
      namesByReason[field.reason].push_back(field.name);
    }
  }
  std::vector<std::string> notes;
  notes.reserve(namesByReason.size());
  for (const auto& [reason, names] : namesByReason) {
    notes.push_back(fmt::format("{}: {}", fmt::join(names, ", "), reason));
  }
  cells.insert(cells.begin() + kindColumn,
               {std::string(nameOf(flaw.kind)), std::string(nameOf(flaw.polarity)),
                csvText(fmt::to_string(fmt::join(namesOf(flaw.flags, &Flag::name), " "))),
                csvText(fmt::to_string(fmt::join(notes, " ")))});
  return cells;
}

std::string csvLine(const std::vector<std::string>& cells) {
  return fmt::format("{}\n", fmt::join(cells, ","));
}

}  // namespace

std::string defectsCsv(const Workspace& workspace, const Job& job) {
  const std::vector<std::string> headings = csvHeadings();
  std::string text = csvLine(headings);
  const Indications onPart = indicationsOnPart(workspace, job);
  for (std::size_t index = 0; index < onPart.size(); ++index) {
    text += csvLine(csvCells(indicationsOf(workspace)[index], onPart[index], pixelSizeOf(workspace, job)));
  }
  const Outcome outcome = outcomeOf(workspace);
  if (outcome == Outcome::inconclusive || outcome == Outcome::notInspected) {
    const OutcomeText words = describeOutcome(workspace);
    std::vector<std::string> sentences = words.gaps;
    sentences.insert(sentences.begin(), words.sentences());
    std::vector<std::string> cells(headings.size());
    cells.front() = nameOf(outcome);
    cells[notesColumn] = csvText(fmt::to_string(fmt::join(sentences, " ")));
    text += csvLine(cells);
  }
  return text;
}

}  // namespace heatwake
