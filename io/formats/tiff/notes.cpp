#include "heatwake/io/formats/tiff/notes.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <nlohmann/json.hpp>

#include "heatwake/core/data/linear_scale.h"
#include "heatwake/core/data/time_stamps.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/formats/support/json_values.h"
#include "heatwake/io/formats/support/output.h"
#include "heatwake/io/formats/support/stated_values.h"
#include "heatwake/io/formats/tiff/image_j.h"
#include "heatwake/io/formats/tiff/ome.h"

namespace heatwake {
namespace {

constexpr std::string_view ourTiffFormat = "heatwake-tiff";
/// In an ImageJ description, what our JSON follows.
constexpr std::string_view ourImageJKey = "\nheatwake=";

/// Programs that know no scale write that of a screen or a printer.
std::optional<std::array<double, 2>> pixelSizeFromResolution(const TiffHandle& tiff) {
  constexpr double inch = 0.0254;
  const int unit = tiff.tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT).value_or(RESUNIT_NONE);
  if ((unit != RESUNIT_INCH && unit != RESUNIT_CENTIMETER) || tiff.tag<float>(TIFFTAG_XRESOLUTION) == 1.0F) {
    return std::nullopt;
  }
  const auto size = pixelSizeIn(tiff, unit == RESUNIT_INCH ? inch : 0.01);
  for (const double dotsPerInch :
       {72, 75, 96, 100, 120, 144, 150, 180, 192, 200, 240, 300, 350, 400, 600, 1200}) {
    if (size && std::abs(inch / size->front() / dotsPerInch - 1) < 1e-3) {
      return std::nullopt;
    }
  }
  return size;
}

/// The product of a stack's axes, of which only one may be longer than 1.
std::uint64_t framesOfStack(const std::filesystem::path& file, const std::vector<double>& axes) {
  double frames = 1;
  for (const double length : axes) {
    if (length > 1 && frames > 1) {
      throw InputError("{} is a stack with several channels or slices for each time; save one of them alone.",
                       file.string());
    }
    frames = std::max(frames, length);
  }
  return static_cast<std::uint64_t>(std::min(frames, 1e18));
}

/// GDAL's tag, which other programs write too. libtiff does not know it, and so gives a count with its text.
GapMarks gapMarksOf(const TiffHandle& tiff) {
  const TIFFField* field = TIFFFindField(tiff.get(), TIFFTAG_GDAL_NODATA, TIFF_ANY);
  const char* text = nullptr;
  std::uint32_t count = 0;
  if (field == nullptr || TIFFFieldDataType(field) != TIFF_ASCII ||
      (TIFFFieldPassCount(field) != 0 ? TIFFGetField(tiff.get(), TIFFTAG_GDAL_NODATA, &count, &text)
                                      : TIFFGetField(tiff.get(), TIFFTAG_GDAL_NODATA, &text)) != 1 ||
      text == nullptr) {
    return {};
  }
  const std::string_view written(text, count > 0 ? strnlen(text, count) : std::strlen(text));
  return {{statedNumber(trimmed(written)).value_or(noValue)}};
}

void readJsonNotes(const TiffHandle& tiff, const std::filesystem::path& file, const nlohmann::json& json,
                   TiffNotes& notes) {
  if (json.contains("format") && json["format"] == ourTiffFormat) {
    requireKnownExport(file, json.at("version").get<double>());
    notes.statesAxes = true;
    notes.frames = wholeNumberIn<std::uint64_t>(json.at("frames"));
    notes.unit = json.at("unit").get<std::string>();
    notes.emissivityApplied = json.value("emissivity_applied", false);
    notes.times = json.value("times_s", std::vector<double>());
    if (json.contains("pixel_size_m")) {
      const auto size = json["pixel_size_m"].get<double>();
      notes.pixelSize = {size, size};
    }
  } else if (json.contains("shape") && json["shape"].is_array() &&
             std::ranges::all_of(json["shape"], &nlohmann::json::is_number)) {
    // tifffile's: the axes before the page's own two.
    auto shape = json["shape"].get<std::vector<double>>();
    std::erase(shape, 1.0);
    for (const std::uint32_t tag : {TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH}) {
      if (!shape.empty() && shape.back() == tiff.tag<std::uint32_t>(tag)) {
        shape.pop_back();
      }
    }
    notes.frames = framesOfStack(file, shape);
  }
}

}  // namespace

std::optional<std::array<double, 2>> pixelSizeIn(const TiffHandle& tiff, double metresPerUnit) {
  const auto alongX = tiff.tag<float>(TIFFTAG_XRESOLUTION);
  if (!alongX) {
    return std::nullopt;
  }
  return std::array{metresPerUnit / *alongX,
                    metresPerUnit / tiff.tag<float>(TIFFTAG_YRESOLUTION).value_or(*alongX)};
}

std::uint64_t framesOfHyperstack(const std::filesystem::path& file, const std::array<double, 3>& axes,
                                 TiffNotes& notes) {
  const std::uint64_t frames = framesOfStack(file, {axes.begin(), axes.end()});
  if (axes.front() > 1) {
    notes.warnings.push_back(
        fmt::format("{} calls its pages channels; they are taken as frames.", file.filename().string()));
  }
  return frames;
}

