#include "fine_shot.h"

#include <numbers>

#include "heatwake/core/heat/volume.h"

namespace heatwake::testing {
namespace {

ShapedFlaw shapedFrom(const SimulatedFlaw& flaw, const Scene& scene) {
  const int cells = scene.cellsPerPixel;
  const Slab filling{flaw.depth, 10 * scene.conductivity, 2 * scene.heatCapacity};
  ShapedFlaw shaped{{static_cast<FlawForm>(flaw.kind), flaw.depth, flaw.resistance, filling}, flaw.outline};
  for (Point& point : shaped.outline) {
    point = {(point.x + 0.5) * cells - 0.5, (point.y + 0.5) * cells - 0.5};
  }
  if (flaw.floor) {
    shaped.profile = [=](Point cell) {
      return flaw.floor({(cell.x + 0.5) / cells - 0.5, (cell.y + 0.5) / cells - 0.5});
    };
  }
  return shaped;
}

}  // namespace

std::vector<Image> solveFinely(const Scene& scene) {
  const Setup setup = setupOf(scene);
  const int cells = scene.cellsPerPixel;
  FlawedBlock block{*mediumOf(setup.specimen), scene.width * cells, scene.height * cells,
                    scene.pixelSize / cells};
  for (const SimulatedFlaw& flaw : scene.flaws) {
    block.flaws.push_back(shapedFrom(flaw, scene));
  }
  block.heating = Image(block.width, block.height);
  Image absorbed(scene.width, scene.height);
  for (int y = 0; y < block.height; ++y) {
    for (int x = 0; x < block.width; ++x) {
      block.heating(x, y) = scene.absorption({(x + 0.5) / cells - 0.5, (y + 0.5) / cells - 0.5});
      absorbed(x / cells, y / cells) += block.heating(x, y) / static_cast<float>(cells * cells);
    }
  }
  std::vector<double> times;
  for (int frame = 0; frame < scene.frames; ++frame) {
    if (const double time = frame / scene.frameRate - scene.start; time > 0) {
      times.push_back(time);
    }
  }
  const VolumeRise rise = solveVolume(block, setup.excitation, times, {.binning = cells});
  const double strength = scene.pulse > 0 ? scene.energy / scene.pulse : scene.energy;
  std::vector<Image> frames(scene.frames - times.size(), Image(scene.width, scene.height));
  for (std::size_t time = 0; time < times.size(); ++time) {
    Image& frame = frames.emplace_back(rise.contrast[time]);
    for (std::size_t i = 0; i < frame.size(); ++i) {
      frame[i] = strength * (frame[i] + absorbed[i] * rise.sound[time]);
    }
  }
  return frames;
}

double diameterOf(const Polygon& outline) { return 2 * std::sqrt(areaOf(outline) / std::numbers::pi); }

}  // namespace heatwake::testing
