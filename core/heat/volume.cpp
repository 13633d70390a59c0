#include "heatwake/core/heat/volume.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "heatwake/core/heat/coupling.h"
#include "heatwake/core/heat/solver/adi.h"
#include "heatwake/core/heat/solver/time_steps.h"

namespace heatwake {
namespace {

/// The last three states of something, and the parabola through them.
class RecentStates {
 public:
  void add(double time, std::span<const float> state) {
    std::ranges::rotate(times_, times_.begin() + 1);
    std::ranges::rotate(states_, states_.begin() + 1);
    times_.back() = time;
    states_.back().assign(state.begin(), state.end());
  }

  std::vector<float> at(double time) const {
    const auto [first, middle, last] = times_;
    const auto early =
        static_cast<float>((time - middle) * (time - last) / ((first - middle) * (first - last)));
    const auto late =
        static_cast<float>((time - first) * (time - middle) / ((last - first) * (last - middle)));
    std::vector<float> state = states_[1];
    for (std::size_t cell = 0; cell < state.size(); ++cell) {
      state[cell] += early * (states_[0][cell] - state[cell]) + late * (states_[2][cell] - state[cell]);
    }
    return state;
  }

 private:
  std::array<double, 3> times_{};
  std::array<std::vector<float>, 3> states_;
};

/// The mean of each square of cells under these weights; NaN where they are all 0.
Image binned(std::span<const float> cells, std::span<const float> weights, int width, int binning) {
  const int height = static_cast<int>(cells.size()) / width;
  Image sum(width / binning, height / binning);
  Image weight = sum;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const float share = weights.empty() ? 1 : weights[y * width + x];
      sum(x / binning, y / binning) += share * cells[y * width + x];
      weight(x / binning, y / binning) += share;
    }
  }
  for (std::size_t pixel = 0; pixel < sum.size(); ++pixel) {
    sum[pixel] = weight[pixel] > 0 ? sum[pixel] / weight[pixel] : noPixel;
  }
  return sum;
}

/// A lamp that holds back the energy it is given, and lets it out exponentially.
class FadingLamp {
 public:
  explicit FadingLamp(double tail) : tail_(tail) {}

  /// What comes out in a step during which this energy goes in evenly.
  double release(double energy, double step) {
    if (tail_ <= 0) {
      return energy;
    }
    const double faded = -std::expm1(-step / tail_);
    const double released = held_ * faded + (step > 0 ? energy * (1 - faded * tail_ / step) : 0);
    held_ += energy - released;
    return released;
  }

 private:
  double tail_;
  double held_ = 0;
};

/// Marches a block beside one sound column, which has the same error near the surface, and fills a result.
class VolumeMarch {
 public:
  VolumeMarch(const FlawedBlock& block, const std::vector<double>& depths, const VolumeOptions& options,
              VolumeRise& result)
      : block_(block),
        binning_(options.binning),
        lamp_(options.tail),
        result_(result),
        flawed_(latticeOf(block, depths)),
        sound_(latticeOf({block.medium, 1, 1, block.cellSize}, depths)) {}

  void run(const HeatingPhase& phase, const Excitation& excitation, const Progress& progress) {
    const double impulse = lamp_.release(phase.impulse, 0);
    flawed_.deposit(impulse);
    sound_.deposit(impulse);
    for (std::size_t step = 0; step < phase.times.size(); ++step) {
      const double now = phase.times[step];
      if (step > 0) {
        const double before = phase.times[step - 1];
        const double energy =
            lamp_.release(energyUntil(excitation, now) - energyUntil(excitation, before), now - before);
        flawed_.advance(now - before, energy);
        sound_.advance(now - before, energy);
      }
      remember(now);
      if (step >= 2) {
        reportUntil(now);
      }
      progress(static_cast<double>(step + 1) / static_cast<double>(phase.times.size()));
    }
  }

  /// Heating cools nothing, whereas an unstable march swings both ways.
  void requireStable() const {
    const auto isSane = [least = -0.05F * peak_](float rise) {
      return rise >= least - 1e-15F && std::isfinite(rise);
    };
    if (!std::ranges::all_of(flawed_.rise(), isSane)) {
      throw std::runtime_error("The 3-D solver became unstable; use a higher fineness.");
    }
  }

