#include "heatwake/io/formats/support/stated_values.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "heatwake/core/support/words.h"

namespace heatwake {

bool isNameOfTimeAxis(std::string_view label) {
  const std::string name = folded(label);
  return name == "t" || name.starts_with("time") || name.starts_with("frame");
}

Calibration adoptUnit(SequenceInfo& info, std::string_view unit, double scale, double offset) {
  if (!unit.empty()) {
    info.details["stored unit"] = unit;
  }
  const auto temperature = statedTemperatureUnit(unit);
  if (!temperature) {
    return scale == 1 && offset == 0 ? Calibration() : linearCalibration(scale, offset);
  }
  info.dimension = Dimension::temperature;
  return linearCalibration(temperature->scale * scale, temperature->scale * offset + temperature->offset);
}

void adoptAppliedEmissivity(SequenceInfo& info, bool applied) {
  if (applied && info.dimension == Dimension::temperature) {
    info.emissivityApplied = true;
    info.details["emissivity"] = "applied before the export";
  }
}

void adoptTimes(SequenceInfo& info, const std::filesystem::path& file, std::vector<double> seconds) {
  std::string fault;
  const auto stall = std::ranges::adjacent_find(seconds, [](double a, double b) { return !(a < b); });
  if (seconds.size() != static_cast<std::size_t>(info.frames)) {
    fault = fmt::format("there are {} for {} frames", seconds.size(), info.frames);
  } else if (stall != seconds.end()) {
    fault = fmt::format("they do not rise after frame {}", stall - seconds.begin());
  } else if (!std::isfinite(seconds.back() - seconds.front())) {
    fault = "they are not finite";
  }
  if (!fault.empty()) {
    info.warnings.push_back(fmt::format("The times in {} are ignored, because {}; give the frame rate.",
                                        file.filename().string(), fault));
    return;
  }
  const double start = seconds.front();
  for (double& time : seconds) {
    time -= start;
  }
  info.times = std::move(seconds);
}

void adoptInterval(SequenceInfo& info, const std::filesystem::path& file, double seconds) {
  std::vector<double> times(info.frames);
  for (int frame = 0; frame < info.frames; ++frame) {
    times[frame] = frame * seconds;
  }
  adoptTimes(info, file, std::move(times));
}

void adoptPixelSize(SequenceInfo& info, const std::filesystem::path& file, double alongX, double alongY) {
  if (!std::isfinite(alongX + alongY) || alongX <= 0 || alongY <= 0) {
    return;
  }
  if (std::abs(alongX - alongY) > 1e-3 * alongX) {
    info.warnings.push_back(
        fmt::format("The pixels of {} are not square ({:.4g} x {:.4g} mm), so their size is ignored; "
                    "resample the frames.",
                    file.filename().string(), alongX * 1e3, alongY * 1e3));
    return;
  }
  info.pixelSize = alongX;
}

}  // namespace heatwake
