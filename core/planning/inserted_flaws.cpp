#include "heatwake/core/planning/inserted_flaws.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/input/described_sequence.h"
#include "heatwake/core/support/parallel.h"

namespace heatwake {
namespace {

constexpr int timeCount = 40;

/// The relative contrast round one flaw, at each of the times.
struct Imprint {
  int left = 0;
  int top = 0;
  std::vector<Image> contrast;
};

Imprint imprintOf(const InsertedFlaw& inserted, const RadialRise& rise, double reach, double blur) {
  const auto half = static_cast<int>(std::ceil(reach / inserted.pixelSize));
  Imprint imprint{static_cast<int>(inserted.centre.x) - half, static_cast<int>(inserted.centre.y) - half};
  // Four points have the variance of the lens's blur and the pixel's own area.
  const double spread = std::sqrt(blur * blur + 1.0 / 12);
  for (std::size_t time = 0; time < rise.times.size(); ++time) {
    Image& picture = imprint.contrast.emplace_back(2 * half + 1, 2 * half + 1);
    for (int y = 0; y < picture.height; ++y) {
      for (int x = 0; x < picture.width; ++x) {
        for (const Point shift : {Point{-1, -1}, {-1, 1}, {1, -1}, {1, 1}}) {
          const double radius =
              inserted.pixelSize * std::hypot(imprint.left + x + spread * shift.x - inserted.centre.x,
                                              imprint.top + y + spread * shift.y - inserted.centre.y);
          picture(x, y) += static_cast<float>(rise.contrastAt(time, radius) / rise.sound[time] / 4);
        }
      }
    }
  }
  return imprint;
}

Image meanOfColdFrames(const Sequence& shot, const Timing& timing) {
  Image cold(shot.info().width, shot.info().height);
  Image frame = cold;
  const auto count = static_cast<float>(std::ranges::count(timing.roles, FrameRole::cold));
  for (int index = 0; index < std::ssize(timing.roles); ++index) {
    if (timing.roles[index] == FrameRole::cold) {
      shot.read(index, frame.pixels);
      std::ranges::transform(cold.pixels, frame.pixels, cold.pixels.begin(),
                             [=](float sum, float own) { return sum + own / count; });
    }
  }
  return cold;
}

}  // namespace

SequencePtr withInsertedFlaws(SequencePtr shot, const Timing& timing, const LayeredMedium& medium,
                              const Excitation& excitation, double blur,
                              const std::vector<InsertedFlaw>& flaws) {
  const double last = timing.times.back() - timing.start;
  const double first = last / static_cast<double>(timing.times.size()) / 2;
  std::vector<double> times(timeCount);
  for (int index = 0; index < timeCount; ++index) {
    times[index] = first * std::pow(last / first, index / (timeCount - 1.0));
  }
  std::vector<Imprint> imprints(flaws.size());
  parallelFor(static_cast<int>(flaws.size()), [&](int index) {
    const InsertedFlaw& own = flaws[index];
    const double reach = own.flaw.radius + 4 * std::sqrt(greatestLateralDiffusivity(medium) * last);
    imprints[index] =
        imprintOf(own, solveAxisymmetric(medium, excitation, own.flaw, times, {.fineness = 0.6}),
                  std::min(reach, own.pixelSize * shot->info().width), blur);
  });
  const auto insert = [imprints = std::move(imprints), cold = meanOfColdFrames(*shot, timing), timing, first,
                       last](const Sequence& source, int frame, std::span<float> pixels) {
    source.read(frame, pixels);
    const double position =
        (timeCount - 1) * std::log((timing.times[frame] - timing.start) / first) / std::log(last / first);
    if (!(position > 0)) {
      return;
    }
    const int before = std::min(static_cast<int>(position), timeCount - 2);
    const auto share = static_cast<float>(position - before);
    for (const auto& [left, top, contrast] : imprints) {
      for (int y = std::max(top, 0); y < std::min(top + contrast[0].height, cold.height); ++y) {
        for (int x = std::max(left, 0); x < std::min(left + contrast[0].width, cold.width); ++x) {
          float& value = pixels[static_cast<std::size_t>(y) * cold.width + x];
          const float earlier = contrast[before](x - left, y - top);
          value +=
              (value - cold(x, y)) * (earlier + share * (contrast[before + 1](x - left, y - top) - earlier));
        }
      }
    }
  };
  SequenceInfo info = shot->info();
  return describedSequence(std::move(shot), std::move(info), insert);
}

}  // namespace heatwake
