#pragma once

#include <chrono>

#include "heatwake/io/batch/batch.h"

namespace heatwake {

/// Follows the shots of a folder as they arrive and change.
class FolderWatch {
 public:
  /// Makes the batch's folder. Throws InputError for what would fail every shot.
  FolderWatch(const Batch& batch, std::filesystem::path folder, const Registry& registry);

  /// Looks at the folder, and returns a shot that is completely written and not analysed as it is now.
  std::optional<BatchShot> nextShot();
  void record(const BatchShot& shot, const ShotEnding& ending);

 private:
  struct Seen {
    std::string state;  ///< the sizes and times of its files and its setup
    std::chrono::steady_clock::time_point since;
    std::string result;
    ShotEnding ending;
  };

  void writeIndex() const;

  const Batch& batch_;
  std::filesystem::path folder_;
  const Registry& registry_;
  Setup setup_;
  std::string listing_;  ///< the state of the whole folder when its shots were last listed
  std::vector<BatchShot> shots_;
  std::map<std::filesystem::path, Seen> seen_;
};

}  // namespace heatwake