TiffNotes readTiffNotes(const TiffHandle& tiff, const std::filesystem::path& file) {
  TiffNotes notes{.gaps = gapMarksOf(tiff), .pixelSize = pixelSizeFromResolution(tiff)};
  const auto text = [&](std::uint32_t tag) { return std::string(tiff.tag<const char*>(tag).value_or("")); };
  for (const auto& [name, tag] :
       {std::pair{"make", TIFFTAG_MAKE}, std::pair{"model", TIFFTAG_MODEL},
        std::pair{"software", TIFFTAG_SOFTWARE}, std::pair{"date", TIFFTAG_DATETIME}}) {
    if (!text(tag).empty()) {
      notes.details[name] = text(tag);
    }
  }
  if (tiff.tag<std::uint16_t>(TIFFTAG_ORIENTATION).value_or(ORIENTATION_TOPLEFT) != ORIENTATION_TOPLEFT) {
    notes.warnings.push_back(fmt::format("{} asks to be shown turned or mirrored; positions are as stored.",
                                         file.filename().string()));
  }
  if (tiff.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_MINISWHITE) {
    notes.warnings.push_back(fmt::format(
        "{} asks for zero to be shown as white; its values are read as stored, so check that higher "
        "ones are warmer.",
        file.filename().string()));
  }
  const std::string description = text(TIFFTAG_IMAGEDESCRIPTION);
  // Colour pages get a message of their own.
  if (tiff.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL).value_or(1) != 1) {
    return notes;
  }
  std::string_view ours = description;
  if (const std::size_t key = description.find(ourImageJKey); key != std::string::npos) {
    ours.remove_prefix(key + ourImageJKey.size());
    ours = ours.substr(0, ours.find('\n'));
  }
  if (const auto json = jsonTableIn(ours, file); json.is_object()) {
    try {
      readJsonNotes(tiff, file, json, notes);
    } catch (const nlohmann::json::exception&) {
      throwDamaged(file, "its description lacks a value or has one of the wrong type");
    }
  } else if (description.starts_with("ImageJ=")) {
    readImageJNotes(tiff, file, description, notes);
  } else if (isOmeDescription(description)) {
    readOmeNotes(description, file, notes);
  }
  return notes;
}

Calibration adoptTiffNotes(SequenceInfo& info, const std::filesystem::path& file, const TiffNotes& notes) {
  info.details.insert(notes.details.begin(), notes.details.end());
  info.warnings.insert(info.warnings.end(), notes.warnings.begin(), notes.warnings.end());
  if (notes.pixelSize) {
    adoptPixelSize(info, file, notes.pixelSize->front(), notes.pixelSize->back());
  }
  if (!notes.times.empty()) {
    adoptTimes(info, file, notes.times);
  } else if (notes.stamps.size() > 1 && (std::ssize(notes.stamps) == info.frames || !notes.interval)) {
    adoptStamps(info, notes.stamps, 0, std::nullopt, file.filename().string());
  } else if (notes.interval) {
    adoptInterval(info, file, *notes.interval);
  }
  Calibration calibration = adoptUnit(info, notes.unit, notes.scale, notes.offset);
  if (!notes.table.empty()) {
    const TemperatureUnit unit = statedTemperatureUnit(notes.unit).value_or(TemperatureUnit());
    std::vector<float> table(notes.table.size());
    std::ranges::transform(notes.table, table.begin(), LinearScale{unit.scale, unit.offset});
    calibration = tableCalibration(std::move(table));
  }
  adoptAppliedEmissivity(info, notes.emissivityApplied);
  return withGaps(notes.gaps, std::move(calibration));
}

std::string tiffDescription(int frames, std::string_view unit, std::optional<double> pixelSize,
                            const std::vector<double>& times, bool emissivityApplied) {
  nlohmann::json json = {
      {"format", ourTiffFormat}, {"version", exportVersion}, {"frames", frames}, {"unit", unit}};
  if (pixelSize) {
    json["pixel_size_m"] = *pixelSize;
  }
  if (!times.empty()) {
    json["times_s"] = times;
  }
  if (emissivityApplied) {
    json["emissivity_applied"] = true;
  }
  constexpr bool asciiOnly = true;
  return json.dump(-1, ' ', asciiOnly);
}

std::string imageJDescription(const SequenceInfo& info) {
  // No "images": with it, ImageJ takes the frames for one block, and the directories between them for pixels.
  std::string text = fmt::format("ImageJ=1.53t\nframes={}", info.frames);
  if (info.pixelSize) {
    text += "\nunit=cm";  // that of the resolution
  }
  if (const auto interval = evenInterval(info.times)) {
    text += fmt::format("\nfinterval={}", *interval);
  }
  if (info.dimension == Dimension::temperature) {
    text += "\ncf=0\nc0=0\nc1=1\nvunit=K";
  }
  return fmt::format("{}{}{}\n", text, ourImageJKey,
                     tiffDescription(info.frames, exportedUnit(info), info.pixelSize, info.times,
                                     exportsSurfaceTemperatures(info)));
}

}  // namespace heatwake
