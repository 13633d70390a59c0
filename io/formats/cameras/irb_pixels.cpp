#include "heatwake/io/formats/cameras/irb_pixels.h"

#include "heatwake/io/formats/support/faults.h"

namespace heatwake {
namespace {

/// All low bytes, then pairs of a count and the high byte of that many pixels.
bool unpackRuns(std::span<const std::byte> payload, std::span<std::uint16_t> pixels) {
  std::size_t done = 0;
  for (std::size_t at = pixels.size(); done < pixels.size() && at + 2 <= payload.size(); at += 2) {
    const std::size_t end = done + std::to_integer<std::size_t>(payload[at]);
    if (end > pixels.size()) {
      return false;
    }
    for (; done < end; ++done) {
      pixels[done] =
          256 * std::to_integer<unsigned>(payload[at + 1]) + std::to_integer<unsigned>(payload[done]);
    }
  }
  return done == pixels.size();
}

/// The first pixel, then each one's step from the one before, in 8 bits or 19. The lowest bit is the sign.
bool unpackDifferences(std::span<const std::byte> payload, std::span<std::uint16_t> pixels) {
  constexpr unsigned shortSteps = 192;
  constexpr int longBits = 11;
  std::size_t at = 0;
  std::uint32_t window = 0;
  int held = 0;
  const auto take = [&](int bits) {
    for (; held < bits; held += 16, at += 2) {
      window = window << 16U |
               (at + 2 <= payload.size() ? numberAt<std::uint16_t>(payload, at, std::endian::little) : 0U);
    }
    held -= bits;
    return window >> held & ((1U << bits) - 1);
  };
  pixels[0] = take(16);
  for (std::size_t pixel = 1; pixel < pixels.size(); ++pixel) {
    unsigned step = take(8);
    if (step >= shortSteps) {
      step = shortSteps + ((step - shortSteps) << longBits) + take(longBits);
    }
    pixels[pixel] = step % 2 == 0 ? pixels[pixel - 1] + step / 2 : pixels[pixel - 1] - step / 2;
  }
  return at <= payload.size();
}

}  // namespace

StoredFrame decodeIrbPixels(const Bytes& payload, IrbCompression compression, const FrameLayout& layout,
                            const std::filesystem::path& file) {
  if (compression == IrbCompression::none) {
    return decodeFrame(payload.part(0, layout.frameBytes()), layout);
  }
  const auto pixels = std::make_shared<std::vector<std::uint16_t>>(layout.extent.pixelsPerFrame());
  if (!(compression == IrbCompression::runLength ? unpackRuns : unpackDifferences)(payload.view, *pixels)) {
    throwDamaged(file, "a compressed image does not unpack to its size");
  }
  return {SampleType::uint16, std::as_bytes(std::span(*pixels)), pixels};
}

}  // namespace heatwake
