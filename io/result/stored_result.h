#pragma once

#include <filesystem>
#include <optional>

#include "heatwake/core/pipeline/step.h"
#include "heatwake/io/result/ruling.h"

namespace heatwake {

class Registry;

/// All that a result folder holds, to the six digits of result.json. What an earlier release did not store is
/// empty.
struct StoredResult {
  /// Its maps, masks, graphs, indications, coverage, warnings and history.
  Workspace workspace;
  /// The input's name, the recipe's, the setup as given, the report's heading and the pixel size.
  Job job;
  std::optional<Ruling> ruling;

  std::string programVersion;
  std::string created;
  /// "format", "sha256", "size_bytes", "width", "height", "frames", "duration", ...
  Record input;
  std::map<std::string, std::string> inputDetails;
  std::vector<Record> layers;

  std::optional<double> pixelSize() const { return job.setup.camera.pixelSize; }
};

/// Throws InputError if the folder holds no result, a damaged one, or one of a later version.
StoredResult readResult(const std::filesystem::path& folder, const Registry& registry);

/// An analysis that has not been written, as far as a comparison or a check needs it. The recording's digest
/// takes another reading of it.
StoredResult unsavedResultOf(const Workspace& workspace, const Job& job, bool withDigest = false);

/// The recording of that name and size beside the folder, in it, or in the working folder.
std::optional<std::filesystem::path> recordingOf(const StoredResult& result,
                                                 const std::filesystem::path& folder);

}  // namespace heatwake
