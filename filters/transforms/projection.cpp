#include "heatwake/filters/transforms/projection.h"

#include <algorithm>
#include <cmath>

#include <tbb/enumerable_thread_specific.h>

#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/transforms/held_frames.h"

namespace heatwake {
namespace {

// The images are visited once for each batch of frames, and a batch's tile stays in the second-level cache.
constexpr std::size_t mostBatchFrames = 128;
constexpr std::size_t mostBatchBytes = 80 << 20;
constexpr std::size_t projectedTileWidth = 1024;

Tile weightsFor(const FrameSums& sums, std::size_t first, int count) {
  Tile weights(static_cast<int>(sums.weights.size()), count);
  for (int sum = 0; sum < weights.rows(); ++sum) {
    std::copy_n(&sums.weights[sum][first], count, weights[sum]);
  }
  return weights;
}

/// Without `cold`, of the departures from the first frame.
std::vector<Image> sumDepartures(const Sequence& sequence, const FrameSums& sums, const Image* cold,
                                 std::optional<double> leastRise, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  const std::size_t pixels = info.pixelsPerFrame();
  const int sumCount = static_cast<int>(sums.weights.size());
  std::vector<Image> images(sumCount);
  parallelFor(sumCount, [&](int sum) { images[sum] = Image(info.width, info.height); });

  const std::size_t batch = std::clamp<std::size_t>(
      mostBatchBytes / (pixels * HeldFrames::bytesPerPixel(sequence)), 1, mostBatchFrames);
  const std::size_t width = std::min(pixels, projectedTileWidth);
  tbb::enumerable_thread_specific<std::pair<Tile, Tile>> scratch([&] {
    return std::pair(Tile(static_cast<int>(batch), static_cast<int>(width)),
                     Tile(sumCount, static_cast<int>(width)));
  });
  HeldFrames held(sequence, sums.clipLevel, pixels);
  std::vector<float> origins;
  for (std::size_t done = 0; done < sums.frames.size(); done += batch) {
    const int count = static_cast<int>(std::min(batch, sums.frames.size() - done));
    held.hold(std::span(sums.frames).subspan(done, count));
    if (done == 0) {
      origins = cold == nullptr ? held.firstAsOrigins() : held.asOrigins(*cold);
    }
    const Tile weights = weightsFor(sums, done, count);
    parallelFor(static_cast<int>((pixels + width - 1) / width), [&](int index) {
      auto& [terms, parts] = scratch.local();
      const std::size_t first = index * width;
      const std::size_t columns = std::min(width, pixels - first);
      loadTile(held.samples(), first, std::span(origins).subspan(first, columns), terms);
      if (leastRise) {
        takeLogarithms(terms, count, static_cast<float>(*leastRise));
      }
      for (int sum = 0; sum < sumCount; ++sum) {
        std::copy_n(&images[sum][first], columns, parts[sum]);
      }
      addWeightedRows(weights, terms, count, parts);
      for (int sum = 0; sum < sumCount; ++sum) {
        std::copy_n(parts[sum], columns, &images[sum][first]);
      }
    });
    progress(static_cast<double>(done + count) / static_cast<double>(sums.frames.size()));
  }
  return images;
}

}  // namespace

std::vector<Image> projectFrames(const Sequence& sequence, const FrameSums& sums, const Progress& progress) {
  return sumDepartures(sequence, sums, nullptr, std::nullopt, progress);
}

std::vector<Image> projectRise(const Sequence& sequence, const FrameSums& sums, const Image& cold,
                               std::optional<double> leastRise, const Progress& progress) {
  return sumDepartures(sequence, sums, &cold, leastRise, progress);
}

}  // namespace heatwake
