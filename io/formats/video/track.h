#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/io/formats/support/frame_layout.h"

namespace heatwake {

/// What a container says of its video.
struct VideoTrack {
  std::string container;
  std::string codec;
  std::string pixelFormat;
  Extent extent;  ///< counting whole frames only
  int bits = 8;   ///< of a channel
  bool lossy = false;
  bool lumaAndChroma = false;
  bool interlaced = false;
  bool squarePixels = true;
  bool beginsWithKeyFrame = false;
  bool endsInPartialFrame = false;
  int otherTracks = 0;         ///< of video
  std::vector<double> stamps;  ///< in seconds, in the order of display
  double tick = 0;             ///< to which the stamps are rounded; 0 if they count frames
  std::optional<double> rate;

  bool keepsLevelsExactly() const { return !lossy && !lumaAndChroma; }
};

/// Passes over the packets at `address`, which is for FFmpeg. `file` is named in an InputError.
VideoTrack readTrack(const std::string& address, const std::filesystem::path& file);

}  // namespace heatwake
