#include "heatwake/filters/correct/rescaled.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/plain_sequence.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/error.h"
#include "heatwake/filters/correct/thresholds.h"
#include "heatwake/filters/correct/timing/find_timing.h"
#include "heatwake/filters/correct/timing/survey.h"

namespace heatwake {
namespace {

constexpr const char* rescaledDetail = "automatic gain";

double shareOfScale(std::vector<float> levels, double scale) {
  const double high = quantile(levels, 1 - rescaledTail);
  return (high - quantile(std::move(levels), rescaledTail)) / scale;
}

/// A quick look at three frames, which spares nearly all recordings the survey.
bool mayBeRescaled(const Sequence& levels, double scale) {
  const SequenceInfo& info = levels.info();
  std::vector<float> pixels(info.pixelsPerFrame());
  return std::ranges::all_of(std::array{info.frames - 1, info.frames / 2, 0}, [&](int frame) {
    levels.read(frame, pixels);
    return shareOfScale(sampleOf(pixels, 2000), scale) > leastRescaledShare;
  });
}

/// Of each frame, from the step to the next one, without the rounding of the levels.
std::vector<float> noisesOf(const Survey& survey) {
  std::vector<float> noises(survey.count());
  for (int frame = 0; frame < survey.count(); ++frame) {
    const int from = std::min(frame, survey.count() - 2);
    const double noise = noiseBetween(survey.frames[from], survey.frames[from + 1]);
    // A repeated frame says nothing.
    noises[frame] =
        noise > 0 ? static_cast<float>(std::sqrt(std::max(noise * noise - 1 / 12.0, 1 / 12.0))) : noPixel;
  }
  return noises;
}

/// A running median of the frames from `first` up to `end`, which keeps a steady trend at either end.
void steady(std::vector<float>& noises, int first, int end) {
  const std::vector<float> raw = noises;
  for (int frame = first; frame < end; ++frame) {
    const int reach = std::min({4, frame - first, end - 1 - frame});
    const auto own =
        static_cast<float>(median({raw.begin() + frame - reach, raw.begin() + frame + reach + 1}));
    noises[frame] = std::isnan(own) && frame > 0 ? noises[frame - 1] : own;
  }
}

}  // namespace

std::optional<Unscaled> undoRescaling(const SequencePtr& recording) {
  SequenceInfo info = recording->info();
  const double scale = info.storedType == SampleType::uint8    ? 255
                       : info.storedType == SampleType::uint16 ? 65535
                                                               : 0;
  info.dimension = Dimension::counts;
  const SequencePtr levels = plainSequence(info, [recording](int frame) { return recording->stored(frame); });
  if (scale == 0 || info.points || info.frames < 2 * leastUsableFrames || !mayBeRescaled(*levels, scale)) {
    return std::nullopt;
  }
  const Survey survey = surveyOf(*levels, timesOrFrameNumbers(info));
  std::vector<float> noises = noisesOf(survey);
  // Heating widens the range, so the gain drops, and the noise with it.
  const auto warm =
      std::ranges::find_if(noises, [&](float own) { return own < onsetNoiseShare * noises.front(); });
  const int onset = std::ssize(noises) - (warm - noises.begin()) < leastUsableFrames
                        ? 0
                        : static_cast<int>(warm - noises.begin());
  std::fill_n(noises.begin(), onset,
              static_cast<float>(median({noises.begin(), noises.begin() + std::max(onset - 1, 1)})));
  steady(noises, onset, info.frames);

  Timing timing{.clock = info.times.empty() ? Dimension::frames : Dimension::time, .times = survey.times};
  std::vector<float> zeros(info.frames);
  for (int frame = 0; frame < info.frames; ++frame) {
    const std::vector<float>& pixels = survey.frames[frame].pixels;
    zeros[frame] = static_cast<float>(quantile(pixels, rescaledTail));
    const bool isFull = shareOfScale(pixels, scale) > leastRescaledShare && std::isfinite(noises[frame]);
    timing.roles.push_back(!isFull ? FrameRole::blank : frame < onset ? FrameRole::cold : FrameRole::usable);
  }
  const double loudest = quantile(noises, 1);
  if (std::ranges::count(timing.roles, FrameRole::blank) > info.frames / 10 ||
      std::ranges::count(timing.roles, FrameRole::usable) < leastUsableFrames ||
      loudest < leastRescaledNoise * scale || !(loudest > leastGainChange * quantile(noises, 0))) {
    return std::nullopt;
  }
  const int next = std::max(onset, 1);
  timing.start = timing.times[onset] - (timing.times[next] - timing.times[next - 1]) / 2;
  timing.startSigma = noValue;
  timing.noise = 1;
  timing.coldLevel = 0;

  info.storedType = SampleType::float32;
  info.details[rescaledDetail] = "undone; values are in multiples of the noise";
  return Unscaled{plainSequence(std::move(info),
                                [levels, zeros, noises](int frame) -> StoredFrame {
                                  const auto pixels =
                                      std::make_shared<std::vector<float>>(levels->info().pixelsPerFrame());
                                  convertSamples(levels->stored(frame), *pixels, 1 / noises[frame],
                                                 -zeros[frame] / noises[frame]);
                                  return {SampleType::float32, std::as_bytes(std::span(*pixels)), pixels};
                                }),
                  std::move(timing)};
}

void requireFixedScale(const SequenceInfo& info, const std::filesystem::path& name) {
  if (info.details.contains(rescaledDetail)) {
    throw InputError(
        "The camera rescaled each frame of {} (automatic gain), so it holds no sizes or depths; `heatwake "
        "run pct` "
        "shows where its flaws are, and a shot with a locked range can be inspected.",
        name.string());
  }
}

}  // namespace heatwake
