#pragma once

#include "heatwake/core/support/progress.h"
#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/stored_result.h"

namespace heatwake {

struct MergeRequest {
  std::vector<std::filesystem::path> results;
  std::filesystem::path folder;
  /// For views without landmarks: where each one's first pixel lies on the part, in metres.
  Polygon offsets;
  bool byOverlap = false;  ///< or else they are placed by what they share
  std::optional<ReportStyle> report;
};

/// From text such as [["0 mm", "0 mm"], ["120 mm", "0 mm"]]. Throws InputError.
Polygon offsetsFrom(const std::string& text);

struct MergeEnding {
  std::string summary;  ///< for a terminal
  std::vector<std::string> warnings;
};

/// Writes one result for several views of a part. It holds one view's maps at a time, and the mosaic. Throws
/// InputError if they cannot belong together.
MergeEnding mergeResults(const MergeRequest& request, const Registry& registry,
                         const Progress& progress = {});

}  // namespace heatwake