 private:
  void remember(double now) {
    const auto top = flawed_.rise().first(flawed_.plane());
    peak_ = std::max(peak_, sound_.rise().front() * strongestHeating_);
    std::vector<float> contrast(top.begin(), top.end());
    const float sound = sound_.rise().front();
    for (std::size_t cell = 0; cell < contrast.size(); ++cell) {
      contrast[cell] -= sound * (block_.heating.size() > 0 ? block_.heating[cell] : 1);
    }
    contrasts_.add(now, contrast);
    if (interiorsDone_ < result_.interior.times.size()) {
      interiors_.add(now, flawed_.rise());
    }
  }

  void reportUntil(double now) {
    while (result_.contrast.size() < result_.times.size() && result_.times[result_.contrast.size()] <= now) {
      const double time = result_.times[result_.contrast.size()];
      result_.contrast.push_back(binned(contrasts_.at(std::max(time, 0.0)), {}, block_.width, binning_));
    }
    InteriorField& interior = result_.interior;
    for (; interiorsDone_ < interior.times.size() && interior.times[interiorsDone_] <= now;
         ++interiorsDone_) {
      const std::vector<float> cells = interiors_.at(std::max(interior.times[interiorsDone_], 0.0));
      const Image pixels = binned(cells, flawed_.capacity(), block_.width, binning_);
      interior.rise.insert(interior.rise.end(), pixels.pixels.begin(), pixels.pixels.end());
    }
  }

  const FlawedBlock& block_;
  int binning_;
  FadingLamp lamp_;
  VolumeRise& result_;
  AdiStepper flawed_;
  AdiStepper sound_;
  RecentStates contrasts_;
  RecentStates interiors_;
  std::size_t interiorsDone_ = 0;
  float strongestHeating_ = block_.heating.size() > 0 ? std::ranges::max(block_.heating.pixels) : 1;
  float peak_ = 0;
};

void checkBlock(const FlawedBlock& block, const VolumeOptions& options) {
  const auto fits = [&](const Image& image) {
    return image.size() == 0 || (image.width == block.width && image.height == block.height);
  };
  const bool whole = block.width > 0 && block.height > 0 && block.cellSize > 0 &&
                     !block.medium.slabs.empty() && fits(block.heating);
  if (!whole) {
    throw std::invalid_argument(
        "solveVolume: the block needs a medium and a size, which its images must share");
  }
  const bool usable = options.fineness > 0 && options.layers.value_or(1) > 0 && options.binning > 0 &&
                      block.width % options.binning == 0 && block.height % options.binning == 0;
  if (!usable) {
    throw std::invalid_argument(
        "solveVolume: the options must be positive, and the binning divide the block");
  }
}

}  // namespace

VolumeRise solveVolume(const FlawedBlock& block, const Excitation& excitation, std::span<const double> times,
                       const VolumeOptions& options, const Progress& progress) {
  checkBlock(block, options);
  const auto first = std::ranges::upper_bound(times, 0.0);
  if (first == times.end()) {
    throw std::invalid_argument("solveVolume: there is no time after the heating began");
  }
  const double last =
      std::max(times.back(), options.interiorTimes.empty() ? 0 : options.interiorTimes.back());
  const LatticeDepths depths = latticeDepthsFor(block, *first, last, options);

  VolumeRise result{.times = {times.begin(), times.end()}};
  result.interior = {block.width / options.binning, block.height / options.binning,
                     block.cellSize * options.binning, depths.faces, options.interiorTimes};
  VolumeMarch march(block, depths.faces, options, result);
  const auto phases =
      heatingPhases(excitation, depths.quickest, longestStepIn(block), last, options.fineness);
  const auto count = static_cast<double>(phases.size());
  for (int phase = 0; phase < std::ssize(phases); ++phase) {
    march.run(phases[phase], excitation, progress.part(phase / count, (phase + 1) / count));
  }
  march.requireStable();
  for (const double time : times) {
    result.sound.push_back(surfaceRiseWithTail(block.medium, excitation, options.tail, time));
  }
  return result;
}

}  // namespace heatwake
