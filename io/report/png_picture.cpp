#include "heatwake/io/report/png_picture.h"

#include <stdexcept>

#include <png.h>

#include "heatwake/core/support/error.h"
#include "heatwake/core/support/text_file.h"

namespace heatwake {

static_assert(sizeof(Colour) == 4);

std::string pngOf(const Raster<Colour>& picture) {
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(picture.width),
                  .height = static_cast<png_uint_32>(picture.height),
                  .format = PNG_FORMAT_RGBA,
                  .flags = PNG_IMAGE_FLAG_FAST};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, picture.pixels.data(), 0, nullptr) == 0) {
    throw std::runtime_error(fmt::format("Cannot encode a picture for the report: {}.", image.message));
  }
  return bytes.substr(0, size);  // without the spare room, since a report keeps thousands
}

Raster<Colour> readPngPicture(const std::filesystem::path& file) {
  constexpr png_uint_32 longestSide = 8192;
  requireReadableFile(file);
  png_image image{.version = PNG_IMAGE_VERSION};
  if (png_image_begin_read_from_file(&image, file.c_str()) != 0 &&
      std::max(image.width, image.height) <= longestSide) {
    image.format = PNG_FORMAT_RGBA;
    Raster<Colour> picture(static_cast<int>(image.width), static_cast<int>(image.height));
    if (png_image_finish_read(&image, nullptr, picture.pixels.data(), 0, nullptr) != 0) {
      return picture;
    }
  }
  png_image_free(&image);
  throw InputError("{}: this is no whole PNG of at most {} pixels a side; save the picture as one.",
                   file.string(), longestSide);
}

}  // namespace heatwake
