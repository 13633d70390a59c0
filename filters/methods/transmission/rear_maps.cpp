#include "heatwake/filters/methods/transmission/rear_maps.h"

#include <Eigen/Core>

#include "heatwake/core/data/stack.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/parallel.h"

namespace heatwake {
namespace {

/// The table of slabs spans these multiples of the typical diffusion time.
constexpr double quickestSlab = 1.0 / 12;
constexpr double slowestSlab = 30;
constexpr double slabStep = 0.04;  ///< in its logarithm
/// A bin spans this share of its age. The rise is then straight within it to 0.1 %.
constexpr double rearBinShare = 0.1;
constexpr double mostPixelSigma = 0.3;

std::vector<double> meanCurveOf(const Sequence& sequence, const Mask& pixels, const Progress& progress) {
  std::vector<double> curve(sequence.info().frames);
  parallelFor(
      sequence.info().frames,
      [&](int frame) {
        std::vector<float> values(pixels.size());
        sequence.read(frame, values);
        double sum = 0;
        double count = 0;
        for (std::size_t i = 0; i < values.size(); ++i) {
          if (pixels[i] != 0 && std::isfinite(values[i])) {
            sum += values[i];
            ++count;
          }
        }
        curve[frame] = sum / count;
      },
      progress);
  dropSpikes(curve);
  return curve;
}

/// The first bin holds the frames before any heat can have arrived. Times are the recording's.
Stack binnedRearFace(const Sequence& sequence, const RearMaps& maps, const Excitation& excitation,
                     const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  const double arrival = 0.02 * quickestSlab * maps.typical.slab.diffusionTime;
  const double lastHeated =
      excitation.kind == ExcitationKind::longPulse ? excitation.duration.value_or(0) : INFINITY;
  std::vector<std::vector<int>> groups;
  for (int frame = 0; frame < info.frames; ++frame) {
    const double age = info.times[frame] - maps.typical.start;
    const double began = groups.empty() ? -INFINITY : info.times[groups.back().front()] - maps.typical.start;
    const double span = rearBinShare * std::max(began > lastHeated ? began - lastHeated : began,
                                                0.04 * maps.typical.slab.diffusionTime);
    if (std::isfinite(maps.curve[frame])) {
      if (groups.empty() ||
          (age > arrival && (age - began > span || (began <= lastHeated && age > lastHeated)))) {
        groups.emplace_back();
      }
      groups.back().push_back(frame);
    }
  }
  Stack stack(info.width, info.height, std::vector<Bin>(groups.size(), {0, 0}));
  parallelFor(
      stack.count(),
      [&](int bin) {
        std::vector<float> values(stack.pixelsPerFrame());
        std::vector<double> sums(values.size());
        for (const int frame : groups[bin]) {
          sequence.read(frame, values);
          std::ranges::transform(sums, values, sums.begin(), std::plus());
          stack.bins[bin].time += info.times[frame] / static_cast<double>(groups[bin].size());
          ++stack.bins[bin].weight;
        }
        std::ranges::transform(sums, stack.frame(bin).begin(),
                               [&](double sum) { return static_cast<float>(sum / stack.bins[bin].weight); });
      },
      progress);
  return stack;
}

/// The curves of slabs over a range of diffusion times, with which a pixel's fit is one product.
class SlabTable {
 public:
  SlabTable(const Stack& stack, const RearFit& typical, const Excitation& excitation)
      : least_(quickestSlab * typical.slab.diffusionTime), roots_(stack.count()) {
    std::ranges::transform(stack.bins, roots_.begin(), [](const Bin& bin) { return std::sqrt(bin.weight); });
    shapes_.resize(static_cast<int>(std::log(slowestSlab / quickestSlab) / slabStep), stack.count());
    for (int row = 0; row < shapes_.rows(); ++row) {
      // A slower wall has the greater resistance, and so the greater Biot number.
      const double time = timeOf(row);
      const RearFace slab{time, typical.slab.biot * std::sqrt(time / typical.slab.diffusionTime)};
      Eigen::VectorXd shape(stack.count());
      std::ranges::transform(stack.bins, shape.begin(), [&](const Bin& bin) {
        return rearRise(slab, excitation, bin.time - typical.start);
      });
      shapes_.row(row) = centred(shape).normalized();
    }
  }

