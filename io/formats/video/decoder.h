#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "heatwake/io/formats/colour/palette.h"
#include "heatwake/io/formats/video/demuxer.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libswscale/swscale.h>
}

namespace heatwake {

/// The frames of a video, one after the other in the order of display.
class VideoDecoder {
 public:
  VideoDecoder(const std::string& address, const std::filesystem::path& file);

  /// Goes to the next frame that can be decoded; false if there is none.
  bool advance();

  int width() const { return frame_->width; }
  int height() const { return frame_->height; }
  bool isInterlaced() const { return frame_->interlaced_frame != 0; }

  /// By the range and the colour matrix that the frame is tagged with.
  std::span<const Rgb> colours();
  /// With all its bits. Empty if the frame is not grey.
  std::vector<std::uint16_t> greyCounts() const;

 private:
  Demuxer demuxer_;
  std::unique_ptr<AVCodecContext, void (*)(AVCodecContext*)> codec_;
  std::unique_ptr<AVFrame, void (*)(AVFrame*)> frame_;
  std::unique_ptr<SwsContext, void (*)(SwsContext*)> converter_{nullptr, sws_freeContext};
  std::vector<Rgb> colours_;
};

}  // namespace heatwake
