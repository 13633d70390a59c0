#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/setup/acceptance.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/customer_words.h"
#include "heatwake/io/report/report_figures.h"
#include "heatwake/io/report/report_sections.h"
#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

constexpr std::string_view byPerson = "-by-person";

/// "redrawn, accepted"
std::string personsActsOn(const Indication& flaw) {
  std::vector<std::string> acts;
  for (const Flag& flag : flaw.flags) {
    if (flag.name.ends_with(byPerson) && !flag.name.starts_with("added")) {
      acts.push_back(flag.name.substr(0, flag.name.size() - byPerson.size()));
    }
  }
  return fmt::to_string(fmt::join(acts, ", "));
}

std::string entryText(const Indication& flaw, const StoredResult& result, LengthUnit unit) {
  std::string text = forCustomer(flawInWords(flaw, result, unit));
  if (const std::vector<Level> levels = levelsOf(flaw); !levels.empty()) {
    text += fmt::format(" {} levels, down to {}.", levels.size(),
                        spelledLength(std::ranges::max(levels, {}, &Level::depth).depth, unit, 2));
  }
  if (const std::string views = textIn(estimateOf(flaw, "views"), "names"); !views.empty()) {
    text += fmt::format(" Seen in {}.", views);
  }
  return text;
}

}  // namespace

bool countsInReport(const Indication& onPart, const StoredResult& result) {
  const Acceptance::Limit least = acceptanceOf(result.job.setup).ignoreBelow;
  const bool passes = result.ruling && result.ruling->flaws.contains(onPart.id) &&
                      result.ruling->flaws.at(onPart.id) == Decision::accept;
  const bool isIgnored =
      passes && least && onPart.diameter() * result.pixelSize().value_or(noValue) < least->value;
  return !isIgnored && !isPersonsMark(onPart);
}

DefectTable summaryTable(const Indications& onPart, const StoredResult& result, LengthUnit unit) {
  DefectTable table = defectTable(onPart, result.pixelSize(), result.ruling, unit);
  for (const char* heading : {"Area", "Air gap", "Flags", "Contrast", "Peak contrast", "SNR"}) {
    const auto column = std::ranges::find(table.columns, heading, &DefectTable::Column::heading);
    if (const auto index = column - table.columns.begin(); column != table.columns.end()) {
      table.columns.erase(column);
      std::ranges::for_each(table.rows, [=](auto& row) { row.erase(row.begin() + index); });
    }
  }
  if (std::ranges::any_of(onPart, [](const Indication& flaw) {
        return isFlagged(flaw, "added-by-person") || !personsActsOn(flaw).empty();
      })) {
    table.columns.insert(table.columns.end(), {{"Found by", "", false}, {"By a person", "", false}});
    for (std::size_t row = 0; row < onPart.size(); ++row) {
      table.rows[row].emplace_back(isFlagged(onPart[row], "added-by-person") ? "person" : "program");
      table.rows[row].push_back(personsActsOn(onPart[row]));
    }
  }
  std::ranges::for_each(table.missing, [](DefectTable::Note& note) { note.text = forCustomer(note.text); });
  table.flags.clear();
  return table;
}

void addFlawEntries(Document& document, const StoredResult& result, const Indications& onPart,
                    LengthUnit unit) {
  Document::Figures entries;
  Document::Terms unpictured;
  std::map<std::string, std::vector<int>> remarks;
  for (std::size_t index = 0; index < onPart.size(); ++index) {
    const Indication& flaw = onPart[index];
    if (!countsInReport(flaw, result)) {
      continue;
    }
    const bool judged = result.ruling && result.ruling->flaws.contains(flaw.id);
    const std::string title =
        fmt::format("Indication {}: {}{}", flaw.id, kindInWords(flaw),
                    judged ? fmt::format(" ({})", nameOf(result.ruling->flaws.at(flaw.id))) : "");
    if (auto closeUp =
            closeUpOf(result.workspace, result.job, indicationsOf(result.workspace)[index], unit)) {
      closeUp->title = title;
      closeUp->height = 120;
      entries.items.push_back({.name = anchorOfFlaw(flaw.id) + "-outline",
                               .drawing = layOut(*closeUp),
                               .caption = entryText(flaw, result, unit),
                               .anchor = anchorOfFlaw(flaw.id)});
    } else {
      unpictured.items.push_back({title, entryText(flaw, result, unit)});
    }
    for (const DefectTable::Note& note : flagNotesOf(flaw)) {
      if (!note.subject.ends_with(byPerson)) {
        remarks[forCustomer(note.text)].push_back(flaw.id);
      }
    }
  }
  if (entries.items.empty() && unpictured.items.empty()) {
    return;
  }
  for (const auto& [text, ids] : remarks) {
    unpictured.items.push_back({fmt::format("On #{}", fmt::join(ids, ", #")), text});
  }
  document.add(Document::Heading{"Each indication", "each-indication"});
  document.add(std::move(entries));
  document.add(std::move(unpictured));
}

}  // namespace heatwake
