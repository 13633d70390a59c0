#include "heatwake/io/formats/video/demuxer.h"

#include <span>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"

namespace heatwake {
namespace {

AVFormatContext* openContainer(const std::string& address) {
  // No playlist, and no network, whatever the content says.
  AVDictionary* options = nullptr;
  av_dict_set(&options, "format_whitelist", "avi,mov,matroska", 0);
  av_dict_set(&options, "protocol_whitelist", "file", 0);
  AVFormatContext* context = nullptr;
  avformat_open_input(&context, address.c_str(), nullptr, &options);
  av_dict_free(&options);
  for (unsigned index = 0; context != nullptr && index < context->nb_streams; ++index) {
    // Cameras' name for 16-bit grey, which FFmpeg knows under another.
    if (AVCodecParameters& coding = *context->streams[index]->codecpar;
        coding.codec_tag == MKTAG('Y', '1', '6', ' ')) {
      coding.codec_id = AV_CODEC_ID_RAWVIDEO;
      coding.codec_tag = MKTAG('Y', '1', 0, 16);
      coding.format = AV_PIX_FMT_GRAY16LE;
    }
  }
  return context;
}

}  // namespace

Demuxer::Demuxer(const std::string& address, const std::filesystem::path& file)
    : container_(openContainer(address), [](AVFormatContext* open) { avformat_close_input(&open); }),
      packet_(av_packet_alloc(), [](AVPacket* old) { av_packet_free(&old); }) {
  if (!container_ || avformat_find_stream_info(container_.get(), nullptr) < 0) {
    throwDamaged(file, "the header that describes its frames is missing or unreadable");
  }
  for (const AVStream* stream : std::span(container_->streams, container_->nb_streams)) {
    if (stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO && videoTracks_++ == 0) {
      stream_ = stream;
    }
  }
  if (stream_ == nullptr) {
    throw InputError("{} has no video track; export the recording again.", file.string());
  }
}

const AVPacket* Demuxer::next() {
  for (av_packet_unref(packet_.get()); av_read_frame(container_.get(), packet_.get()) >= 0;
       av_packet_unref(packet_.get())) {
    if (packet_->stream_index == stream_->index) {
      return packet_.get();
    }
  }
  return nullptr;
}

}  // namespace heatwake
