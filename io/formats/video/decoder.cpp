#include "heatwake/io/formats/video/decoder.h"

#include <algorithm>
#include <array>

extern "C" {
#include <libavutil/pixdesc.h>
}

#include "heatwake/io/formats/support/faults.h"

namespace heatwake {

VideoDecoder::VideoDecoder(const std::string& address, const std::filesystem::path& file)
    : demuxer_(address, file),
      codec_(avcodec_alloc_context3(nullptr), [](AVCodecContext* old) { avcodec_free_context(&old); }),
      frame_(av_frame_alloc(), [](AVFrame* old) { av_frame_free(&old); }) {
  const AVCodecParameters& coding = *demuxer_.stream().codecpar;
  if (!codec_ || !frame_ || avcodec_parameters_to_context(codec_.get(), &coding) < 0) {
    throw std::bad_alloc();
  }
  if (avcodec_open2(codec_.get(), avcodec_find_decoder(coding.codec_id), nullptr) < 0) {
    throwDamaged(file, "none of its frames can be decoded");
  }
}

bool VideoDecoder::advance() {
  for (bool hasEnded = false;;) {
    const int status = avcodec_receive_frame(codec_.get(), frame_.get());
    if (status == 0 || status == AVERROR_EOF || hasEnded) {
      return status == 0;
    }
    const AVPacket* packet = demuxer_.next();
    hasEnded = packet == nullptr || (packet->flags & AV_PKT_FLAG_CORRUPT) != 0;
    // A packet that does not decode is in the log, and its frame is missed by the count.
    avcodec_send_packet(codec_.get(), hasEnded ? nullptr : packet);
  }
}

std::span<const Rgb> VideoDecoder::colours() {
  const auto format = static_cast<AVPixelFormat>(frame_->format);
  converter_.reset(sws_getCachedContext(
      converter_.release(), width(), height(), format, width(), height(), AV_PIX_FMT_RGB24,
      SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_BITEXACT, nullptr, nullptr, nullptr));
  if (!converter_) {
    return {};
  }
  const AVPixFmtDescriptor& pixels = *av_pix_fmt_desc_get(format);
  if (pixels.nb_components >= 3 && (pixels.flags & AV_PIX_FMT_FLAG_RGB) == 0) {
    const bool isFull =
        frame_->color_range == AVCOL_RANGE_JPEG || std::string_view(pixels.name).starts_with("yuvj");
    // An untagged video gets BT.601.
    const int* matrix = sws_getCoefficients(frame_->colorspace);
    constexpr int unchanged = 1 << 16;
    sws_setColorspaceDetails(converter_.get(), matrix, isFull ? 1 : 0, matrix, 1, 0, unchanged, unchanged);
  }
  const std::size_t count = static_cast<std::size_t>(width()) * height();
  constexpr std::size_t overrun = 64;  // the converter may write whole vectors
  colours_.resize(count + overrun);
  const std::array<std::uint8_t*, 4> planes = {reinterpret_cast<std::uint8_t*>(colours_.data())};
  const std::array<int, 4> strides = {width() * static_cast<int>(sizeof(Rgb))};
  sws_scale(converter_.get(), frame_->data, frame_->linesize, 0, height(), planes.data(), strides.data());
  return std::span(colours_).first(count);
}

std::vector<std::uint16_t> VideoDecoder::greyCounts() const {
  const AVPixFmtDescriptor& pixels = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame_->format));
  const bool isRgb = (pixels.flags & AV_PIX_FMT_FLAG_RGB) != 0;
  const auto channel = [&](int index) {
    const bool isChroma = index > 0 && !isRgb;
    const int columns = isChroma ? AV_CEIL_RSHIFT(width(), pixels.log2_chroma_w) : width();
    const int rows = isChroma ? AV_CEIL_RSHIFT(height(), pixels.log2_chroma_h) : height();
    std::array<const std::uint8_t*, 4> planes{};
    std::copy_n(frame_->data, planes.size(), planes.begin());
    std::vector<std::uint16_t> values(static_cast<std::size_t>(columns) * rows);
    for (int row = 0; row < rows; ++row) {
      av_read_image_line(&values[static_cast<std::size_t>(row) * columns], planes.data(), frame_->linesize,
                         &pixels, 0, row, index, columns, 0);
    }
    return values;
  };
  std::vector<std::uint16_t> counts = channel(0);
  const int neutral = 1 << (pixels.comp[0].depth - 1);
  const auto isNeutral = [=](int chroma) { return std::abs(chroma - neutral) <= neutral / 32; };
  for (int index = 1; index < 3 && pixels.nb_components >= 3; ++index) {
    if (isRgb ? channel(index) != counts : !std::ranges::all_of(channel(index), isNeutral)) {
      return {};
    }
  }
  return counts;
}

}  // namespace heatwake
