#include "heatwake/io/result/summary.h"

#include <algorithm>

#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/reading_tables.h"
#include "heatwake/io/result/result_graphs.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {

std::string alignedLines(const DefectTable& table) {
  std::vector<std::vector<std::string>> rows(2);
  for (const DefectTable::Column& column : table.columns) {
    rows[0].push_back(column.heading);
    rows[1].push_back(column.unit);
  }
  std::erase_if(rows, [](const auto& row) { return std::ranges::all_of(row, &std::string::empty); });
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());

  std::vector<int> widths(table.columns.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], characterCount(row[i]));
    }
  }

  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - characterCount(row[i]), ' ');
      text += (table.columns[i].numeric ? padding + row[i] : row[i] + padding) + "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

namespace {

std::string noteLines(const std::vector<DefectTable::Note>& notes) {
  std::string text;
  for (const DefectTable::Note& note : notes) {
    text += fmt::format("{}: {}\n", note.subject, note.text);
  }
  return text;
}

std::string readingLines(const Graph& graph) {
  std::string text;
  for (const DefectTable& table : readingTables(graph)) {
    text += (table.rows.empty() ? "" : alignedLines(table)) + noteLines(table.missing) + '\n';
  }
  return text.empty() ? text : fmt::format("{}\n\n{}", graph.title, text);
}

}  // namespace

std::string summaryText(const Workspace& workspace, const Job& job) {
  std::string text;
  const std::optional<Ruling> ruling = rulingOf(workspace, job);
  const Indications flaws = indicationsOnPart(workspace, job);
  const DefectTable table = defectTable(flaws, pixelSizeOf(workspace, job), ruling);
  if (!table.rows.empty()) {
    const std::string notes = noteLines(table.missing) + noteLines(table.flags);
    text = alignedLines(table) + '\n' + (notes.empty() ? "" : notes + '\n');
  }
  for (const Indication& flaw : flaws) {
    if (const std::vector<Level> levels = levelsOf(flaw); !levels.empty()) {
      text += fmt::format("The levels of #{}\n\n{}\n", flaw.id,
                          alignedLines(levelTable(levels, pixelSizeOf(workspace, job), millimetres)));
    }
  }
  if (const Structure& structure = structureOf(workspace); !structure.empty()) {
    text += fmt::format("Taken as structure: {}.\n", structureInWords(structure));
  }
  for (const ResultGraph& saved : resultGraphs(workspace)) {
    text += readingLines(*saved.graph);
  }
  const OutcomeText outcome = describeOutcome(workspace);
  text += outcome.sentences() + '\n';
  for (const std::string& gap : outcome.gaps) {
    text += fmt::format("  - {}\n", gap);
  }
  if (ruling) {
    text += fmt::format("\n{}.\n", ruling->headline());
    for (const std::string& reason : ruling->reasons) {
      text += std::ranges::count(outcome.gaps, reason) > 0 ? "" : fmt::format("  - {}\n", reason);
    }
  }
  return printable(text);
}

}  // namespace heatwake
