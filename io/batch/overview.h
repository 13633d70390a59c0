#pragma once

#include "heatwake/io/batch/batch.h"
#include "heatwake/io/result/defect_table.h"

namespace heatwake {

/// Writes batch.json, summary.csv and index.html, from each shot's ending and its result. Returns the table
/// and the tally as lines for a terminal.
std::string writeOverview(const Batch& batch, const std::vector<BatchShot>& shots,
                          const std::vector<ShotEnding>& endings);

/// What a batch's folder says of its shots.
struct BatchOverview {
  std::string tally;
  DefectTable table;
  std::vector<std::filesystem::path> results;  ///< for each row; empty if it has none
};

bool isBatchFolder(const std::filesystem::path& folder);

/// Throws InputError if batch.json is damaged, or of a later version.
BatchOverview readOverview(const std::filesystem::path& folder);

}  // namespace heatwake
