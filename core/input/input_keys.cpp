#include "heatwake/core/input/input_keys.h"

#include <algorithm>

#include <fmt/core.h>

#include "heatwake/core/input/described_sequence.h"
#include "heatwake/core/support/words.h"
#include "heatwake/core/text/stated_units.h"

namespace heatwake {
namespace {

bool isFromText(const SequenceInfo& info) {
  return info.format == "Text" || info.format == "IRBIS text" || info.format == "Text table";
}

/// The encoding is also that of the setup file itself.
bool holdsMoreThanAscii(const Setup& setup) {
  return std::ranges::any_of(setup.given, [](const auto& entry) {
    return std::ranges::any_of(entry.second, [](unsigned char sign) { return sign > 127; });
  });
}

/// A reader says in its details which of the file's arrays, axes and levels it took.
std::vector<std::string> unusedKeys(const SequenceInfo& info, const Setup& setup) {
  const auto& [dataset, timeAxis, palette, raw, text] = setup.input;
  const bool isRaw = info.format == "raw";
  const bool hasLevels = info.details.contains("masked levels");
  const bool readsText = isFromText(info) || setup.camera.countTable;
  const bool isImageText = isFromText(info) && !info.points;
  std::vector<std::string> keys;
  for (const auto& [key, isUnused] :
       {std::pair("dataset", dataset && !info.details.contains("dataset")),
        {"time_axis", timeAxis && !info.details.contains("axes")},
        {"width", raw.width && !isRaw},
        {"height", raw.height && !isRaw},
        {"sample_type", raw.sampleType && !isRaw},
        {"byte_order", raw.byteOrder && !isRaw},
        {"file_header_bytes", raw.fileHeaderBytes && !isRaw},
        {"frame_header_bytes", raw.frameHeaderBytes && !isRaw},
        {"palette", !palette.name.empty() && !hasLevels},
        {"palette_range", palette.range && !hasLevels},
        {"encoding", !text.encoding.empty() && !readsText && !holdsMoreThanAscii(setup)},
        {"decimal", text.decimal && !readsText},
        {"labels", text.labels && !isImageText},
        {"blank_lines", text.blankLines && !isFromText(info)},
        {"columns", !text.columns.empty() && !readsText}}) {
    if (isUnused) {
      keys.push_back(fmt::format("input.{}", key));
    }
  }
  return keys;
}

UsersCalibration calibrationByUnit(const std::string& given, const Sequence& source, SequenceInfo& info) {
  const auto unit = statedTemperatureUnit(given);
  if (info.dimension == Dimension::temperature) {
    const auto stored = info.details.find("stored unit");
    const auto own = statedTemperatureUnit(stored == info.details.end() ? "" : stored->second);
    if (!unit || !own || unit->scale != own->scale || unit->offset != own->offset) {
      info.warnings.push_back(fmt::format(
          "input.unit ({}) is not applied, since the recording has its own calibration; remove it.", given));
    }
    return {};
  }
  if (!unit) {
    return {};
  }
  info.dimension = Dimension::temperature;
  info.details["stored unit"] = given;
  if (const auto own = linearScaleOf(source)) {
    return scaledSamples({unit->scale * own->scale, unit->scale * own->offset + unit->offset});
  }
  return [toKelvin = LinearScale{unit->scale, unit->offset}](const Sequence& values, int frame,
                                                             std::span<float> pixels) {
    values.read(frame, pixels);
    std::ranges::transform(pixels, pixels.begin(), toKelvin);
  };
}

}  // namespace

SequencePtr withInputKeys(SequencePtr recording, const Setup& setup) {
  const std::vector<std::string> unused = unusedKeys(recording->info(), setup);
  const bool takesUnit = !setup.input.text.unit.empty() && !isFromText(recording->info());
  if (unused.empty() && !takesUnit) {
    return recording;
  }
  SequenceInfo info = recording->info();
  if (!unused.empty()) {
    info.warnings.push_back(
        fmt::format("{} {} not applied, since this recording ({}) has no use for {}; remove {}.",
                    listed(unused, "and"), unused.size() == 1 ? "is" : "are", info.format,
                    unused.size() == 1 ? "it" : "them", unused.size() == 1 ? "it" : "them"));
  }
  UsersCalibration calibration =
      takesUnit ? calibrationByUnit(setup.input.text.unit, *recording, info) : UsersCalibration();
  return describedSequence(std::move(recording), std::move(info), std::move(calibration));
}

std::vector<Reader> mindingInputKeys(std::vector<Reader> readers) {
  for (Reader& reader : readers) {
    reader.open = [open = std::move(reader.open)](const std::filesystem::path& file, const Setup& setup) {
      return withInputKeys(open(file, setup), setup);
    };
  }
  return readers;
}

}  // namespace heatwake