  /// The diffusion time and its relative sigma; NaN if the values do not fix it.
  std::pair<double, double> fit(const Eigen::VectorXd& values) const {
    const Eigen::VectorXd data = centred(values);
    const Eigen::VectorXd matches = shapes_ * data;
    Eigen::Index best = 0;
    if (!data.allFinite() || matches.maxCoeff(&best) <= 0 || best == 0 || best + 1 == matches.size()) {
      return {noValue, noValue};
    }
    const Eigen::Vector3d near = matches.segment<3>(best - 1).cwiseAbs2();
    const double bend = 2 * near[1] - near[0] - near[2];
    const double offset = (near[2] - near[0]) / (2 * bend);
    const double left = data.squaredNorm() - near[1] - bend * offset * offset / 2;
    const double sigma =
        slabStep * std::sqrt(2 * std::max(left, 0.0) / static_cast<double>(data.size() - 3) / bend);
    return sigma < mostPixelSigma ? std::pair(timeOf(static_cast<double>(best) + offset), sigma)
                                  : std::pair(noValue, noValue);
  }

 private:
  double timeOf(double row) const { return least_ * std::exp(slabStep * row); }

  /// Weighted, and without the constant that the cold level would take.
  Eigen::VectorXd centred(const Eigen::VectorXd& values) const {
    const Eigen::VectorXd weighted = values.cwiseProduct(roots_);
    return weighted - roots_ * (weighted.dot(roots_) / roots_.squaredNorm());
  }

  double least_;
  Eigen::VectorXd roots_;
  Eigen::MatrixXd shapes_;
};

void fitRearPixels(RearMaps& maps, const Stack& stack, const Excitation& excitation, const Mask& region) {
  const RearFit& typical = maps.typical;
  const SlabTable table(stack, typical, excitation);
  // Weights that give 1 for the typical curve, each over its part of the shot.
  Eigen::VectorXd early(stack.count());
  Eigen::VectorXd late(stack.count());
  Eigen::VectorXd rise(stack.count());
  for (int bin = 0; bin < stack.count(); ++bin) {
    const double age = stack.bins[bin].time - typical.start;
    rise[bin] =
        typical.valueAt(excitation, stack.bins[bin].time) - typical.valueAt(excitation, stack.bins[0].time);
    const bool isEarly =
        age < excitation.duration.value_or(0) / 2 + 1.5 * parkerHalfRise * typical.slab.diffusionTime;
    early[bin] = isEarly ? stack.bins[bin].weight * rise[bin] : 0;
    late[bin] = isEarly && bin + 1 < stack.count() ? 0 : stack.bins[bin].weight * rise[bin];
  }
  early /= early.dot(rise);
  late /= late.dot(rise);
  maps.diffusionTime = maps.sigma = maps.halfRise = maps.early = maps.late =
      Image(stack.width, stack.height, NAN);
  parallelFor(stack.height, [&](int y) {
    Eigen::VectorXd values(stack.count());
    for (int x = 0; x < stack.width; ++x) {
      if (region(x, y) == 0) {
        continue;
      }
      for (int bin = 0; bin < stack.count(); ++bin) {
        values[bin] = stack(x, y, bin) - stack(x, y, 0);
      }
      const auto [time, sigma] = table.fit(values);
      maps.diffusionTime(x, y) = static_cast<float>(time);
      maps.sigma(x, y) = static_cast<float>(sigma);
      maps.halfRise(x, y) = static_cast<float>(typical.halfRise * time / typical.slab.diffusionTime);
      maps.early(x, y) = static_cast<float>(early.dot(values));
      maps.late(x, y) = static_cast<float>(late.dot(values));
    }
  });
}

/// Those in the main peak of the diffusion times, with room for noise so that the choice biases nothing.
Mask typicalRearPixels(const RearMaps& maps) {
  Image logs = maps.diffusionTime;
  std::ranges::for_each(logs.pixels, [](float& value) { value = std::log(value); });
  const Gaussian peak = fitMainPeak(sampleOf(logs.pixels));
  Mask typical(logs.width, logs.height);
  std::ranges::transform(logs.pixels, typical.pixels.begin(),
                         [&](float value) { return std::abs(value - peak.mean) < 3 * peak.sigma + 0.01; });
  return typical;
}

}  // namespace

RearMaps mapRearFace(const Sequence& sequence, const Excitation& excitation, const Mask& region,
                     const Progress& progress) {
  RearMaps maps;
  // Flaws and the background bend the mean of all pixels, so the first round only finds the typical ones.
  for (const double done : {0.0, 0.5}) {
    maps.curve =
        meanCurveOf(sequence, done == 0 ? region : typicalRearPixels(maps), progress.part(done, done + 0.2));
    maps.typical = fitRearCurve(sequence.info().times, maps.curve, excitation);
    if (!maps.typical.reason.empty()) {
      return {maps.curve, maps.typical};
    }
    fitRearPixels(maps, binnedRearFace(sequence, maps, excitation, progress.part(done + 0.2, done + 0.5)),
                  excitation, region);
  }
  return maps;
}

}  // namespace heatwake
