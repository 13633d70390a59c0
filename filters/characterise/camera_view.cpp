#include "heatwake/filters/characterise/camera_view.h"

#include <cmath>
#include <numbers>

#include "heatwake/filters/characterise/blend_kernel.h"

namespace heatwake {
namespace {

static_assert(periodCount % blendGrain == 0);

/// The share of each lattice point in samples of this width and spacing, blurred by a Gaussian, along one
/// axis. All lengths are in lattice steps.
Blends footprintsOf(double firstMiddle, double width, int samples, double blur, int points) {
  // A sharper lens would show the lattice itself.
  const double sigma = std::max(blur, 0.45);
  const double reach = width / 2 + 3.5 * sigma;
  // A sample's far edge is the next one's near edge.
  std::vector<float> near(points, NAN);
  const auto below = [&](double distance) {
    return std::erf(static_cast<float>(distance / (sigma * std::numbers::sqrt2)));
  };
  Blends blends;
  for (int sample = 0; sample < samples; ++sample) {
    const double middle = firstMiddle + sample * width;
    const int first = std::clamp(static_cast<int>(std::ceil(middle - reach)), 0, points - 1);
    const int last = std::clamp(static_cast<int>(middle + reach), first, points - 1);
    float sum = 1e-30F;
    for (int point = first; point <= last; ++point) {
      const float far = below(point - middle - width / 2);
      blends.add(point, (std::isnan(near[point]) ? below(point - middle + width / 2) : near[point]) - far);
      sum += blends.shares.back();
      near[point] = far;
    }
    std::for_each(blends.shares.end() - (last - first + 1), blends.shares.end(),
                  [=](float& share) { share /= sum; });
    blends.finishOutput();
  }
  return blends;
}

}  // namespace

SurfaceLattice latticeFor(const SampleGrid& grid, int pointsPerSample, double blur) {
  const int rim = static_cast<int>(std::ceil((2 * blur + 0.5) / grid.block));
  const double pitch = static_cast<double>(grid.block) / pointsPerSample;
  const double corner = pitch / 2 - 0.5 - rim * grid.block;
  return {{grid.x + corner, grid.y + corner},
          pitch,
          (grid.columns + 2 * rim) * pointsPerSample,
          (grid.rows + 2 * rim) * pointsPerSample};
}

PeriodCurves throughCamera(const PeriodCurves& surface, const SurfaceLattice& lattice, const CameraView& view,
                           const SampleGrid& grid) {
  const double step = lattice.pitch * view.enlargement;
  const auto footprintsAlong = [&](double Point::*axis, double first, int samples, int points) {
    const double origin =
        view.centre.*axis + view.shift.*axis + view.enlargement * (lattice.origin.*axis - view.centre.*axis);
    return footprintsOf((first - origin) / step, grid.block / step, samples, view.blur / step, points);
  };
  const Blends across = footprintsAlong(&Point::x, grid.xOf(0), grid.columns, lattice.columns);
  PeriodCurves strips(periodCount, lattice.columns * grid.rows);
  blend(footprintsAlong(&Point::y, grid.yOf(0), grid.rows, lattice.rows), surface.data(), strips.data(),
        periodCount * lattice.columns);
  PeriodCurves samples(periodCount, grid.count());
  for (int row = 0; row < grid.rows; ++row) {
    blend(across, &strips(0, row * lattice.columns), &samples(0, row * grid.columns), periodCount);
  }
  return samples;
}

}  // namespace heatwake
