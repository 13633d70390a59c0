#include "heatwake/io/formats/video/track.h"

#include <algorithm>
#include <limits>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavutil/pixdesc.h>
}

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/video/demuxer.h"

namespace heatwake {
namespace {

/// H.264 and its like can be lossless, but no header says that they were.
bool isLossyCodec(AVCodecID codec) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  return descriptor == nullptr || (descriptor->props & AV_CODEC_PROP_LOSSLESS) == 0 ||
         (descriptor->props & AV_CODEC_PROP_LOSSY) != 0;
}

VideoTrack describeTrack(const AVStream& stream, const std::filesystem::path& file) {
  const AVCodecParameters& coding = *stream.codecpar;
  const AVPixFmtDescriptor* pixels = av_pix_fmt_desc_get(static_cast<AVPixelFormat>(coding.format));
  if (avcodec_find_decoder(coding.codec_id) == nullptr) {
    throw InputError("{} has a video codec that is not known here; export it uncompressed, or as FFV1.",
                     file.string());
  }
  if (pixels == nullptr) {
    throwDamaged(file, "none of its frames can be decoded");
  }
  const AVRational aspect =
      stream.sample_aspect_ratio.num != 0 ? stream.sample_aspect_ratio : coding.sample_aspect_ratio;
  VideoTrack track{.codec = avcodec_get_name(coding.codec_id),
                   .pixelFormat = pixels->name,
                   .extent = checkedExtent(file, coding.width, coding.height, 1),
                   .bits = pixels->comp[0].depth,
                   .lossy = isLossyCodec(coding.codec_id),
                   .lumaAndChroma = pixels->nb_components >= 3 && (pixels->flags & AV_PIX_FMT_FLAG_RGB) == 0,
                   .interlaced = coding.field_order > AV_FIELD_PROGRESSIVE,
                   .squarePixels = aspect.num == 0 || aspect.num == aspect.den};
  if (stream.avg_frame_rate.num > 0 && stream.avg_frame_rate.den > 0) {
    track.rate = av_q2d(stream.avg_frame_rate);
  }
  return track;
}

/// An AVI numbers its frames in the order of decoding. Where B-frames delay the display by some frames, a
/// number is the time of the frame so many before, and the last ones' times can only be carried on.
void undoDelay(std::vector<double>& stamps, int delay) {
  for (int frame = 0; frame < delay && std::ssize(stamps) > delay + 1; ++frame) {
    stamps.push_back(2 * stamps.back() - stamps[stamps.size() - 2]);
    stamps.erase(stamps.begin());
  }
}

void readStamps(Demuxer& demuxer, VideoTrack& track) {
  const AVStream& stream = demuxer.stream();
  // AVI only numbers its frames; times of display are FFmpeg's guesses.
  const bool numbered = track.container == "AVI";
  double partial = std::numeric_limits<double>::infinity();
  while (const AVPacket* packet = demuxer.next()) {
    if ((packet->flags & AV_PKT_FLAG_DISCARD) != 0) {
      continue;
    }
    const std::int64_t ticks = numbered || packet->pts == AV_NOPTS_VALUE ? packet->dts : packet->pts;
    const double stamp = static_cast<double>(ticks) * av_q2d(stream.time_base);
    if ((packet->flags & AV_PKT_FLAG_CORRUPT) != 0) {
      partial = stamp;
      track.endsInPartialFrame = true;
      break;
    }
    track.beginsWithKeyFrame |= track.stamps.empty() && (packet->flags & AV_PKT_FLAG_KEY) != 0;
    track.stamps.push_back(stamp);
  }
  std::erase_if(track.stamps, [&](double stamp) { return stamp >= partial; });
  std::ranges::sort(track.stamps);
  if (numbered) {
    const int delay = stream.codecpar->video_delay;
    undoDelay(track.stamps, delay);
    // Where the partial frame is shown among the last few is not known.
    track.stamps.resize(std::max<long>(0, std::ssize(track.stamps) - (track.endsInPartialFrame ? delay : 0)));
  }
  track.tick = numbered ? 0 : av_q2d(stream.time_base);
}

}  // namespace

VideoTrack readTrack(const std::string& address, const std::filesystem::path& file) {
  Demuxer demuxer(address, file);
  VideoTrack track = describeTrack(demuxer.stream(), file);
  const std::string_view container = demuxer.container().iformat->name;
  track.container = container == "avi" ? "AVI" : container.starts_with("mov") ? "MP4 or MOV" : "Matroska";
  track.otherTracks = demuxer.videoTracks() - 1;
  readStamps(demuxer, track);
  if (track.stamps.empty()) {
    throwDamaged(file, "it holds no whole frame");
  }
  track.extent = checkedExtent(file, track.extent.width, track.extent.height, track.stamps.size());
  return track;
}

}  // namespace heatwake
