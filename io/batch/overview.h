#pragma once

#include "heatwake/io/batch/batch.h"

namespace heatwake {

/// Writes batch.json, summary.csv and index.html, from each shot's ending and its result. Returns the table
/// and the tally as lines for a terminal.
std::string writeOverview(const Batch& batch, const std::vector<BatchShot>& shots,
                          const std::vector<ShotEnding>& endings);

}  // namespace heatwake
