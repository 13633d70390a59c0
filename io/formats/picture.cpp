#include "heatwake/io/formats/picture.h"

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/cameras/flir_jpeg.h"
#include "heatwake/io/formats/colour/display_levels.h"
#include "heatwake/io/formats/colour/palette_check.h"
#include "heatwake/io/formats/colour/palette_matcher.h"
#include "heatwake/io/formats/picture/codecs.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/mapped_file.h"

namespace heatwake {
namespace {

/// Enough to decode a picture when it is wanted.
struct PictureFile {
  std::filesystem::path file;
  const PictureCodec* codec;
  PictureHeader header;

  Bytes pixels(PixelForm form) const {
    const ByteSourcePtr source = mapFile(file);
    const PictureHeader now = codec->header(*source);
    if (now.extent.width != header.extent.width || now.extent.height != header.extent.height ||
        now.form != header.form) {
      throw InputError("{} changed while it was open; wait until it is complete, and open it again.",
                       file.string());
    }
    return codec->pixels(*source, form);
  }
};

std::span<const Rgb> asColours(const Bytes& pixels) {
  return {reinterpret_cast<const Rgb*>(pixels.view.data()), pixels.view.size() / sizeof(Rgb)};
}

FrameSource greyFrame(const PictureFile& picture, SampleType type) {
  return [picture, type](int) {
    const Bytes pixels = picture.pixels(picture.header.form);
    return StoredFrame{type, pixels.view, pixels.owner};
  };
}

FrameSource colouredFrame(const PictureFile& picture, const PaletteOptions& options, SequenceInfo& info) {
  const CameraPalette palette = chosenPalette(options);
  std::vector<Rgb> sample;
  sampleColours(asColours(picture.pixels(PixelForm::rgb8)), colourSampleSize, sample);
  requirePaletteFits(palette, !options.name.empty(), std::move(sample), picture.file, info);
  return [picture, palette](int) {
    const Buffer levels(picture.header.extent.pixelsPerFrame());
    PaletteMatcher(palette).toLevels(asColours(picture.pixels(PixelForm::rgb8)), levels.span());
    return StoredFrame{SampleType::uint8, levels.span(), levels.bytes().owner};
  };
}

}  // namespace

bool isPng(const std::filesystem::path& /*file*/, std::string_view head) {
  return head.starts_with(pngCodec.signature);
}

bool isPlainJpeg(const std::filesystem::path& file, std::string_view head) {
  return head.starts_with(jpegCodec.signature) && !isFlirJpeg(file, head);
}

SequencePtr openPicture(const std::filesystem::path& file, const Setup& setup) {
  const ByteSourcePtr source = mapFile(file);
  const PictureCodec* codec = pictureCodecFor(*source);
  if (codec == nullptr) {
    throwDamaged(file, "it begins as neither PNG nor JPEG");
  }
  const PictureFile picture{file, codec, codec->header(*source)};
  requirePackable(file, picture.header.extent, source->size());
  const PaletteOptions& options = setup.input.palette;
  SequenceInfo info = describeFrames(std::string(codec->name), {.extent = picture.header.extent});
  if (picture.header.form == PixelForm::grey16) {
    return streamedSequence(std::move(info), greyFrame(picture, SampleType::uint16));
  }
  if (codec->lossy) {
    info.warnings.push_back(lossyWarning(codec->name));
  }
  FrameSource levels = picture.header.form == PixelForm::grey8 && options.name.empty()
                           ? greyFrame(picture, SampleType::uint8)
                           : colouredFrame(picture, options, info);
  return displayLevelSequence(std::move(info), std::move(levels), options, !codec->lossy);
}

}  // namespace heatwake
