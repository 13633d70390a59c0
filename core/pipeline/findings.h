#pragma once

#include "heatwake/core/pipeline/workspace.h"

namespace heatwake {

/// Of the last run of a step; empty if it has not run.
const Record& findingsOf(const Workspace& workspace, std::string_view step);

/// A record's text of this name; empty if it has none.
std::string textIn(const Record& record, std::string_view name);

/// The same for a series.
std::vector<double> seriesIn(const Record& record, std::string_view name);

}  // namespace heatwake
