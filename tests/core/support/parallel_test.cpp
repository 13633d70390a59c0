#include "heatwake/core/support/parallel.h"

#include <atomic>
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

}  // namespace
}  // namespace heatwake::testing
