#include "heatwake/filters/segmentation/surface_marks.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/neighbourhood.h"

namespace heatwake {
namespace {

double meanOverBlob(std::span<const float> frame, const Blob& blob) {
  std::vector<float> values(blob.footprint.size());
  std::ranges::transform(blob.footprint, values.begin(), [&](int pixel) { return frame[pixel]; });
  return mean(values);
}

/// The heating over the blob, relative to that a few pixels outside it.
double localHeating(const Blob& blob, const Image& heating) {
  constexpr int reach = 4;
  // The footprint is in rising order, so only its own rows need a mask.
  const int first = blob.footprint.front();
  std::vector<bool> isOwn(blob.footprint.back() - first + 1);
  std::ranges::for_each(blob.footprint, [&](int pixel) { isOwn[pixel - first] = true; });
  const auto isOutside = [&](int pixel) {
    return pixel < first || pixel > blob.footprint.back() || !isOwn[pixel - first];
  };
  std::vector<float> ring;
  for (const int pixel : blob.footprint) {
    for (const auto& [dx, dy] : {std::pair{reach, 0}, {-reach, 0}, {0, reach}, {0, -reach}}) {
      const int x = pixel % heating.width + dx;
      const int y = pixel / heating.width + dy;
      if (heating.contains(x, y) && isOutside(y * heating.width + x)) {
        ring.push_back(heating(x, y));
      }
    }
  }
  const double ratio = meanOverBlob(heating.pixels, blob) / median(ring);
  return std::isfinite(ratio) ? ratio : 1;
}

}  // namespace

std::vector<double> rawAnomaly(const Blob& blob, const Stack& contrast, std::span<const double> soundLevels,
                               const Image& heating) {
  const double gain = heating.size() == 0 ? 1 : localHeating(blob, heating);
  std::vector<double> anomaly(soundLevels.size());
  for (int bin = 0; bin < std::ssize(anomaly); ++bin) {
    anomaly[bin] = gain * (1 + meanOverBlob(contrast.frame(bin), blob) / soundLevels[bin]) - 1;
  }
  return anomaly;
}

int binsJudged(int bin, int bins) { return std::min(std::max(bin, 2) + 1, bins); }

bool hasOnlyFaded(std::span<const double> anomaly, int bin) {
  double least = std::abs(anomaly.front());
  const double tolerance = 0.15 * least;
  for (const double value : anomaly.first(binsJudged(bin, static_cast<int>(anomaly.size())))) {
    if (std::abs(value) > least + tolerance) {
      return false;
    }
    least = std::min(least, std::abs(value));
  }
  return true;
}

Image spreadOfHeating(const Image& heating) {
  constexpr float most = 0.05;
  Image spread = smoothed(heating, 10);
  std::ranges::transform(
      spread.pixels, smoothed(heating, 1.5).pixels, spread.pixels.begin(),
      [=](float after, float before) { return std::clamp(after / before - 1, -most, most); });
  return spread;
}

}  // namespace heatwake
