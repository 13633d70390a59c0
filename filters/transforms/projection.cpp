#include "heatwake/filters/transforms/projection.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/support/parallel.h"

namespace heatwake {

std::vector<Image> projectFrames(const Sequence& sequence, const FrameSums& sums, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  const std::size_t pixels = info.pixelsPerFrame();
  std::vector<Image> images(sums.weights.size(), Image(info.width, info.height));
  std::vector<float> first(pixels);
  std::vector<float> frame(pixels);
  sequence.read(sums.frames.front(), first);
  const auto clipLevel = static_cast<float>(sums.clipLevel);
  for (std::size_t index = 0; index < sums.frames.size(); ++index) {
    sequence.read(sums.frames[index], frame);
    for (std::size_t i = 0; i < pixels; ++i) {
      frame[i] = frame[i] == clipLevel || std::isinf(frame[i]) ? noPixel : frame[i] - first[i];
    }
    parallelFor(static_cast<int>(images.size()), [&](int sum) {
      const auto weight = static_cast<float>(sums.weights[sum][index]);
      for (std::size_t i = 0; i < pixels; ++i) {
        images[sum][i] += weight * frame[i];
      }
    });
    progress(static_cast<double>(index + 1) / static_cast<double>(sums.frames.size()));
  }
  return images;
}

}  // namespace heatwake
