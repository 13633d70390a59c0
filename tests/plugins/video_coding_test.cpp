// Video that OpenCV cannot write: of more than 8 bits, or tagged with its range, matrix or fields.

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
}

#include "plugins/footage.h"

namespace heatwake::testing {
namespace {

class TaggedVideo : public Footage {
 protected:
  struct Coding {
    AVPixelFormat format;
    std::array<std::uint16_t, 3> channels;  ///< of every pixel
    AVColorRange range = AVCOL_RANGE_UNSPECIFIED;
    AVColorSpace matrix = AVCOL_SPC_UNSPECIFIED;
    AVFieldOrder fields = AV_FIELD_PROGRESSIVE;
    AVCodecID codec = AV_CODEC_ID_FFV1;
    int bFrames = 0;
    std::vector<int> ticks = {0, 1, 2};  ///< of 40 ms
    std::string name = "tagged.mkv";
  };

  static void fill(AVFrame& frame, const Coding& coding) {
    const AVPixFmtDescriptor* pixels = av_pix_fmt_desc_get(coding.format);
    for (int channel = 0; channel < pixels->nb_components; ++channel) {
      const int shrink = channel == 0 ? 0 : pixels->log2_chroma_h;
      std::fill_n(frame.data[channel], frame.linesize[channel] * (frame.height >> shrink), 0);
      const std::vector<std::uint16_t> line(frame.width >> shrink, coding.channels.at(channel));
      for (int row = 0; row < frame.height >> shrink; ++row) {
        av_write_image_line(line.data(), frame.data, frame.linesize, pixels, 0, row, channel,
                            frame.width >> shrink);
      }
    }
  }

  std::filesystem::path encoded(const Coding& coding) const {
    std::filesystem::path file = folder / coding.name;
    AVFormatContext* muxer = nullptr;
    avformat_alloc_output_context2(&muxer, nullptr, nullptr, file.c_str());
    AVCodecContext* encoder = avcodec_alloc_context3(avcodec_find_encoder(coding.codec));
    encoder->width = encoder->height = 32;
    encoder->time_base = {1, 25};
    encoder->pix_fmt = coding.format;
    encoder->color_range = coding.range;
    encoder->colorspace = coding.matrix;
    encoder->field_order = coding.fields;
    encoder->max_b_frames = coding.bFrames;
    EXPECT_EQ(avcodec_open2(encoder, nullptr, nullptr), 0);
    AVStream* stream = avformat_new_stream(muxer, nullptr);
    avcodec_parameters_from_context(stream->codecpar, encoder);
    stream->time_base = encoder->time_base;
    avio_open(&muxer->pb, file.c_str(), AVIO_FLAG_WRITE);
    EXPECT_GE(avformat_write_header(muxer, nullptr), 0);
    AVFrame* frame = av_frame_alloc();
    frame->width = frame->height = 32;
    frame->format = coding.format;
    av_frame_get_buffer(frame, 0);
    fill(*frame, coding);
    AVPacket* packet = av_packet_alloc();
    for (std::size_t index = 0; index <= coding.ticks.size(); ++index) {
      frame->pts = index < coding.ticks.size() ? coding.ticks[index] : 0;
      avcodec_send_frame(encoder, index < coding.ticks.size() ? frame : nullptr);
      while (avcodec_receive_packet(encoder, packet) == 0) {
        av_packet_rescale_ts(packet, encoder->time_base, stream->time_base);
        av_interleaved_write_frame(muxer, packet);
      }
    }
    av_write_trailer(muxer);
    avio_closep(&muxer->pb);
    av_packet_free(&packet);
    av_frame_free(&frame);
    avcodec_free_context(&encoder);
    avformat_free_context(muxer);
    return file;
  }

  float valueIn(const Coding& coding, const std::vector<std::string>& settings = {}) const {
    return valuesOf(*open(encoded(coding), settings), 1)[100];
  }
};

TEST_F(TaggedVideo, GreyKeepsAllItsBits) {
  EXPECT_EQ(valueIn({AV_PIX_FMT_GRAY16LE, {40001}}), 40001);
  EXPECT_EQ(valueIn({AV_PIX_FMT_YUV420P10LE, {601, 512, 512}}), 601);
}

TEST_F(TaggedVideo, TheRangeIsAsTagged) {
  EXPECT_EQ(valueIn({AV_PIX_FMT_YUV420P, {200, 128, 128}, AVCOL_RANGE_JPEG}), 200);
  EXPECT_EQ(valueIn({AV_PIX_FMT_YUV420P, {200, 128, 128}, AVCOL_RANGE_MPEG}), std::round(184 * 255 / 219.0));
}

TEST_F(TaggedVideo, TheColourMatrixIsAsTagged) {
  constexpr int level = 190;
  const auto [blue, green, red] =
      std::to_array(coloured(cv::Mat1b(1, 1, level), cv::COLORMAP_JET).at<cv::Vec3b>(0).val);
  // Recommendation ITU-R BT.709, items 3.2 to 3.4.
  const double luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  const auto coded = [](double value) { return static_cast<std::uint16_t>(std::lround(value)); };
  const std::array channels = {coded(16 + luma * 219 / 255), coded(128 + (blue - luma) / 1.8556 * 224 / 255),
                               coded(128 + (red - luma) / 1.5748 * 224 / 255)};
  EXPECT_NEAR(
      valueIn({AV_PIX_FMT_YUV444P, channels, AVCOL_RANGE_MPEG, AVCOL_SPC_BT709}, {"input.palette=jet"}),
      level, 1);
}

TEST_F(TaggedVideo, InterlacingIsSaid) {
  EXPECT_THAT(
      open(encoded({.format = AV_PIX_FMT_GRAY8, .channels = {90}, .fields = AV_FIELD_TT}))->info().warnings,
      Contains(HasSubstr("interlaced")));
}

TEST_F(TaggedVideo, AnAviWithBFramesHasTheTimesOfDisplay) {
  const std::vector ticks = {0, 1, 2, 3, 4, 5, 6, 9, 12, 15, 18, 21};
  const SequencePtr video = open(encoded({.format = AV_PIX_FMT_YUV420P,
                                          .channels = {90, 128, 128},
                                          .codec = AV_CODEC_ID_MPEG4,
                                          .bFrames = 2,
                                          .ticks = ticks,
                                          .name = "b.avi"}));
  ASSERT_EQ(video->info().times.size(), ticks.size());
  for (std::size_t frame = 0; frame < ticks.size(); ++frame) {
    EXPECT_NEAR(video->info().times[frame], 0.04 * ticks[frame], 1e-9) << frame;
  }
}

}  // namespace
}  // namespace heatwake::testing
