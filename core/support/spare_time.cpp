#include "heatwake/core/support/spare_time.h"

#include <atomic>

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "heatwake/core/support/hand_over.h"
#include "heatwake/core/support/parallel.h"

namespace heatwake {

struct SpareTimeWork::Queue {
  explicit Queue(std::function<bool()> work) : piece(std::move(work)) {}

  /// Between two pieces the pool may call its thread back.
  void offerPiece() {
    state.give();
    arena.enqueue(group.defer([this] {
      if (withdrawn) {
        return;
      }
      state.take();
      hasMore = piece();
      state.give();
      if (hasMore) {
        offerPiece();
      }
    }));
  }

  void withdraw() {
    withdrawn = true;
    if (arena.is_active()) {
      arena.execute([this] { group.wait(); });
      state.take();
    }
  }

  std::function<bool()> piece;
  std::atomic<bool> hasMore = true;
  std::atomic<bool> withdrawn = false;
  HandOver state;
  tbb::task_arena arena{2, 1, tbb::task_arena::priority::low};
  tbb::task_group group;
};

SpareTimeWork::SpareTimeWork(std::function<bool()> piece)
    : queue_(std::make_unique<Queue>(std::move(piece))) {
  // TBB would start a thread for it, whatever the limit.
  if (threadCount() > 1) {
    queue_->offerPiece();
  }
}

SpareTimeWork::~SpareTimeWork() { queue_->withdraw(); }

void SpareTimeWork::finish(const Progress& progress) {
  queue_->withdraw();
  while (queue_->hasMore) {
    queue_->hasMore = queue_->piece();
    progress(0);
  }
}

}  // namespace heatwake
