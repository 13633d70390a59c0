#include "heatwake/io/formats/tiff/page.h"

#include <cstring>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"

namespace heatwake {
namespace {

SampleCoding tiffCoding(const TiffHandle& tiff, const std::filesystem::path& file, int bits) {
  const int format = tiff.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT).value_or(SAMPLEFORMAT_UINT);
  if (format == SAMPLEFORMAT_COMPLEXINT || format == SAMPLEFORMAT_COMPLEXIEEEFP) {
    throwNotNumbers(file, "complex numbers");
  }
  SampleCoding coding{.bytes = std::bit_ceil((bits + 7U) / 8),
                      .order = TIFFIsBigEndian(tiff.get()) != 0 ? std::endian::big : std::endian::little};
  if (format == SAMPLEFORMAT_INT) {
    coding.kind = NumberKind::signedInteger;
  } else if (format == SAMPLEFORMAT_IEEEFP) {
    coding.kind = NumberKind::real;
  }
  const bool packed = bits > 0 && bits < 16 && coding.kind == NumberKind::unsignedInteger;
  if (!isReadable(coding) || (static_cast<std::size_t>(bits) != 8 * coding.bytes && !packed)) {
    throw InputError("{} has samples of {} bits, which cannot be read; export it with 16 or 32 bits.",
                     file.string(), bits);
  }
  return coding;
}

bool isPacked(const TiffPage& page) {
  return static_cast<std::size_t>(page.bits) != 8 * page.layout.coding.bytes;
}

void locateTiffData(const TiffHandle& handle, std::uint64_t fileSize, TiffPage& page) {
  TIFF* tiff = handle.get();
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const bool raw =
      handle.tag<std::uint16_t>(TIFFTAG_COMPRESSION).value_or(COMPRESSION_NONE) == COMPRESSION_NONE;
  const std::uint32_t blocks = tiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
  const std::uint64_t start = TIFFGetStrileOffset(tiff, 0);
  const std::uint64_t stripBytes = tiled ? 0 : TIFFStripSize64(tiff);
  bool plain =
      raw && !tiled && !isPacked(page) && handle.tag<std::uint16_t>(TIFFTAG_FILLORDER) != FILLORDER_LSB2MSB;
  page.whole = blocks > 0;
  for (std::uint32_t block = 0; block < blocks && page.whole; ++block) {
    const std::uint64_t offset = TIFFGetStrileOffset(tiff, block);
    const std::uint64_t size = TIFFGetStrileByteCount(tiff, block);
    page.whole = offset > 0 && size > 0 && offset <= fileSize && size <= fileSize - offset;
    plain = plain && offset == start + block * stripBytes;
  }
  if (plain && page.whole) {
    page.plainAt = start;
    page.whole = page.layout.frameBytes() <= fileSize - start;
  }
}

/// Samples narrower than 16 bits follow each other without gaps, the highest bit first.
void unpackTiffRow(const std::byte* source, std::byte* target, std::size_t count, const TiffPage& page) {
  std::uint32_t window = 0;
  int held = 0;
  for (std::size_t i = 0; i < count; ++i) {
    for (; held < page.bits; held += 8) {
      window = window << 8 | std::to_integer<std::uint32_t>(*source++);
    }
    held -= page.bits;
    const auto sample = static_cast<std::uint16_t>(window >> held & ((1U << page.bits) - 1));
    if (page.layout.coding.bytes == 1) {
      target[i] = static_cast<std::byte>(sample);
    } else {
      std::memcpy(target + 2 * i, &sample, 2);
    }
  }
}

/// Strips are treated as tiles as wide as the page. Returns false if one does not decode.
bool decodeTiffBlocks(const TiffHandle& handle, const TiffPage& page, std::byte* frame) {
  TIFF* tiff = handle.get();
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const std::size_t width = page.layout.extent.width;
  const std::size_t height = page.layout.extent.height;
  const std::size_t sampleBytes = page.layout.coding.bytes;
  const std::size_t blockWidth = tiled ? handle.tag<std::uint32_t>(TIFFTAG_TILEWIDTH).value_or(0) : width;
  const std::size_t blockHeight =
      tiled ? handle.tag<std::uint32_t>(TIFFTAG_TILELENGTH).value_or(0)
            : std::min<std::size_t>(height, handle.tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP).value_or(height));
  if (blockWidth * blockHeight == 0 ||
      blockWidth * blockHeight >
          std::clamp<std::size_t>(4 * width * height, 2048 * 2048, maxPixelsPerFrame)) {
    return false;
  }
  const std::size_t rowBytes = (blockWidth * page.bits + 7) / 8;
  const bool inPlace = !tiled && !isPacked(page);
  const Buffer scratch(inPlace ? 0 : rowBytes * blockHeight);
  const auto decode = tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;

