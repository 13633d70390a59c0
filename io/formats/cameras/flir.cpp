#include "heatwake/io/formats/cameras/flir.h"

#include <algorithm>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/cameras/fff_block.h"
#include "heatwake/io/formats/cameras/fields.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/streamed_sequence.h"

namespace heatwake {
namespace {

/// What a walk over the blocks found.
struct FlirIndex {
  std::vector<FffPixels> pixels;
  std::vector<double> stamps;
  std::optional<FffCamera> camera;       ///< the first
  std::vector<Radiometry> calibrations;  ///< one for each change
  std::vector<int> calibrationOfFrame;
  int framesWithoutCalibration = 0;
  int blocksWithoutPixels = 0;
  std::uint64_t end = 0;  ///< of the last whole block

  void add(const FffBlock& block) {
    if (!block.pixels) {
      ++blocksWithoutPixels;
      return;
    }
    pixels.push_back(*block.pixels);
    stamps.push_back(block.camera ? block.camera->stamp : 0);
    if (!camera) {
      camera = block.camera;
    }
    if (!block.camera || !isCalibrated(block.camera->radiometry.planck)) {
      ++framesWithoutCalibration;
    } else if (calibrations.empty() || calibrations.back() != block.camera->radiometry) {
      calibrations.push_back(block.camera->radiometry);
    }
    calibrationOfFrame.push_back(std::max<int>(std::ssize(calibrations) - 1, 0));
  }
};

/// Where the data go on after the few zeros with which a writer may align its blocks.
std::uint64_t afterPadding(const ByteSource& source, std::uint64_t at) {
  if (at >= source.size()) {
    return source.size();
  }
  const Bytes next = source.read(at, std::min<std::uint64_t>(source.size() - at, 4096));
  return at + std::min(next.text().find_first_not_of('\0'), next.view.size());
}

FlirIndex indexOfBlocks(const ByteSource& source) {
  FlirIndex index;
  while (index.end < source.size()) {
    const std::optional<FffBlock> block = readFffBlock(source, index.end);
    if (!block) {
      break;
    }
    index.add(*block);
    index.end = afterPadding(source, block->end);
    if (const auto& frame = block->pixels) {
      requirePackable(
          source.file(),
          checkedExtent(source.file(), frame->storedWidth, frame->storedHeight, index.pixels.size()),
          source.size());
      if (const FffPixels& first = index.pixels.front();
          frame->width != first.width || frame->height != first.height) {
        throw InputError(
            "Frame {} of {} has {} x {} pixels, and the first {} x {}; export each part on its own.",
            index.pixels.size() - 1, source.file().string(), frame->width, frame->height, first.width,
            first.height);
      }
    }
  }
  if (index.pixels.empty()) {
    throwDamaged(source.file(), "it holds no whole thermal frame");
  }
  return index;
}

void warnOfLostFrames(SequenceInfo& info, const ByteSource& source, const FlirIndex& index) {
  const std::string name = source.file().filename().string();
  if (index.end < source.size()) {
    info.warnings.push_back(fmt::format(
        "{} is cut short or damaged: only its first {} frames are whole and used, and {} bytes are not.",
        name, info.frames, source.size() - index.end));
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
  FlirIndex index = indexOfBlocks(*source);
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
      first.payload == FffPayload::png ? sampleOrderOfPng(*source, first) : std::endian::little;
  FrameSource frames = [source, pixels = std::move(index.pixels), pngOrder](int frame) {
    return decodeFffPixels(*source, pixels[frame], pngOrder);
  };
  return streamedSequence(std::move(info), std::move(frames), std::move(calibration));
}

}  // namespace heatwake
