#include "heatwake/io/formats/cameras/flir.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/cameras/fff_index.h"
#include "heatwake/io/formats/cameras/fields.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/streamed_sequence.h"

namespace heatwake {
namespace {

void warnOfLostFrames(SequenceInfo& info, const ByteSource& source, const FlirIndex& index) {
  const std::string name = source.file().filename().string();
  if (index.end < source.size()) {
    warnCutShort(
        info,
        fmt::format(
            "{} is cut short or damaged: only its first {} frames are whole and used, and {} bytes are not.",
            name, info.frames, source.size() - index.end));
  }
  if (!index.damagedBefore.empty()) {
    warnCutShort(info,
                 fmt::format("{} is damaged in {} place{}, the first before frame {}; the frames there are "
                             "left out, and the later ones are kept.",
                             name, index.damagedBefore.size(), index.damagedBefore.size() == 1 ? "" : "s",
                             index.damagedBefore.front()));
  }
  if (index.blocksWithoutPixels > 0) {
    info.warnings.push_back(fmt::format("{} of the blocks of {} hold no thermal image, and are left out.",
                                        index.blocksWithoutPixels, name));
  }
}

void warnOfLossyFrames(SequenceInfo& info, const ByteSource& source, const FlirIndex& index) {
  int loss = 0;
  for (const FffPixels& pixels : index.pixels) {
    loss = std::max(loss, pixels.payload == FffPayload::jpegLs ? lossOfJpegLs(source, pixels) : 0);
  }
  if (loss > 0) {
    info.warnings.push_back(fmt::format(
        "{} is compressed with a loss of up to {} counts in a pixel, which can hide faint flaws; record as "
        "SEQ if you can.",
        source.file().filename().string(), loss));
  }
}

void describeScene(SequenceInfo& info, const Radiometry& scene) {
  const auto celsius = [](double kelvin) { return fmt::format("{:.1f} °C", kelvin - 273.15); };
  info.details["emissivity"] = fmt::format("{:.4g}", scene.emissivity);
  info.details["reflected temperature"] = celsius(scene.reflectedTemperature);
  info.details["air"] = fmt::format("{:.4g} m at {} and {:.0f} % humidity", scene.distance,
                                    celsius(scene.airTemperature), 100 * scene.humidity);
  if (scene.windowTransmission < 1) {
    info.details["window"] =
        fmt::format("transmission {:.3g} at {}", scene.windowTransmission, celsius(scene.windowTemperature));
  }
}

Calibration adoptRadiometry(SequenceInfo& info, const std::filesystem::path& file, const FlirIndex& index,
                            const Camera& camera) {
  if (index.calibrations.empty()) {
    info.warnings.push_back(
        fmt::format("{} has no calibration, so its values are counts.", file.filename().string()));
    return {};
  }
  if (index.framesWithoutCalibration > 0) {
    info.warnings.push_back(
        fmt::format("{} of the frames of {} have no calibration of their own, and take that of a neighbour.",
                    index.framesWithoutCalibration, file.filename().string()));
  }
  std::vector<Radiometry> calibrations;
  for (const Radiometry& own : index.calibrations) {
    calibrations.push_back(overridden(own, camera));
    requirePhysical(calibrations.back(), file);
  }
  info.dimension = Dimension::temperature;
  info.emissivityApplied = true;
  describeScene(info, std::ranges::min(calibrations, {}, &Radiometry::emissivity));
  // One whole table serves the usual recording. Any number of calibrations then cost no more memory.
  const Radiometry usual = calibrations[index.calibrationOfFrame[info.frames / 2]];
  const auto table = info.frames > 1 ? std::make_shared<const KelvinTable>(usual) : nullptr;
  return [calibrations = std::move(calibrations), ofFrame = index.calibrationOfFrame, usual, table](
             int frame, const StoredFrame& counts, std::span<float> kelvin) {
    const Radiometry& own = calibrations[ofFrame[frame]];
    if (table && own == usual) {
      table->convert(counts, kelvin);
    } else {
      convertToKelvin(own, counts, kelvin);
    }
  };
}

void warnOfStatedTransmission(SequenceInfo& info, const std::string& name, const FffCamera& camera) {
  const double stated = camera.statedTransmission;
  const double computed = airTransmission(camera.radiometry);
  if (stated > 0 && stated < 1 && std::abs(stated - computed) > 0.005) {
    info.warnings.push_back(fmt::format(
        "{} states {:.3g} for the air's transmission, but the {:.3g} that its distance and humidity give is "
        "used; compare a temperature with the camera's own program.",
        name, stated, computed));
  }
}

/// Looks at the first frames, where a flash is hottest, and at a few of the rest.
void warnOfValues(SequenceInfo& info, const std::string& name, const FlirIndex& index,
                  const FrameSource& frames, const Calibration& toKelvin) {
  const bool isPlain = index.pixels.front().payload < FffPayload::png;
  const int stride = std::max(info.frames / (isPlain ? 64 : 4), 1);
  std::vector<float> pixels(info.pixelsPerFrame());
  std::optional<int> aboveRange;
  bool hasValues = false;
  for (int frame = 0; frame < info.frames; frame += isPlain && frame < 64 ? 1 : stride) {
    const StoredFrame counts = frames(frame);
    convertSamples(counts, pixels);
    // The range is that of a black body, whatever the emissivity.
    const double top =
        index.calibrations[index.calibrationOfFrame[frame]].planck.counts(index.camera->topOfRange);
    const auto above = std::ranges::count_if(pixels, [=](float count) { return count > top; });
    if (!aboveRange && index.camera->topOfRange > 0 && above > std::ssize(pixels) / 500) {
      aboveRange = frame;
    }
    if (!hasValues) {
      toKelvin(frame, counts, pixels);
      hasValues = std::ranges::any_of(pixels, [](float kelvin) { return std::isfinite(kelvin); });
    }
  }
  if (!hasValues) {
    info.warnings.push_back(
        fmt::format("No pixel of {} has a temperature: at an emissivity of {}, a reflected temperature of {} "
                    "is more than "
                    "the camera saw; give camera.reflected_temperature and camera.emissivity.",
                    name, info.details["emissivity"], info.details["reflected temperature"]));
  }
  if (aboveRange) {
    info.warnings.push_back(fmt::format(
        "Frame {} of {} is above the camera's range, which ends at {:.5g} K, so its temperatures are not "
        "calibrated; record in a higher range if that goes on beyond the flash.",
        *aboveRange, name, index.camera->topOfRange));
  }
}

std::string_view nameOfBlocks(const FlirIndex& index) {
  if (index.pixels.front().payload == FffPayload::jpegLs) {
    return "FLIR CSQ";
  }
  return index.pixels.size() > 1 ? "FLIR SEQ" : "FLIR FFF";
}

}  // namespace

bool isFlir(const std::filesystem::path& /*file*/, std::string_view head) {
  return head.starts_with(fffMagic);
}

SequencePtr openFlir(const std::filesystem::path& file, const Setup& setup) {
  return openFffBlocks(mapFile(file), setup.camera);
}

SequencePtr openFffBlocks(const ByteSourcePtr& source, const Camera& camera, std::string_view format) {
  const FlirIndex index = indexOfBlocks(*source);
  const FffPixels first = index.pixels.front();
  SequenceInfo info{.format = std::string(format.empty() ? nameOfBlocks(index) : format),
                    .width = first.width,
                    .height = first.height,
                    .frames = static_cast<int>(index.pixels.size()),
                    .storedType = SampleType::uint16};
  warnOfLostFrames(info, *source, index);
  warnOfLossyFrames(info, *source, index);
  if (index.camera) {
    noteDetail(info, "camera", index.camera->model == "*" ? "" : index.camera->model);
    noteDetail(info, "recorded (UTC)", calendarTime(index.camera->stamp));
    adoptCameraClock(info, source->file(), index.stamps, 1e-3, index.camera->nominalRate);
  }
  Calibration calibration = adoptRadiometry(info, source->file(), index, camera);
  const std::endian pngOrder =
      first.payload == FffPayload::png ? sampleOrderOfPng(*source, index.pixels) : std::endian::little;
  FrameSource frames = [source, pixels = index.pixels, pngOrder](int frame) {
    return decodeFffPixels(*source, pixels[frame], pngOrder);
  };
  if (calibration) {
    const std::string name = source->file().filename().string();
    warnOfStatedTransmission(info, name, *index.camera);
    try {
      warnOfValues(info, name, index, frames, calibration);
    } catch (const InputError&) {
      // A frame that does not unpack is reported when it is read.
    }
  }
  return streamedSequence(std::move(info), std::move(frames), std::move(calibration));
}

}  // namespace heatwake
