#include <algorithm>
#include <cmath>

#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/save.h"
#include "support/properties.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

SequencePtr drawRecording() {
  SequenceInfo info{.width = static_cast<int>(drawBetween(1, 40)),
                    .height = static_cast<int>(drawBetween(1, 30)),
                    .frames = static_cast<int>(drawBetween(2, 12)),
                    .dimension = drawBetween(0, 2) < 1 ? Dimension::counts : Dimension::temperature,
                    .times = {0},
                    .pixelSize = std::pow(10, drawBetween(-5, -2))};
  const double interval = std::pow(10, drawBetween(-4, 1));
  while (std::ssize(info.times) < info.frames) {
    info.times.push_back(info.times.back() + interval * drawBetween(0.5, 2));
  }
  const double least = info.dimension == Dimension::counts ? -1e4 : 200;
  std::vector<float> pixels(info.pixelsPerFrame() * info.frames);
  std::ranges::generate(pixels, [&] {
    const double share = drawBetween(0, 1);
    return share < 0.02 ? noPixel : static_cast<float>(least + 3e4 * share * share * share);
  });
  return sequenceInMemory(std::move(info), std::move(pixels));
}

class RoundTrip : public ::testing::TestWithParam<const char*> {};

TEST_P(RoundTrip, AnyRecordingReadsAsItWasWritten) {
  const Registry registry = loadPlugins();
  const ScratchFolder folder;
  const auto file = folder / (std::string("shot.") + GetParam());
  holdsInTrials(25, [&] {
    const SequencePtr written = drawRecording();
    saveSequence(*written, file, writerFor(file, registry));
    const SequencePtr read = openSequence(file, {}, registry);
    const auto& [given, found] = std::tie(written->info(), read->info());
    RC_ASSERT(std::tie(found.width, found.height, found.frames) ==
              std::tie(given.width, given.height, given.frames));
    RC_ASSERT(found.dimension == given.dimension);
    RC_ASSERT(std::abs(found.pixelSize.value_or(0) / *given.pixelSize - 1) < 1e-6);
    RC_ASSERT(found.times.size() == given.times.size());
    std::vector<float> before(given.pixelsPerFrame());
    std::vector<float> after = before;
    for (int frame = 0; frame < given.frames; ++frame) {
      RC_ASSERT(std::abs(found.times[frame] - given.times[frame]) <= 1e-9 * given.times.back());
      written->read(frame, before);
      read->read(frame, after);
      RC_ASSERT(std::ranges::equal(before, after, [](float one, float other) {
        return one == other || (std::isnan(one) && std::isnan(other));
      }));
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Formats, RoundTrip, ::testing::Values("npy", "tif", "h5", "nrrd", "csv"),
                         [](const auto& format) { return format.param; });

}  // namespace
}  // namespace heatwake::testing
