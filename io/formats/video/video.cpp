#include "heatwake/io/formats/video/video.h"

#include <algorithm>

#include <fcntl.h>
#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/videoio.hpp>
#include <sys/stat.h>

#include "heatwake/core/data/time_stamps.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/colour/display_levels.h"
#include "heatwake/io/formats/colour/palette_check.h"
#include "heatwake/io/formats/colour/palette_matcher.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/video/codec_log.h"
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

/// From red, green and blue to luma and chroma, for these weights of red and blue.
cv::Matx33d lumaChromaMatrix(double red, double blue) {
  const cv::Vec3d luma(red, 1 - red - blue, blue);
  const cv::Vec3d cb = (cv::Vec3d(0, 0, 1) - luma) / (2 * (1 - blue));
  const cv::Vec3d cr = (cv::Vec3d(1, 0, 0) - luma) / (2 * (1 - red));
  return {luma[0], luma[1], luma[2], cb[0], cb[1], cb[2], cr[0], cr[1], cr[2]};
}

std::span<const Rgb> trueColours(const cv::Mat& decoded, const VideoTrack& track, cv::Mat& colours) {
  cv::cvtColor(decoded, colours, cv::COLOR_BGR2RGB);
  if (track.lumaAndChroma && track.bt709) {
    // OpenCV decodes everything by BT.601.
    cv::transform(colours, colours, lumaChromaMatrix(0.2126, 0.0722).inv() * lumaChromaMatrix(0.299, 0.114));
  }
  return {reinterpret_cast<const Rgb*>(colours.data), colours.total()};
}

struct DecodedVideo {
  std::shared_ptr<FrameSpool> levels;
  int frames = 0;
  std::vector<Rgb> sample;
  std::vector<double> clippedShares;
  std::string error;  ///< the first that the decoder reported
};

DecodedVideo decodeVideo(const std::string& address, const VideoTrack& track, const CameraPalette& palette,
                         const std::filesystem::path& file) {
  const Extent& extent = track.extent;
  DecodedVideo video{std::make_shared<FrameSpool>(file, extent.pixelsPerFrame())};
  cv::VideoCapture capture(address, cv::CAP_FFMPEG);
  capture.set(cv::CAP_PROP_ORIENTATION_AUTO, 0);
  CodecLog::takeError();

  PaletteMatcher matcher(palette);
  const Buffer levels(extent.pixelsPerFrame());
  cv::Mat decoded;
  cv::Mat rgb;
  for (; video.frames < extent.frames && capture.read(decoded); ++video.frames) {
    if (decoded.cols != extent.width || decoded.rows != extent.height) {
      throwDamaged(file, "its frames are not of the size that it states");
    }
    const std::span<const Rgb> colours = trueColours(decoded, track, rgb);
    sampleColours(colours, colourSampleSize / extent.frames + 1, video.sample);
    matcher.toLevels(colours, levels.span());
    video.levels->append(levels.span());
    video.clippedShares.push_back(clippedShare(levels.span(), track.keepsLevelsExactly()));
  }
  capture.release();
  video.error = CodecLog::takeError();
  if (video.frames == 0) {
    throwDamaged(file, "none of its frames can be decoded");
  }
  return video;
}

void requireDisplayDepth(const VideoTrack& track, const std::filesystem::path& file) {
  // A camera's counts fill a small part of their range, and would shrink to a few levels.
  if (track.bits > 10) {
    throw InputError(
        "{} has {} bits a pixel, of which the video reader would keep 8; export it as TIFF, or as a folder "
        "of 16-bit PNG frames.",
        file.string(), track.bits);
  }
}

SequenceInfo describeVideo(const VideoTrack& track, const std::string& name) {
  SequenceInfo info = describeFrames("Video", {.extent = track.extent});
  info.details = {
      {"container", track.container}, {"codec", track.codec}, {"pixel format", track.pixelFormat}};
  if (track.lossy) {
    info.warnings.push_back(lossyWarning(track.codec));
  }
  if (track.bits > 8) {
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
    info.warnings.push_back(
        fmt::format("Only {} of the {} frames of {} can be decoded, and their times are not known; copy or "
                    "export it again.",
                    video.frames, track.extent.frames, name));
  }
  if (track.endsInPartialFrame || isVideoCutShort(file)) {
    info.warnings.push_back(
        fmt::format("{} is cut short; its {} whole frames are used. Copy or export it again to get the rest.",
                    name, video.frames));
  } else if (!video.error.empty()) {
    info.warnings.push_back(fmt::format(
        "{} is damaged ({}), so frames may be missing or partly made up; copy or export it again.", name,
        video.error));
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
  requireDisplayDepth(track, file);
  const DecodedVideo video = decodeVideo(address, track, palette, file);

  SequenceInfo info = describeVideo(track, file.filename().string());
  requirePaletteFits(palette, !options.name.empty(), video.sample, file, info);
  adoptDecodedFrames(info, track, video, file);
  warnOfClipping(info, video.clippedShares, file.filename().string());
  const auto levels = [spool = video.levels](int frame) {
    const Bytes bytes = spool->frame(frame);
    return StoredFrame{SampleType::uint8, bytes.view, bytes.owner};
  };
  return displayLevelSequence(std::move(info), levels, options, track.keepsLevelsExactly());
}

}  // namespace heatwake
