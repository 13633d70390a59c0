#include "heatwake/core/support/parallel.h"

#include <atomic>
#include <cstdlib>
#include <stdexcept>

#include <gtest/gtest.h>

namespace heatwake::testing {
namespace {

TEST(ParallelFor, AnInnerLoopThatReturnsIsWholeEvenIfTheOuterOneFails) {
  std::atomic<int> cutShort = 0;
  const auto work = [&](int index) {
    if (index == 3) {
      throw std::runtime_error("failed");
    }
    std::atomic<int> calls = 0;
    parallelFor(500, [&](int) { ++calls; });
    cutShort += calls < 500 ? 1 : 0;
  };
  for (int round = 0; round < 300; ++round) {
    EXPECT_THROW(parallelFor(64, work), std::runtime_error);
  }
  EXPECT_EQ(cutShort, 0);
}

#ifdef HEATWAKE_THREAD_SANITIZER
/// Each call waits for the other, so that they are on two threads.
void raceAndExit() {
  std::atomic<int> begun = 0;
  int unguarded = 0;
  parallelFor(2, [&](int index) {
    unguarded = index;
    begun.fetch_add(1, std::memory_order_relaxed);
    while (begun.load(std::memory_order_relaxed) < 2) {
    }
  });
  std::exit(0);
}

TEST(ParallelFor, HidesNoRaceBetweenItsCallsFromThreadSanitizer) {
  if (threadCount() < 2) {
    GTEST_SKIP() << "needs two threads";
  }
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(raceAndExit(), "data race");
}
#endif

}  // namespace
}  // namespace heatwake::testing
