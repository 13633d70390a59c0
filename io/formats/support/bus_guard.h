#pragma once

#include <cstddef>
#include <span>

namespace heatwake {

/// Touching a mapped page that has been cut off its file raises SIGBUS. While this lives, such pages of one
/// mapping read as zeros instead, so that its owner can report the change.
class BusGuard {
 public:
  explicit BusGuard(std::span<std::byte> mapping);
  BusGuard(const BusGuard&) = delete;
  BusGuard& operator=(const BusGuard&) = delete;
  ~BusGuard();

  bool hasStruck() const;

  struct Slot;

 private:
  Slot* slot_ = nullptr;  // null if all are taken
};

}  // namespace heatwake
