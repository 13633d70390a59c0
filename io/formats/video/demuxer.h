#pragma once

#include <filesystem>
#include <memory>
#include <string>

extern "C" {
#include <libavformat/avformat.h>
}

namespace heatwake {

/// The packets of a file's first video track.
class Demuxer {
 public:
  /// `address` is for FFmpeg, and `file` is named in an InputError.
  Demuxer(const std::string& address, const std::filesystem::path& file);

  const AVFormatContext& container() const { return *container_; }
  const AVStream& stream() const { return *stream_; }
  int videoTracks() const { return videoTracks_; }

  /// Null at the end. It lasts until the next call.
  const AVPacket* next();

 private:
  std::unique_ptr<AVFormatContext, void (*)(AVFormatContext*)> container_;
  std::unique_ptr<AVPacket, void (*)(AVPacket*)> packet_;
  const AVStream* stream_ = nullptr;
  int videoTracks_ = 0;
};

}  // namespace heatwake
