#pragma once

#include "heatwake/core/pipeline/registry.h"

namespace heatwake {

struct BatchShot {
  std::filesystem::path input;  ///< absolute
  std::string label;            ///< its path below the folder that holds them all
  std::string result;           ///< the name of its folder within the batch's
};

struct ShotList {
  std::vector<BatchShot> shots;
  std::vector<std::string> warnings;
};

/// The shots in one folder, pattern or list file, or among several paths. A damaged or missing one counts, so
/// that it is recorded. Throws InputError if there is none.
ShotList findShots(const std::vector<std::filesystem::path>& inputs, const Setup& setup,
                   const Registry& registry);

/// NAME.setup.toml or NAME.toml beside it, if there is one.
std::optional<std::filesystem::path> ownSetupOf(const std::filesystem::path& shot);

/// What marks a batch's folder, and holds its locks.
inline constexpr const char* batchMark = ".heatwake-batch";

}  // namespace heatwake
