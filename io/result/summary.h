#pragma once

#include <string>

#include "heatwake/core/pipeline/step.h"
#include "heatwake/io/result/defect_table.h"

namespace heatwake {

/// For the terminal: the table of indications, its notes, the readings of each graph, and the outcome with
/// what the shot covers. Ends with a line feed. Warnings and paths are left to the caller.
std::string summaryText(const Workspace& workspace, const Job& job);

/// In columns, for a terminal.
std::string alignedLines(const DefectTable& table);

}  // namespace heatwake
