#include "heatwake/io/report/photograph.h"

#include <cstring>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/picture/codecs.h"
#include "heatwake/io/formats/support/mapped_file.h"

namespace heatwake {
namespace {

constexpr double longestPhotographSide = 1000;

/// Cameras store the sensor's rows, and say in Exif tag 0x0112 how they were held.
std::optional<cv::RotateFlags> turnOfPhotograph(std::string_view head) {
  using namespace std::string_view_literals;
  for (const std::string_view tag :
       {"\x01\x12\x00\x03\x00\x00\x00\x01\x00"sv, "\x12\x01\x03\x00\x01\x00\x00\x00"sv}) {
    const std::size_t at = head.find(tag, head.find("Exif"));
    if (at == std::string_view::npos || at + tag.size() == head.size()) {
      continue;
    }
    switch (head[at + tag.size()]) {
      case 3:
        return cv::ROTATE_180;
      case 6:
        return cv::ROTATE_90_CLOCKWISE;
      case 8:
        return cv::ROTATE_90_COUNTERCLOCKWISE;
      default:
        break;
    }
  }
  return std::nullopt;
}

}  // namespace

Raster<Colour> readPhotograph(const std::filesystem::path& file) {
  const ByteSourcePtr source = mapFile(file);
  const PictureCodec* codec = pictureCodecFor(*source);
  if (codec == nullptr) {
    throw InputError("{}: this is neither a PNG nor a JPEG; save the photograph as one.", file.string());
  }
  const Extent extent = codec->header(*source).extent;
  const Bytes bytes = codec->pixels(*source, PixelForm::rgb8);
  cv::Mat picture(extent.height, extent.width, CV_8UC3);
  std::memcpy(picture.data, bytes.view.data(), std::min(bytes.view.size(), 3 * picture.total()));
  if (const double scale = longestPhotographSide / std::max(extent.width, extent.height); scale < 1) {
    cv::resize(picture, picture,
               {static_cast<int>(std::ceil(scale * extent.width)),
                static_cast<int>(std::ceil(scale * extent.height))},
               0, 0, cv::INTER_AREA);
  }
  if (const auto turn =
          turnOfPhotograph(source->read(0, std::min<std::uint64_t>(source->size(), 4096)).text())) {
    cv::rotate(picture.clone(), picture, *turn);
  }
  Raster<Colour> upright(picture.cols, picture.rows);
  cv::cvtColor(picture, cv::Mat(picture.size(), CV_8UC4, upright.pixels.data()), cv::COLOR_RGB2RGBA);
  return upright;
}

}  // namespace heatwake
