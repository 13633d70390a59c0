#pragma once

#include <functional>
#include <memory>

#include "heatwake/core/support/progress.h"

namespace heatwake {

/// Work that cannot be shared out, and is needed only later. It is done piece by piece whenever a thread of
/// the pool has nothing else to do. What is left at the end of its life is dropped.
class SpareTimeWork {
 public:
  /// `piece` does about a millisecond of it, says whether there is more, and does not throw.
  explicit SpareTimeWork(std::function<bool()> piece);
  SpareTimeWork(const SpareTimeWork&) = delete;
  SpareTimeWork& operator=(const SpareTimeWork&) = delete;
  ~SpareTimeWork();

  /// Does the rest on this thread, and gives `progress` the chance to cancel.
  void finish(const Progress& progress = {});

 private:
  struct Queue;
  std::unique_ptr<Queue> queue_;
};

}  // namespace heatwake
