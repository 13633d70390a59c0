#include "heatwake/core/pipeline/open.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/input/count_table.h"
#include "heatwake/core/input/described_sequence.h"
#include "heatwake/core/input/frame_folder.h"
#include "heatwake/core/input/input_keys.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/input/open_file.h"
#include "heatwake/core/input/scene_keys.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/core/support/text_file.h"

namespace heatwake {
namespace {

FoundRecording findListed(const std::filesystem::path& input, const std::vector<std::filesystem::path>& files,
                          const Setup& setup, const Registry& registry) {
  for (const std::filesystem::path& file : files) {
    if (std::error_code ignored; !exists(symlink_status(file, ignored))) {
      requireReadableFile(file);
    }
  }
  FoundRecording found = openAmong(files, input, setup, registry);
  // Only one of the files was used; another may be a setup that was given without --setup.
  if (const std::filesystem::path& used = found.info.files.front(); found.info.files.size() == 1) {
    throw InputError("{} and {} are not frames of one recording; give one input, and a setup with --setup.",
                     used.string(), (files.front() == used ? files.back() : files.front()).string());
  }
  return found;
}

FoundRecording findRecording(const std::filesystem::path& input, const Setup& setup,
                             const Registry& registry) {
  if (std::error_code ignored; is_directory(input, ignored) || isPattern(input)) {
    return openAmong(entriesOf(input), input, setup, registry);
  }
  std::vector<std::string> failures;
  const SequencePtr frames = openFile(input, setup, registry, failures);
  FoundRecording found{frames, frames->info()};
  std::ranges::move(failures, std::back_inserter(found.info.warnings));
  return found;
}

/// The frame periods since the first frame. Stamps that keep this rate show which frames were dropped.
std::vector<double> slotsAtRate(const SequenceInfo& info, double rate) {
  std::vector<double> even(info.frames);
  std::iota(even.begin(), even.end(), 0);
  std::vector<double> slots = {0};
  int single = 0;
  for (std::size_t frame = 1; frame < info.times.size(); ++frame) {
    const double periods = (info.times[frame] - info.times[frame - 1]) * rate;
    if (periods < 0.75 || std::abs(periods - std::round(periods)) > 0.25) {
      return even;
    }
    single += periods < 1.5 ? 1 : 0;
    slots.push_back(slots.back() + std::round(periods));
  }
  return 2 * single >= info.frames ? slots : even;
}

void applyFrameRate(double rate, std::vector<double> slots, SequenceInfo& info) {
  if (slots.empty() || slots.back() < info.frames) {
    slots = slotsAtRate(info, rate);
  }
  if (info.times.size() > 1) {
    const double own = slots.back() / (info.times.back() - info.times.front());
    if (std::abs(own / rate - 1) > 0.01) {
      info.warnings.push_back(fmt::format(
          "camera.frame_rate ({}) replaces the file's own time stamps, which give {}; remove it to use them.",
          formatQuantity(rate, Dimension::frequency, 4), formatQuantity(own, Dimension::frequency, 4)));
    }
  }
  info.times.resize(info.frames);
  std::ranges::transform(slots, info.times.begin(), [rate](double slot) { return slot / rate; });
}

constexpr double coldestScene = 150;

/// Detects a shot's setup that is reused for its 8-bit video, whose levels are not temperatures.
bool isBeyondReachOfBytes(const SequenceInfo& info, double count) {
  return info.storedType == SampleType::uint8 && 255 * count < coldestScene;
}

/// A recording that was converted to kelvin, in a format that cannot say so, is easily scaled twice.
bool seemsScaledTwice(const Sequence& source, double count) {
  const SequenceInfo& info = source.info();
  if (info.storedType != SampleType::float32 && info.storedType != SampleType::float64) {
    return false;
  }
  std::vector<float> pixels(info.pixelsPerFrame());
  convertSamples(source.stored(0), pixels, count);
  dropNonFinite(pixels);
  return std::reduce(pixels.begin(), pixels.end(), 0.0) < coldestScene * static_cast<double>(pixels.size());
}

UsersCalibration calibrationByFactor(double count, const Sequence& counts, SequenceInfo& info) {
  if (seemsScaledTwice(counts, count)) {
    info.warnings.emplace_back(
        "With camera.count the first frame is colder than 150 K; if the file holds kelvin already, set it "
        "to \"1 K\".");
  }
  if (info.storedType != SampleType::uint8) {
    return scaledSamples({count});
  }
  // A second pass, since only read() masks the clipped levels of a video.
  return [count](const Sequence& source, int frame, std::span<float> pixels) {
    source.read(frame, pixels);
    std::ranges::transform(pixels, pixels.begin(),
                           [count](float pixel) { return static_cast<float>(count * pixel); });
  };
}

/// Checks every frame, since often only the few after a flash leave the table's range.
void checkTableCovers(const CountTable& table, const std::filesystem::path& file, const Sequence& counts,
                      SequenceInfo& info) {
  std::vector<std::int64_t> inside(info.frames);
  std::vector<std::int64_t> outside(info.frames);
  const double lowest = table.lowestCount();
  const double highest = table.highestCount();
  parallelFor(info.frames, [&](int frame) {
    std::vector<float> pixels(info.pixelsPerFrame());
    counts.read(frame, pixels);
    inside[frame] =
        std::ranges::count_if(pixels, [=](float pixel) { return pixel >= lowest && pixel <= highest; });
    outside[frame] =
        std::ranges::count_if(pixels, [=](float pixel) { return pixel < lowest || pixel > highest; });
  });
  if (std::ranges::max(inside) == 0) {
    throw InputError(
        "{} covers the counts from {} to {}, and the recording has none of them; give the table of this "
        "camera and range.",
        file.string(), lowest, highest);
  }
  if (const std::int64_t lost = std::reduce(outside.begin(), outside.end()); lost > 0) {
    info.warnings.push_back(fmt::format(
        "{} covers the counts from {} to {}, so {} readings in {} of the frames have no value; extend the "
        "table.",
        file.filename().string(), lowest, highest, lost, info.frames - std::ranges::count(outside, 0)));
  }
}

UsersCalibration calibrationByTable(const Setup& setup, const Sequence& counts, SequenceInfo& info) {
  const std::filesystem::path& file = *setup.camera.countTable;
  CountTable table(file, setup.input.text);
  checkTableCovers(table, file, counts, info);
  info.details["count table"] = file.filename();
  return [table = std::move(table)](const Sequence& source, int frame, std::span<float> pixels) {
    source.read(frame, pixels);
    table.apply(pixels);
  };
}

UsersCalibration usersCalibration(const Setup& setup, const Sequence& source, SequenceInfo& info) {
  const Camera& camera = setup.camera;
  if (!camera.count && !camera.countTable) {
    return {};
  }
  if (camera.count && camera.countTable) {
    throw InputError("camera.count and camera.count_table both say what a count stands for; remove one.");
  }
  if (info.dimension == Dimension::temperature) {
    // The stored values may be kelvin already, or indices into a curve, so they cannot be treated as counts.
    info.warnings.push_back(
        fmt::format("camera.{} is not applied, since the file has its own calibration; remove it.",
                    camera.count ? "count" : "count_table"));
    return {};
  }
  if (camera.count && isBeyondReachOfBytes(info, *camera.count)) {
    info.warnings.emplace_back(
        "camera.count is not applied, since 8-bit values times it are colder than any scene; remove it.");
    return {};
  }
  info.dimension = Dimension::temperature;
  return camera.count ? calibrationByFactor(*camera.count, source, info)
                      : calibrationByTable(setup, source, info);
}

SequencePtr describedBy(FoundRecording found, const Setup& setup) {
  SequenceInfo& info = found.info;
  info.warnings.insert(info.warnings.end(), setup.warnings.begin(), setup.warnings.end());
  const Camera& camera = setup.camera;
  if (camera.frameRate) {
    applyFrameRate(*camera.frameRate, std::move(found.slots), info);
  }
  if (camera.pixelSize) {
    info.pixelSize = camera.pixelSize;
  }
  warnOfUnusedScene(camera, info);
  UsersCalibration calibration = usersCalibration(setup, *found.frames, info);
  return describedSequence(std::move(found.frames), std::move(info), std::move(calibration));
}

}  // namespace

SequencePtr openSequence(const std::filesystem::path& input, const Setup& setup, const Registry& registry) {
  return openSequence(input, {}, setup, registry);
}

SequencePtr openSequence(const std::filesystem::path& input,
                         const std::vector<std::filesystem::path>& listedFiles, const Setup& setup,
                         const Registry& registry) {
  return describedBy(listedFiles.empty() ? findRecording(input, setup, registry)
                                         : findListed(input, listedFiles, setup, registry),
                     setup);
}

SequencePtr applySetup(const SequencePtr& frames, const Setup& setup) {
  const SequencePtr keyed = withInputKeys(frames, setup);
  return describedBy({keyed, keyed->info()}, setup);
}

}  // namespace heatwake
