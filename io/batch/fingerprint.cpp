#include "heatwake/io/batch/fingerprint.h"

#include <fmt/ranges.h>

#include "heatwake/core/input/input_path.h"
#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/setup/listed_keys.h"
#include "heatwake/io/result/digest.h"

namespace heatwake {
namespace {

std::string digestOfContent(const std::filesystem::path& path) {
  std::error_code absent;
  std::vector files = is_directory(path, absent) ? entriesOf(path) : std::vector{path};
  std::erase_if(files, [&](const std::filesystem::path& file) { return !is_regular_file(file, absent); });
  return sha256Of(files);
}

/// What a reader took from other files, such as a sidecar, or the data that a header points to.
std::string linesOfRecording(const Sequence& recording) {
  const SequenceInfo& info = recording.info();
  std::string lines = fmt::format("{} {} {} {} {} {}\n", info.width, info.height, info.frames,
                                  static_cast<int>(info.dimension), info.pixelSize.value_or(0), info.times);
  std::vector<float> pixels(info.pixelsPerFrame());
  for (const int frame : {0, info.frames / 2, info.frames - 1}) {
    recording.read(frame, pixels);
    lines +=
        sha256OfText({reinterpret_cast<const char*>(pixels.data()), pixels.size() * sizeof(float)}) + '\n';
  }
  return lines;
}

std::string linesOfSetup(const Setup& setup) {
  std::string lines =
      fmt::format("{}\n{} {}\n", setup.given, digestOfContent(setup.camera.countTable.value_or("")),
                  digestOfContent(setup.input.palette.file));
  for (const char* key : fileKeys) {
    lines += setup.given.contains(key) ? digestOfContent(setup.given.at(key)) + '\n' : "";
  }
  // A material's name may stand for other values than before.
  for (const Layer& layer : setup.specimen.layers) {
    const Material material = layer.material.value_or(Material{});
    lines += fmt::format("{} {} {}\n", material.conductivity, material.heatCapacity,
                         material.lateralConductivity.value_or(std::array{0.0, 0.0}));
  }
  return lines;
}

std::string linesOfStep(const PlannedStep& planned) {
  std::string lines =
      fmt::format("{} {} {}\n", planned.step.name, planned.step.plugin, planned.step.pluginVersion);
  for (const Parameter& parameter : planned.step.parameters) {
    const Argument& value = planned.arguments.at(parameter.name);
    const auto* file = std::get_if<std::filesystem::path>(&value);
    lines += fmt::format("{} {:?}\n", parameter.name,
                         file == nullptr ? spell(parameter, value) : digestOfContent(*file));
  }
  return lines;
}

}  // namespace

std::string fingerprintOf(const Sequence& recording, std::string_view recordingSha256, const Setup& setup,
                          const Plan& plan) {
  std::string lines =
      fmt::format("{}\n{}{}", recordingSha256, linesOfRecording(recording), linesOfSetup(setup));
  for (const PlannedStep& planned : plan) {
    lines += linesOfStep(planned);
  }
  return sha256OfText(lines);
}

}  // namespace heatwake
