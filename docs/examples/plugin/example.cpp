// A plugin with one step and one reader.

#include <algorithm>
#include <fstream>

#include "heatwake/core/pipeline/plugin.h"

namespace {

using namespace heatwake;

void mapOneMoment(const StepContext& context) {
  const auto& rise = context.input<Stack>("rise");
  if (rise.clock != Dimension::time) {
    throw InputError("snapshot needs the frames' times; give --frame-rate.");
  }
  const auto bin = std::ranges::lower_bound(rise.bins, context.argument<double>("time"), {}, &Bin::time);
  if (bin == rise.bins.end()) {
    throw InputError("snapshot.time lies after the recording's end; choose an earlier one.");
  }
  Map map{Image(rise.width, rise.height), rise.dimension, "Rise at one moment"};
  std::ranges::copy(rise.frame(static_cast<int>(bin - rise.bins.begin())), map.image.pixels.begin());
  context.findings.set("time", bin->time, Dimension::time);
  context.output("snapshot", std::move(map));
}

/// A format for this example: the word KELVIN, the width, height and number of frames, and then the values.
SequencePtr openKelvinText(const std::filesystem::path& file, const Setup& /*setup*/) {
  SequenceInfo info{.format = "Kelvin text", .dimension = Dimension::temperature};
  std::ifstream text(file);
  std::string word;
  text >> word >> info.width >> info.height >> info.frames;
  // Memory is taken for the values that are there, whatever the header claims.
  std::vector<float> values;
  for (float value = 0; text >> value;) {
    values.push_back(value);
  }
  if (std::min({info.width, info.height, info.frames}) < 1 ||
      1.0 * info.width * info.height * info.frames != static_cast<double>(values.size())) {
    throw InputError("{} does not hold the frames that it announces; export it again.", file.string());
  }
  return sequenceInMemory(std::move(info), std::move(values));
}

}  // namespace

HEATWAKE_PLUGIN(plugin) {
  plugin = {.name = "example", .version = "1.0"};
  plugin.steps.push_back({.name = "snapshot",
                          .summary = "Maps the temperature rise at one moment.",
                          .inputs = {{"rise", ProductType::stack}},
                          .outputs = {{"snapshot", ProductType::map}},
                          .parameters = {{.name = "time",
                                          .summary = "From the start of heating.",
                                          .fallback = 0.1,
                                          .dimension = Dimension::time,
                                          .least = 0}},
                          .run = mapOneMoment});
  plugin.readers.push_back(
      {.name = "Kelvin text",
       .summary = "The example's own format",
       .recognises = [](const auto& /*file*/, std::string_view head) { return head.starts_with("KELVIN"); },
       .open = openKelvinText});
}
