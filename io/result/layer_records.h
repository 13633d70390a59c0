#pragma once

#include "heatwake/core/pipeline/step.h"

namespace heatwake {

/// For each layer, from the surface down: the values that the analysis used, and in "origin" where they come
/// from.
std::vector<Record> layerRecordsOf(const Workspace& workspace, const Job& job);

}  // namespace heatwake
