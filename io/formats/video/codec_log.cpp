#include "heatwake/io/formats/video/codec_log.h"

#include <array>
#include <cstdio>
#include <utility>

extern "C" {
#include <libavutil/log.h>
}

namespace heatwake {
namespace {

/// FFmpeg's callback has no context, and its decoding threads call it.
struct ProcessLog {
  std::mutex turn;
  std::mutex access;
  std::string firstError;
};

ProcessLog& processLog() {
  static ProcessLog log;
  return log;
}

void keepFirstError(void* /*source*/, int level, const char* format, va_list values) {
  if (level > AV_LOG_ERROR) {
    return;
  }
  std::array<char, 120> line{};
  std::vsnprintf(line.data(), line.size(), format, values);
  const std::string_view text = line.data();
  const std::scoped_lock lock(processLog().access);
  // Many cameras put notes of their own into each JPEG frame; the pixels are sound.
  if (processLog().firstError.empty() && !text.starts_with("unable to decode APP fields")) {
    processLog().firstError = text.substr(0, text.find('\n'));
  }
}

}  // namespace

CodecLog::CodecLog() : turn_(processLog().turn) { av_log_set_callback(keepFirstError); }

std::string CodecLog::takeError() {
  const std::scoped_lock lock(processLog().access);
  return std::exchange(processLog().firstError, {});
}

}  // namespace heatwake
