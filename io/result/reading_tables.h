#pragma once

#include <vector>

#include "heatwake/core/data/graph.h"
#include "heatwake/io/result/defect_table.h"

namespace heatwake {

/// A graph's readings as people read them, rounded to their sigmas. Neighbours with the same fields are the
/// rows of one table; a reading that stands alone has a row for each field.
std::vector<DefectTable> readingTables(const Graph& graph);

}  // namespace heatwake
