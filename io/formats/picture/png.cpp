#include <csetjmp>

#include <png.h>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/picture/codecs.h"
#include "heatwake/io/formats/support/faults.h"

namespace heatwake {
namespace {

class PngDecoder {
 public:
  explicit PngDecoder(const ByteSource& source) : PngDecoder(source.file(), source.read(0, source.size())) {}

  PngDecoder(std::filesystem::path file, Bytes stream)
      : file_(std::move(file)),
        unread_(std::move(stream)),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, const char*) {})),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) {
      throw std::bad_alloc();
    }
    png_set_read_fn(png_, this, supply);
  }

  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;

  PictureHeader header() {
    guarded([&] {
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_ALWAYS, reinterpret_cast<png_const_bytep>("acTL"),
                                  1);
      png_read_info(png_, info_);
    });
    if (png_unknown_chunkp chunks = nullptr; png_get_unknown_chunks(png_, info_, &chunks) > 0) {
      throw InputError("{} is an animated PNG; export it as a video, or as a file for each frame.",
                       file_.string());
    }
    const bool colour = (png_get_color_type(png_, info_) & PNG_COLOR_MASK_COLOR) != 0;
    const bool deep = png_get_bit_depth(png_, info_) == 16;
    if (colour && deep) {
      throwNotNumbers(file_, "colour of 16 bits a channel");
    }
    const PixelForm grey = deep ? PixelForm::grey16 : PixelForm::grey8;
    return {checkedExtent(file_, png_get_image_width(png_, info_), png_get_image_height(png_, info_), 1),
            colour ? PixelForm::rgb8 : grey};
  }

  /// After header(). No gamma is applied: the numbers are measurements.
  Bytes pixels(const Extent& extent, PixelForm form, std::endian order) {
    guarded([&] {
      png_set_expand(png_);
      png_set_strip_alpha(png_);
      png_set_interlace_handling(png_);
      if (form == PixelForm::rgb8) {
        png_set_scale_16(png_);
        png_set_gray_to_rgb(png_);
      } else if (order == std::endian::little) {
        png_set_swap(png_);
      }
      png_read_update_info(png_, info_);
    });
    const std::size_t rowBytes = png_get_rowbytes(png_, info_);
    const Buffer buffer(rowBytes * extent.height);
    std::vector<png_bytep> rows(extent.height);
    for (int y = 0; y < extent.height; ++y) {
      rows[y] = reinterpret_cast<png_bytep>(buffer.data() + y * rowBytes);
    }
    guarded([&] { png_read_image(png_, rows.data()); });
    return buffer.bytes();
  }

 private:
  /// libpng leaves by longjmp, so the work must hold nothing that has a destructor.
  template <class Work>
  void guarded(const Work& work) {
    if (setjmp(png_jmpbuf(png_)) != 0) {
      throwDamaged(file_, fault_);
    }
    work();
  }

  static void fail(png_structp png, const char* message) {
    static_cast<PngDecoder*>(png_get_error_ptr(png))->fault_ = message;
    png_longjmp(png, 1);
  }

  static void supply(png_structp png, png_bytep target, std::size_t size) {
    auto& unread = static_cast<PngDecoder*>(png_get_io_ptr(png))->unread_.view;
    if (size > unread.size()) {
      png_error(png, "it ends before its last row");
    }
    std::copy_n(unread.begin(), size, reinterpret_cast<std::byte*>(target));
    unread = unread.subspan(size);
  }

  std::filesystem::path file_;
  Bytes unread_;
  std::string fault_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

constinit const PictureCodec pngCodec = {
    .name = "PNG",
    .signature = "\x89PNG\r\n\x1a\n",
    .header = [](const ByteSource& source) { return PngDecoder(source).header(); },
    .pixels =
        [](const ByteSource& source, PixelForm form) {
          PngDecoder decoder(source);
          return decoder.pixels(decoder.header().extent, form, std::endian::native);
        }};

Bytes samplesOfGreyPng(const std::filesystem::path& file, Bytes stream, int width, int height) {
  PngDecoder decoder(file, std::move(stream));
  const auto [extent, form] = decoder.header();
  if (form != PixelForm::grey16 || extent.width != width || extent.height != height) {
    throwDamaged(file, "a frame is not the 16-bit PNG that it announces");
  }
  return decoder.pixels(extent, form, std::endian::big);
}

}  // namespace heatwake
