#pragma once

#include "heatwake/core/pipeline/run.h"
#include "heatwake/io/batch/shots.h"

namespace heatwake {

/// What is done with every shot.
struct Batch {
  std::string recipe;                          ///< a built-in name or a file
  std::optional<std::filesystem::path> setup;  ///< without it, each shot has its own
  std::vector<Entry> overrides;
  std::filesystem::path folder;
};

enum class ShotStatus { notRun, done, unchanged, failed };

std::string_view nameOf(ShotStatus status);

struct ShotEnding {
  ShotStatus status = ShotStatus::notRun;
  std::string failure;
};

/// What all shots share. Throws InputError for what would fail every shot.
Setup checkedSetupOf(const Batch& batch, const Registry& registry);

/// Throws InputError unless it is new, empty or an earlier batch.
void claimBatchFolder(const std::filesystem::path& folder);

/// Finds the shots and makes the batch's folder. Throws InputError for what would fail every shot.
ShotList beginBatch(const Batch& batch, const std::vector<std::filesystem::path>& inputs,
                    const Registry& registry);

/// Analyses the shot unless its result is up to date. Any number of processes may do so at once, and one does
/// the work. Throws only Cancelled.
ShotEnding runShot(const Batch& batch, const BatchShot& shot, const Registry& registry,
                   const RunOptions& options = {});

}  // namespace heatwake
