#include "heatwake/filters/timing/survey.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <tuple>

#include "heatwake/core/data/linear_scale.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/support/statistics.h"

namespace heatwake {
namespace {

constexpr int latticeSide = 64;
constexpr int framesPerTask = 16;

template <class Pixels>
Image latticeOf(const SequenceInfo& frame, const Pixels& pixelAt) {
  Image lattice(std::min(frame.width, latticeSide), std::min(frame.height, latticeSide));
  std::array<int, latticeSide> columns{};
  for (int x = 0; x < lattice.width; ++x) {
    columns[x] = (2 * x + 1) * frame.width / (2 * lattice.width);
  }
  for (int y = 0; y < lattice.height; ++y) {
    const std::size_t row = (2 * y + 1) * frame.height / (2 * lattice.height);
    for (int x = 0; x < lattice.width; ++x) {
      const float value = pixelAt(row * frame.width + columns[x]);
      lattice(x, y) = std::isfinite(value) ? value : noPixel;
    }
  }
  return lattice;
}

/// `buffer` takes the whole frame, unless the samples can be picked from the stored counts.
Image latticeOf(const Sequence& sequence, int frame, std::vector<float>& buffer) {
  const SequenceInfo& info = sequence.info();
  if (const auto scale = countScaleOf(sequence)) {
    const StoredFrame stored = sequence.stored(frame);
    if (stored.type == SampleType::uint16 && stored.bytes.size() == 2 * info.pixelsPerFrame()) {
      return latticeOf(info, [&](std::size_t pixel) {
        std::uint16_t count = 0;
        std::memcpy(&count, &stored.bytes[pixel * sizeof count], sizeof count);
        return (*scale)(count);
      });
    }
  }
  buffer.resize(info.pixelsPerFrame());
  sequence.read(frame, buffer);
  return latticeOf(info, [&](std::size_t pixel) { return buffer[pixel]; });
}

void dropConstantSamples(std::vector<Image>& frames) {
  for (std::size_t i = 0; i < frames.front().size(); ++i) {
    const auto differs = [&](const Image& frame) { return frame[i] != frames.front()[i]; };
    if (std::ranges::none_of(frames, differs)) {
      std::ranges::for_each(frames, [&](Image& frame) { frame[i] = noPixel; });
    }
  }
}

}  // namespace

Survey surveyOf(const Sequence& sequence, std::vector<double> times, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  Survey survey{.frames = std::vector<Image>(info.frames), .times = std::move(times)};
  const auto sampleFrames = [&](int task) {
    std::vector<float> buffer;
    for (int index = task * framesPerTask; index < std::min(info.frames, (task + 1) * framesPerTask);
         ++index) {
      survey.frames[index] = latticeOf(sequence, index, buffer);
    }
  };
  parallelFor((info.frames + framesPerTask - 1) / framesPerTask, sampleFrames, progress);
  dropConstantSamples(survey.frames);

  std::vector<float> known(info.frames);
  survey.levels.resize(info.frames);
  parallelFor(info.frames, [&](int index) {
    const std::vector<float>& samples = survey.frames[index].pixels;
    known[index] = std::ranges::count_if(samples, [](float value) { return std::isfinite(value); });
    survey.levels[index] = mean(samples);
  });
  const double usual = median(known);
  for (int index = 0; index < info.frames; ++index) {
    survey.levels[index] = known[index] < usual / 2 ? noValue : survey.levels[index];
  }
  return survey;
}

double noiseBetween(const Image& first, const Image& second) {
  // Differences between neighbours drop what the whole frame did. The mean of their sizes still sees noise
  // smaller than one count, which a median would not.
  std::vector<float> steps(first.size() - 1);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i] = std::abs((second[i + 1] - first[i + 1]) - (second[i] - first[i]));
  }
  constexpr double meanSizeOfFourNoises = 1.596;  // 2 sqrt(2 / pi)
  return mean(steps) / meanSizeOfFourNoises;
}

double pixelNoise(const Survey& survey, const std::vector<int>& frames) {
  constexpr std::size_t enoughPairs = 64;
  std::vector<float> noises;
  for (std::size_t k = 1; k < frames.size(); ++k) {
    // An odd stride meets both kinds of pair where every other frame is a repeat.
    if (k % (frames.size() / enoughPairs | 1U) == 0) {
      noises.push_back(noiseBetween(survey.frames[frames[k - 1]], survey.frames[frames[k]]));
    }
  }
  const double noise = median(noises);
  return std::isnan(noise) ? levelJitter(survey, frames) : noise;  // a lone pixel has no neighbour
}

double levelJitter(const Survey& survey, const std::vector<int>& frames) {
  std::vector<float> bends;
  for (std::size_t k = 2; k < frames.size(); ++k) {
    const auto [before, now, after] = std::tuple(frames[k - 2], frames[k - 1], frames[k]);
    const double along =
        (survey.times[now] - survey.times[before]) / (survey.times[after] - survey.times[before]);
    bends.push_back((survey.levels[now] - std::lerp(survey.levels[before], survey.levels[after], along)) /
                    std::hypot(1.0, along, 1 - along));
  }
  return robustSigma(bends);
}

}  // namespace heatwake
