#pragma once

#ifdef HEATWAKE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace heatwake {

/// Tells ThreadSanitizer of an order that TBB ensures out of its sight: what a thread did before `give` comes
/// before what another does after `take`. In other builds it does nothing.
class HandOver {
 public:
#ifdef HEATWAKE_THREAD_SANITIZER
  void give() { __tsan_release(this); }
  void take() { __tsan_acquire(this); }
#else
  void give() {}
  void take() {}
#endif
};

}  // namespace heatwake
