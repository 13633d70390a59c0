#pragma once

#include "heatwake/io/formats/support/frame_layout.h"

namespace heatwake {

enum class PixelForm { grey8, grey16, rgb8 };

struct PictureHeader {
  Extent extent;
  PixelForm form = PixelForm::grey8;
};

/// Reads files that hold one picture. Both functions throw InputError, and may be called from any thread.
struct PictureCodec {
  std::string_view name;
  std::string_view signature;
  bool lossy = false;
  /// Decodes no pixels.
  PictureHeader (*header)(const ByteSource& source) = nullptr;
  /// Row by row, in the header's form or as rgb8.
  Bytes (*pixels)(const ByteSource& source, PixelForm form) = nullptr;
};

extern const PictureCodec pngCodec;
extern const PictureCodec jpegCodec;

/// The 16-bit samples, as stored, of a PNG within another file. Throws InputError unless it has this size.
Bytes samplesOfGreyPng(const std::filesystem::path& file, Bytes stream, int width, int height);

/// Null if the content is neither PNG nor JPEG.
inline const PictureCodec* pictureCodecFor(const ByteSource& source) {
  const Bytes head = source.read(0, std::min<std::uint64_t>(source.size(), 8));
  for (const PictureCodec* codec : {&pngCodec, &jpegCodec}) {
    if (head.text().starts_with(codec->signature)) {
      return codec;
    }
  }
  return nullptr;
}

}  // namespace heatwake
