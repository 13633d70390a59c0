#pragma once

#include <mutex>
#include <string>

namespace heatwake {

/// Keeps the messages of FFmpeg from stderr. FFmpeg has one log for the whole process, so a second
/// CodecLog waits until the first is gone.
class CodecLog {
 public:
  CodecLog();

  /// The first error since the last call; empty if there was none.
  static std::string takeError();

 private:
  std::unique_lock<std::mutex> turn_;
};

}  // namespace heatwake
