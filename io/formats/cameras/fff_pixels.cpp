#include "heatwake/io/formats/cameras/fff_pixels.h"

#include <cmath>
#include <cstring>
#include <utility>

#include <charls/charls.h>
#include <fmt/core.h>

#include "heatwake/core/data/statistics.h"
#include "heatwake/io/formats/picture/codecs.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/samples.h"

namespace heatwake {
namespace {

Bytes unpackPng(const ByteSource& source, const FffPixels& pixels) {
  return samplesOfGreyPng(source.file(), source.read(pixels.offset, pixels.size), pixels.storedWidth,
                          pixels.storedHeight);
}

Bytes unpackJpegLs(const ByteSource& source, const FffPixels& pixels) {
  const Bytes stream = source.read(pixels.offset, pixels.size);
  const Buffer samples(pixels.storedPixels() * 2);
  try {
    const charls::jpegls_decoder decoder(stream.view.data(), stream.view.size());
    const charls::frame_info& frame = decoder.frame_info();
    if (std::cmp_not_equal(frame.width, pixels.storedWidth) ||
        std::cmp_not_equal(frame.height, pixels.storedHeight) || frame.component_count != 1 ||
        frame.bits_per_sample <= 8) {
      throwDamaged(source.file(), "a frame is not the 16-bit JPEG-LS that it announces");
    }
    decoder.decode(samples.data(), samples.span().size());
  } catch (const charls::jpegls_error&) {
    throwDamaged(source.file(),
                 fmt::format("the compressed frame at byte {} does not unpack", pixels.offset));
  }
  return samples.bytes();
}

Bytes validArea(const Bytes& stored, const FffPixels& pixels) {
  const std::size_t stride = pixels.storedWidth * 2;
  const std::size_t rowBytes = pixels.width * 2;
  Bytes rows = stored.part(pixels.top * stride, pixels.height * stride);
  if (rowBytes == stride) {
    return rows;
  }
  const Buffer area(pixels.height * rowBytes);
  for (int row = 0; row < pixels.height; ++row) {
    std::memcpy(area.data() + row * rowBytes, rows.view.data() + row * stride + pixels.left * 2, rowBytes);
  }
  return area.bytes();
}

}  // namespace

StoredFrame decodeFffPixels(const ByteSource& source, const FffPixels& pixels, std::endian pngOrder) {
  const auto counts = [&](const Bytes& stored, std::endian order) {
    return decodeSamples(validArea(stored, pixels), {NumberKind::unsignedInteger, 2, order});
  };
  switch (pixels.payload) {
    case FffPayload::png:
      return counts(unpackPng(source, pixels), pngOrder);
    case FffPayload::jpegLs:
      return counts(unpackJpegLs(source, pixels), std::endian::native);
    default:
      return counts(source.read(pixels.offset, pixels.storedPixels() * 2),
                    pixels.payload == FffPayload::bigEndian ? std::endian::big : std::endian::little);
  }
}

std::endian sampleOrderOfPng(const ByteSource& source, std::span<const FffPixels> frames) {
  // A flat frame, as of a closed shutter, is as smooth either way, so several have their say.
  constexpr std::size_t mostFrames = 8;
  double asBig = 0;
  double asLittle = 0;
  for (const FffPixels& pixels : evenlyTaken(std::vector(frames.begin(), frames.end()), mostFrames)) {
    const Bytes samples =
        pixels.payload == FffPayload::png ? validArea(unpackPng(source, pixels), pixels) : Bytes();
    for (std::size_t at = 2; at < samples.view.size(); at += 2) {
      const auto step = [&](std::endian order) {
        return std::abs(numberAt<std::uint16_t>(samples.view, at, order) -
                        numberAt<std::uint16_t>(samples.view, at - 2, order));
      };
      asBig += step(std::endian::big);
      asLittle += step(std::endian::little);
    }
  }
  // In the wrong order a step of one count becomes one of 256.
  return 4 * asBig < asLittle ? std::endian::big : std::endian::little;
}

int lossOfJpegLs(const ByteSource& source, const FffPixels& pixels) {
  const Bytes stream = source.read(pixels.offset, pixels.size);
  try {
    return charls::jpegls_decoder(stream.view.data(), stream.view.size()).near_lossless();
  } catch (const charls::jpegls_error&) {
    return 0;  // reported when the frame is read
  }
}

}  // namespace heatwake
