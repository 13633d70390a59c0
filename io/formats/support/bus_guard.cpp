#include "heatwake/io/formats/support/bus_guard.h"

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

#include <sys/mman.h>

namespace heatwake {

struct BusGuard::Slot {
  std::atomic<bool> taken = false;
  std::atomic<std::byte*> begin = nullptr;
  std::atomic<std::byte*> end = nullptr;
  std::atomic<bool> struck = false;
};

namespace {

/// A signal handler has no context, and may take no lock.
struct GuardedMappings {
  std::array<BusGuard::Slot, 256> slots;
  struct sigaction earlier {};
};

GuardedMappings& guardedMappings() {
  static constinit GuardedMappings mappings;
  return mappings;
}

void onBusError(int signal, siginfo_t* fault, void* /*context*/) {
  const auto* address = static_cast<const std::byte*>(fault->si_addr);
  for (BusGuard::Slot& slot : guardedMappings().slots) {
    std::byte* begin = slot.begin;
    const std::byte* end = slot.end;
    if (fault->si_code > 0 && begin != nullptr && address >= begin && address < end) {
      slot.struck = true;
      if (mmap(begin, end - begin, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED) {
        return;
      }
    }
  }
  sigaction(signal, &guardedMappings().earlier, nullptr);
  raise(signal);
}

}  // namespace

BusGuard::BusGuard(std::span<std::byte> mapping) {
  static std::once_flag once;
  std::call_once(once, [] {
    struct sigaction action {};
    action.sa_sigaction = onBusError;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGBUS, &action, &guardedMappings().earlier);
  });
  for (Slot& slot : guardedMappings().slots) {
    if (!slot.taken.exchange(true)) {
      slot.struck = false;
      slot.end = mapping.data() + mapping.size();
      slot.begin = mapping.data();
      slot_ = &slot;
      break;
    }
  }
}

BusGuard::~BusGuard() {
  if (slot_ != nullptr) {
    slot_->begin = nullptr;
    slot_->taken = false;
  }
}

bool BusGuard::hasStruck() const { return slot_ != nullptr && slot_->struck; }

}  // namespace heatwake
