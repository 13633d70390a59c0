#include "heatwake/io/formats/video/video.h"

#include <algorithm>

#include <fcntl.h>
#include <sys/stat.h>

#include "heatwake/core/data/time_stamps.h"
#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/colour/display_levels.h"
#include "heatwake/io/formats/colour/palette_check.h"
#include "heatwake/io/formats/colour/palette_matcher.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/video/codec_log.h"
#include "heatwake/io/formats/video/decoder.h"
#include "heatwake/io/formats/video/frame_spool.h"
#include "heatwake/io/formats/video/track.h"
#include "heatwake/io/formats/video_container.h"

namespace heatwake {
namespace {

/// FFmpeg would read a name as a URL or a pattern, so it only ever sees that of an open descriptor.
std::string addressOf(const Descriptor& opened, const std::filesystem::path& file) {
  if (struct stat status{}; fstat(opened.number(), &status) != 0 || !S_ISREG(status.st_mode)) {
    throw InputError("{} is no regular file that can be read; check its name and permissions.",
                     file.string());
  }
  return fmt::format("file:/proc/self/fd/{}", opened.number());
}

struct DecodedVideo {
  std::shared_ptr<FrameSpool> spool;
  bool holdsCounts = false;  ///< of 16 bits, and not levels of 8
  bool interlaced = false;
  int frames = 0;
  std::vector<Rgb> sample;
  std::vector<double> clippedShares;
  std::string error;  ///< the first that the decoder reported
};

/// Grey of more than 8 bits is a camera's counts, unless the setup says that it was made for a screen.
bool mayHoldCounts(const VideoTrack& track, const PaletteOptions& options) {
  constexpr int mostDisplayBits = 10;
  return track.bits > mostDisplayBits ? track.bits <= 16
                                      : track.bits > 8 && options.name.empty() && !options.range;
}

DecodedVideo decodeVideo(const std::string& address, const VideoTrack& track, const PaletteOptions& options,
                         const std::filesystem::path& file) {
  const Extent& extent = track.extent;
  VideoDecoder decoder(address, file);
  CodecLog::takeError();
  DecodedVideo video{.interlaced = track.interlaced};
  const CameraPalette palette = chosenPalette(options);
  PaletteMatcher matcher(palette);
  const Buffer levels(extent.pixelsPerFrame());
  for (; video.frames < extent.frames && decoder.advance(); ++video.frames) {
    if (decoder.width() != extent.width || decoder.height() != extent.height) {
      throw InputError("{}: frame {} differs in size from the first; export each part by itself.",
                       file.string(), video.frames);
    }
    video.interlaced = video.interlaced || decoder.isInterlaced();
    if (video.frames == 0) {
      video.holdsCounts = mayHoldCounts(track, options) && !decoder.greyCounts().empty();
      video.spool = std::make_shared<FrameSpool>(file, extent.pixelsPerFrame() * (video.holdsCounts ? 2 : 1));
    }
    const auto counts = video.holdsCounts ? decoder.greyCounts() : std::vector<std::uint16_t>();
    const auto colours = video.holdsCounts ? std::span<const Rgb>() : decoder.colours();
    if (!counts.empty()) {
      video.spool->append(std::as_bytes(std::span(counts)));
    } else if (!colours.empty()) {
      sampleColours(colours, colourSampleSize / extent.frames + 1, video.sample);
      matcher.toLevels(colours, levels.span());
      video.spool->append(levels.span());
      video.clippedShares.push_back(clippedShare(levels.span(), track.keepsLevelsExactly()));
    } else {
      throwNotNumbers(file,
                      fmt::format("colours in frame {} that cannot be read as its signal", video.frames));
    }
  }
  video.error = CodecLog::takeError();
  if (video.frames == 0) {
    throwDamaged(file, "none of its frames can be decoded");
  }
  return video;
}

SequenceInfo describeVideo(const VideoTrack& track, const DecodedVideo& video, const std::string& name) {
  SequenceInfo info = describeFrames("Video", {.extent = track.extent});
  info.details = {
      {"container", track.container}, {"codec", track.codec}, {"pixel format", track.pixelFormat}};
  if (track.lossy) {
    info.warnings.push_back(lossyWarning(track.codec));
  }
  if (video.interlaced) {
    info.warnings.push_back(
        fmt::format("{} is interlaced, so every other row is half a frame later than its time says, which "
                    "stripes the first "
                    "frames and shifts shallow depths; record whole frames if you can.",
                    name));
  }
  if (track.bits > 8 && !video.holdsCounts) {
    info.warnings.push_back(fmt::format(
        "Only 8 of the {} bits of {} are read; export it as TIFF to keep them all.", track.bits, name));
  }
  if (!track.squarePixels) {
    info.warnings.push_back(
        fmt::format("The pixels of {} are marked as not square, which distorts sizes; export it at the "
                    "camera's own size.",
                    name));
  }
  if (track.otherTracks > 0) {
    info.warnings.push_back(fmt::format(
        "Only the first of the {} video tracks of {} is read; export another by itself to analyse it.",
        track.otherTracks + 1, name));
  }
  return info;
}

/// What is clipped throughout is a border, and the flash itself may clip a frame or two.
void warnOfClipping(SequenceInfo& info, const std::vector<double>& shares, const std::string& name) {
  const double border = std::ranges::min(shares);
  const auto clipped = std::ranges::count_if(shares, [=](double share) { return share > border + 0.01; });
  if (clipped > 2) {
    info.warnings.push_back(
        fmt::format("In {} of the {} frames of {} over 1 % of the pixels are clipped and have no value, "
                    "which can hide flaws and "
                    "mimic others; export it with a wider range.",
                    clipped, shares.size(), name));
  }
}

/// The decoder does not say which frames it lost, so the stamps fit only if it lost none, or stopped at a
/// cut.
void adoptDecodedFrames(SequenceInfo& info, const VideoTrack& track, const DecodedVideo& video,
                        const std::filesystem::path& file) {
  const std::string name = file.filename().string();
  info.frames = video.frames;
  if (video.frames == track.extent.frames || (track.endsInPartialFrame && track.beginsWithKeyFrame)) {
    adoptStamps(info, {track.stamps.begin(), track.stamps.begin() + video.frames}, track.tick, track.rate,
                name);
  } else {
    warnCutShort(
        info,
        fmt::format("Only {} of the {} frames of {} can be decoded, and their times are not known; copy or "
                    "export it again.",
                    video.frames, track.extent.frames, name));
  }
  if (track.endsInPartialFrame || isVideoCutShort(file)) {
    warnCutShort(
        info,
        fmt::format("{} is cut short; its {} whole frames are used. Copy or export it again to get the rest.",
                    name, video.frames));
  } else if (!video.error.empty()) {
    warnCutShort(
        info, fmt::format(
                  "{} is damaged ({}), so frames may be missing or partly made up; copy or export it again.",
                  name, video.error));
  }
}

}  // namespace

SequencePtr openVideo(const std::filesystem::path& file, const Setup& setup) {
  const PaletteOptions& options = setup.input.palette;
  const CameraPalette palette = chosenPalette(options);
  const Descriptor opened(open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  const std::string address = addressOf(opened, file);
  const CodecLog log;
  const VideoTrack track = readTrack(address, file);
  const DecodedVideo video = decodeVideo(address, track, options, file);

  SequenceInfo info = describeVideo(track, video, file.filename().string());
  const auto frames = [spool = video.spool,
                       type = video.holdsCounts ? SampleType::uint16 : SampleType::uint8](int frame) {
    const Bytes bytes = spool->frame(frame);
    return StoredFrame{type, bytes.view, bytes.owner};
  };
  adoptDecodedFrames(info, track, video, file);
  if (video.holdsCounts) {
    return streamedSequence(std::move(info), frames);
  }
  requirePaletteFits(palette, !options.name.empty(), video.sample, file, info);
  warnOfClipping(info, video.clippedShares, file.filename().string());
  return displayLevelSequence(std::move(info), frames, options, track.keepsLevelsExactly());
}

}  // namespace heatwake
