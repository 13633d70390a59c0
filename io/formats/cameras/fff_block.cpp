#include "heatwake/io/formats/cameras/fff_block.h"

#include <fmt/core.h>

#include "heatwake/io/formats/cameras/fields.h"

namespace heatwake {
namespace {

constexpr std::uint64_t fffHeaderBytes = 64;
constexpr std::uint64_t fffEntryBytes = 32;
constexpr std::uint64_t maxFffEntries = 4096;
constexpr std::uint64_t pixelHeaderBytes = 32;
constexpr std::uint64_t cameraBytesNeeded = 0x310;
constexpr int pixelRecord = 1;
constexpr int cameraRecord = 0x20;

/// A record has a byte order of its own: that in which it starts with 2.
std::optional<Fields> recordFields(const Bytes& bytes) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    if (const Fields fields{bytes, order}; fields.u16(0) == 2) {
      return fields;
    }
  }
  return std::nullopt;
}

std::optional<FffCamera> cameraIn(const Bytes& bytes) {
  const auto record = bytes.view.size() < cameraBytesNeeded ? std::nullopt : recordFields(bytes);
  if (!record) {
    return std::nullopt;
  }
  const auto real = [&](std::size_t offset) { return record->f32(offset); };
  FffCamera camera{.radiometry = {.planck = {.r1 = real(0x58),
                                             .r2 = real(0x30C),
                                             .b = real(0x5C),
                                             .f = real(0x60),
                                             .o = static_cast<double>(record->at<std::int32_t>(0x308))},
                                  .air = {real(0x70), real(0x74), real(0x78), real(0x7C), real(0x80)},
                                  .emissivity = real(0x20),
                                  .reflectedTemperature = real(0x28),
                                  .distance = real(0x24),
                                  .humidity = real(0x3C) > 2 ? real(0x3C) / 100 : real(0x3C),
                                  .airTemperature = real(0x2C),
                                  .windowTransmission = real(0x34),
                                  .windowTemperature = real(0x30)},
                   .model = record->text(0xD4, 32),
                   .statedTransmission = real(0x38),
                   .topOfRange = real(0x90)};
  if (record->reaches(0x38C)) {
    camera.stamp = record->u32(0x384) + 1e-3 * (record->u32(0x388) & 0xFFFF);
  }
  if (record->reaches(0x466) && record->u16(0x464) > 0) {
    camera.nominalRate = record->u16(0x464);
  }
  return camera;
}

/// The last record of a file may declare padding that was never written.
bool isWhole(const ByteSource& source, const FffPixels& pixels, bool cut) {
  if (pixels.payload == FffPayload::littleEndian || pixels.payload == FffPayload::bigEndian) {
    return pixels.size / 2 >= pixels.storedPixels();
  }
  if (!cut) {
    return true;
  }
  const Bytes stream = source.read(pixels.offset, pixels.size);
  const std::string_view unpadded = stream.text().substr(0, stream.text().find_last_not_of('\0') + 1);
  return unpadded.ends_with(pixels.payload == FffPayload::png ? "IEND\xAE\x42\x60\x82" : "\xFF\xD9");
}

std::optional<FffPixels> pixelsAt(const ByteSource& source, std::uint64_t offset, std::uint64_t size,
                                  int subtype) {
  const std::uint64_t held = std::min(size, source.sizeFrom(offset));
  const auto record =
      held < pixelHeaderBytes ? std::nullopt : recordFields(source.read(offset, pixelHeaderBytes));
  if (!record) {
    return std::nullopt;
  }
  if (subtype < 1 || subtype > 4) {
    throwUnreadVariant(source.file(), fmt::format("a FLIR file with pixels in coding {}", subtype),
                       "export it from ResearchIR or Research Studio as SFMOV, TIFF or CSV frames");
  }
  FffPixels pixels{.offset = offset + pixelHeaderBytes,
                   .size = held - pixelHeaderBytes,
                   .payload = static_cast<FffPayload>(subtype),
                   .storedWidth = record->u16(2),
                   .storedHeight = record->u16(4),
                   .left = record->u16(10),
                   .top = record->u16(14)};
  const bool statesArea = record->u16(12) > 0 || record->u16(16) > 0;
  const int right = statesArea ? record->u16(12) + 1 : pixels.storedWidth;
  const int bottom = statesArea ? record->u16(16) + 1 : pixels.storedHeight;
  pixels.width = right - pixels.left;
  pixels.height = bottom - pixels.top;
  const bool fits =
      pixels.width > 0 && pixels.height > 0 && right <= pixels.storedWidth && bottom <= pixels.storedHeight;
  return fits && isWhole(source, pixels, held < size) ? std::optional(pixels) : std::nullopt;
}

}  // namespace

std::optional<FffBlock> readFffBlock(const ByteSource& source, std::uint64_t start) {
  const std::uint64_t held = source.size() - start;
  if (held < fffHeaderBytes) {
    return std::nullopt;
  }
  Fields header{source.read(start, fffHeaderBytes)};
  const auto hasVersion = [&] { return header.u32(20) / 100 == 1; };
  header.order = hasVersion() ? std::endian::little : std::endian::big;
  const std::uint64_t entries = header.u32(28);
  const std::uint64_t directoryEnd = header.u32(24) + entries * fffEntryBytes;
  if (!header.bytes.text().starts_with(fffMagic) || !hasVersion() || entries > maxFffEntries ||
      directoryEnd > held) {
    return std::nullopt;
  }
  const Fields directory{source.read(start + header.u32(24), entries * fffEntryBytes), header.order};
  FffBlock block{.end = start + std::max(directoryEnd, fffHeaderBytes)};
  for (std::size_t entry = 0; entry < entries * fffEntryBytes; entry += fffEntryBytes) {
    const int type = directory.u16(entry);
    const std::uint64_t offset = start + directory.u32(entry + 12);
    const std::uint64_t size = directory.u32(entry + 16);
    if (type == 0 || size == 0) {
      continue;
    }
    block.end = std::max(block.end, offset + size);
    if (type == pixelRecord && !block.pixels) {
      block.pixels = pixelsAt(source, offset, size, directory.u16(entry + 2));
      if (!block.pixels) {
        return std::nullopt;
      }
    } else if (type == cameraRecord && !block.camera) {
      if (offset + size > source.size()) {
        return std::nullopt;
      }
      block.camera = cameraIn(source.read(offset, size));
    }
  }
  return block;
}

}  // namespace heatwake
