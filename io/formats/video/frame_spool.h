#pragma once

#include "heatwake/core/support/descriptor.h"
#include "heatwake/io/formats/support/bytes.h"

namespace heatwake {

/// Keeps frames of one size in a nameless temporary file, which disappears however the process ends.
class FrameSpool {
 public:
  /// `origin` is the video that an error message names.
  FrameSpool(std::filesystem::path origin, std::size_t frameBytes);

  void append(std::span<const std::byte> frame);
  /// May be called from any thread.
  Bytes frame(int index) const;

 private:
  [[noreturn]] void refuse() const;

  std::filesystem::path origin_;
  std::size_t frameBytes_;
  Descriptor file_;
};

}  // namespace heatwake
