#include "heatwake/core/support/spare_time.h"

#include <atomic>
#include <thread>

#include <gtest/gtest.h>

#include "heatwake/core/support/parallel.h"

namespace heatwake {
namespace {

TEST(SpareTimeWork, DoesEachPieceOnceWhoeverFinishesIt) {
  for (const int threads : {1, 2}) {
    const auto limit = limitThreads(threads);
    int pieces = 0;
    SpareTimeWork work([&] { return ++pieces < 5000; });
    parallelFor(100, [](int) { std::this_thread::yield(); });
    work.finish();
    work.finish();
    EXPECT_EQ(pieces, 5000);
  }
}

TEST(SpareTimeWork, GoesOnByItselfAndEndsWithItsOwner) {
  std::atomic<int> pieces = 0;
  if (threadCount() > 1) {
    const SpareTimeWork endless([&] { return ++pieces > 0; });
    while (pieces < 10) {
      std::this_thread::yield();
    }
  }
  const int last = pieces;
  parallelFor(1000, [](int) { std::this_thread::yield(); });
  EXPECT_EQ(pieces, last);
}

TEST(SpareTimeWork, CanBeCancelledWhileItIsFinished) {
  SpareTimeWork endless([] { return true; });
  EXPECT_THROW(endless.finish(Progress([](double) { return false; })), Cancelled);
}

}  // namespace
}  // namespace heatwake
