#include "heatwake/io/formats/cameras/irb.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/cameras/fields.h"
#include "heatwake/io/formats/cameras/irb_directory.h"
#include "heatwake/io/formats/cameras/irb_pixels.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/streamed_sequence.h"

namespace heatwake {
namespace {

constexpr std::string_view irbRemedy = "export it from IRBIS as ASCII frames";

void requireKnownImage(const Fields& header, const IrbImage& image, const FrameLayout& layout,
                       const std::filesystem::path& file) {
  if (header.u16(2) > static_cast<int>(IrbCompression::differences)) {
    throwUnreadVariant(file, fmt::format("a compressed IRB file (method {})", header.u16(2)), irbRemedy);
  }
  if (header.u16(4) != layout.extent.width || header.u16(6) != layout.extent.height) {
    throw InputError("{} holds images of different sizes; export each on its own.", file.string());
  }
  // No method takes less than a byte for a pixel.
  const std::uint64_t least = header.u16(2) == 0 ? layout.frameBytes() : layout.extent.pixelsPerFrame();
  if (header.u16(0) != 2 || image.size < irbImageHeaderBytes + least) {
    throwUnreadVariant(file,
                       fmt::format("an IRB file with {} bytes to an image of {} x {} pixels", image.size,
                                   layout.extent.width, layout.extent.height),
                       irbRemedy);
  }
}

/// From days since 1899-12-30, to the millisecond.
double irbStamp(const Fields& header) {
  const auto days = header.at<double>(1624);
  return days == 0 ? 0 : std::round((days - 25569) * 86400e3) / 1e3;
}

/// The millisecond counter if it rises, or else the dates, which some cameras give in whole seconds.
void adoptIrbClock(SequenceInfo& info, const std::filesystem::path& file, std::vector<double> dates,
                   const std::vector<std::uint32_t>& counter) {
  std::vector<double> counted = {dates.front()};
  for (std::size_t frame = 1; frame < counter.size(); ++frame) {
    // The difference is right even where the counter overflows.
    counted.push_back(counted.back() + 1e-3 * static_cast<std::int32_t>(counter[frame] - counter[frame - 1]));
  }
  if (counted.back() > counted.front() && std::ranges::is_sorted(counted)) {
    return adoptCameraClock(info, file, std::move(counted), 1e-3, {});
  }
  const bool wholeSeconds = std::ranges::all_of(dates, [](double date) { return date == std::floor(date); });
  adoptCameraClock(info, file, std::move(dates), wholeSeconds ? 1 : 1e-3, {});
}

/// The high byte of a pixel picks an entry of the image's table, and the low byte leads on to the next.
void irbToKelvin(const Fields& header, const StoredFrame& stored, std::span<float> pixels) {
  std::array<double, 257> table{};
  for (std::size_t i = 0; i < 256; ++i) {
    table[i] = header.f32(60 + 4 * i);
  }
  table[256] = 2 * table[255] - table[254];
  convertSamples(stored, pixels);
  for (float& pixel : pixels) {
    const int count = static_cast<int>(pixel);
    const double kelvin =
        table[count / 256] + (table[count / 256 + 1] - table[count / 256]) * (count % 256) / 256;
    pixel = kelvin > 0 ? static_cast<float>(kelvin) : noPixel;
  }
}

void describeIrb(SequenceInfo& info, const Fields& header, const std::filesystem::path& file,
                 const Camera& camera) {
  const double emissivity = header.f32(24);
  noteDetail(info, "camera", header.text(1226, 12));
  noteDetail(info, "recorded", calendarTime(irbStamp(header)));
  info.details["emissivity"] = fmt::format("{:.3g}", emissivity);
  if (emissivity > 0 && emissivity < 1) {
    info.warnings.push_back(
        fmt::format("{} states an emissivity of {:.3g}, and whether its temperatures allow for that is not "
                    "known{}; compare "
                    "one with IRBIS.",
                    file.filename().string(), emissivity,
                    camera.emissivity ? ", so camera.emissivity may correct them twice" : ""));
  }
}

}  // namespace

bool isIrb(const std::filesystem::path& /*file*/, std::string_view head) {
  return head.starts_with(irbMagic);
}

SequencePtr openIrb(const std::filesystem::path& file, const Setup& setup) {
  const ByteSourcePtr source = mapFile(file);
  IrbDirectory directory = readIrbDirectory(*source);
  if (directory.images.empty()) {
    throwUnreadVariant(file, "an IRB file whose directory lists no image", irbRemedy);
  }
  const auto headerOf = [source](const IrbImage& image) {
    return Fields{source->read(image.offset, irbImageHeaderBytes)};
  };
  const Fields first = headerOf(directory.images.front());
  const FrameLayout layout{.extent =
                               checkedExtent(file, first.u16(4), first.u16(6), directory.images.size())};
  std::vector<double> stamps;
  std::vector<std::uint32_t> counter;
  for (const IrbImage& image : directory.images) {
    if (image.offset + image.size > source->size()) {
      break;
    }
    const Fields header = headerOf(image);
    requireKnownImage(header, image, layout, file);
    stamps.push_back(irbStamp(header));
    counter.push_back(header.at<std::uint32_t>(1632));
  }
  SequenceInfo info = describeFrames("IRB", layout);
  info.dimension = Dimension::temperature;
  keepWholeFrames(info, file, stamps.size());
  if (directory.endsInCutLink) {
    warnCutShort(info,
                 fmt::format("{} is cut short after {} frames.", file.filename().string(), info.frames));
  }
  warnOfUnreadBytes(info, *source, directory.end);
  describeIrb(info, first, file, setup.camera);
  adoptIrbClock(info, file, std::move(stamps), counter);
  const auto images = std::make_shared<const std::vector<IrbImage>>(std::move(directory.images));
  return streamedSequence(
      std::move(info),
      [=](int frame) {
        const IrbImage& image = (*images)[frame];
        return decodeIrbPixels(
            source->read(image.offset + irbImageHeaderBytes, image.size - irbImageHeaderBytes),
            static_cast<IrbCompression>(headerOf(image).u16(2)), layout, source->file());
      },
      [=](int frame, const StoredFrame& stored, std::span<float> pixels) {
        irbToKelvin(headerOf((*images)[frame]), stored, pixels);
      });
}

}  // namespace heatwake
