#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "heatwake/core/support/progress.h"

namespace heatwake {

/// Calls work(0) ... work(count - 1) on the one thread pool, and passes on what they throw.
void parallelFor(int count, const std::function<void(int)>& work, const Progress& progress = {});

/// How many threads parallelFor may use now.
int threadCount();

/// Holds the pool to at most this many threads, if any are given, while the returned token lives.
[[nodiscard]] std::shared_ptr<void> limitThreads(std::optional<int> threads);

}  // namespace heatwake