  const std::size_t across = (width + blockWidth - 1) / blockWidth;
  for (std::size_t block = 0; block / across * blockHeight < height; ++block) {
    const std::size_t top = block / across * blockHeight;
    const std::size_t left = block % across * blockWidth;
    const std::size_t rows = std::min(blockHeight, height - top);
    const std::size_t columns = std::min(blockWidth, width - left);
    std::byte* corner = frame + (top * width + left) * sampleBytes;
    const auto size = static_cast<tmsize_t>(rowBytes * (tiled ? blockHeight : rows));
    if (decode(tiff, block, inPlace ? corner : scratch.data(), size) != size) {
      return false;
    }
    for (std::size_t row = 0; row < rows && !inPlace; ++row) {
      const std::byte* from = scratch.data() + row * rowBytes;
      std::byte* to = corner + row * width * sampleBytes;
      if (isPacked(page)) {
        unpackTiffRow(from, to, columns, page);
      } else {
        std::memcpy(to, from, columns * sampleBytes);
      }
    }
  }
  return true;
}

}  // namespace

TiffPage indexTiffPage(const TiffHandle& tiff, const ByteSource& source, std::size_t number,
                       bool paletteIsDisplayOnly) {
  const std::filesystem::path& file = source.file();
  if (tiff.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL).value_or(1) != 1 ||
      (tiff.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_PALETTE && !paletteIsDisplayOnly)) {
    throwNotNumbers(file, fmt::format("a colour picture on page {}", number));
  }
  const std::uint16_t compression = tiff.tag<std::uint16_t>(TIFFTAG_COMPRESSION).value_or(COMPRESSION_NONE);
  if (TIFFIsCODECConfigured(compression) == 0) {
    throw InputError(
        "{} uses TIFF compression {}, which cannot be read; export it uncompressed or with Deflate.",
        file.string(), compression);
  }
  TiffPage page{.directory = TIFFCurrentDirOffset(tiff.get()),
                .bits = tiff.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE).value_or(1)};
  page.layout = {checkedExtent(file, tiff.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH).value_or(0),
                               tiff.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH).value_or(0), 1),
                 tiffCoding(tiff, file, page.bits)};
  requirePackable(file, page.layout.extent, source.size());
  locateTiffData(tiff, source.size(), page);
  return page;
}

StoredFrame readTiffPage(const ByteSourcePtr& source, const TiffPage& page, int frame) {
  if (page.plainAt) {
    return decodeFrame(source->read(*page.plainAt, page.layout.frameBytes()), page.layout);
  }
  // A handle costs microseconds, and one for each page lets threads decode side by side.
  TiffHandle tiff(source);
  const Buffer samples(page.layout.frameBytes());
  const bool found = TIFFSetSubDirectory(tiff.get(), page.directory) == 1;
  tiff.takeError();
  const bool decoded = found && decodeTiffBlocks(tiff, page, samples.data());
  if (const std::string error = tiff.takeError(); !decoded || !error.empty()) {
    throwDamaged(source->file(),
                 fmt::format("frame {} does not decode{}{}", frame, error.empty() ? "" : ": ", error));
  }
  SampleCoding coding = page.layout.coding;
  coding.order = std::endian::native;  // libtiff has seen to that
  return decodeSamples(samples.bytes(), coding);
}

}  // namespace heatwake
