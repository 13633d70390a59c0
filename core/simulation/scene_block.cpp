#include "heatwake/core/simulation/scene_block.h"

#include <algorithm>
#include <cmath>

namespace heatwake {
namespace {

double absorbedAt(const SimulationScene& scene, Point pixel) {
  const SceneHeating& heating = scene.heating;
  const double width = scene.camera.width;
  const double height = scene.camera.height;
  const double x = pixel.x - (width - 1) / 2;
  const double y = pixel.y - (height - 1) / 2;
  double share = (1 + heating.tilt[0] * x / width + heating.tilt[1] * y / height) *
                 (1 - heating.falloff * 4 * (x * x + y * y) / (width * width + height * height));
  for (const HeatingSpot& spot : heating.spots) {
    const double away = std::hypot(pixel.x - spot.centre.x, pixel.y - spot.centre.y) / spot.radius;
    share *= 1 + spot.strength * std::exp(-away * away / 2);
  }
  return share;
}

}  // namespace

double cellsPerPixelWanted(const SimulationScene& scene) {
  double wanted = 0;
  for (const SceneFlaw& flaw : scene.flaws) {
    double reach = 0;
    for (const Slab& slab : partBetween(scene.medium, 0, flaw.leastDepth).slabs) {
      reach += slab.thickness * std::sqrt(std::ranges::min(slab.anisotropy));
    }
    wanted = std::max(wanted, 2 * scene.camera.pixelSize / reach);
  }
  return wanted;
}

FlawedBlock blockOf(const SimulationScene& scene, int cellsPerPixel) {
  const double cells = cellsPerPixel;
  const auto pixelOf = [cells](Point cell) {
    return Point{(cell.x + 0.5) / cells - 0.5, (cell.y + 0.5) / cells - 0.5};
  };
  FlawedBlock block{scene.medium, scene.camera.width * cellsPerPixel, scene.camera.height * cellsPerPixel,
                    scene.camera.pixelSize / cells};
  for (const SceneFlaw& source : scene.flaws) {
    ShapedFlaw& flaw = block.flaws.emplace_back(source.flaw);
    for (Point& point : flaw.outline) {
      point = {(point.x + 0.5) * cells - 0.5, (point.y + 0.5) * cells - 0.5};
    }
    if (flaw.profile) {
      // A cell that the outline cuts may have its centre outside, where a slope would go on.
      flaw.profile = [=](Point cell) {
        return std::clamp(source.flaw.profile(pixelOf(cell)), source.leastDepth, source.greatestDepth);
      };
    }
  }
  block.heating = Image(block.width, block.height);
  for (int y = 0; y < block.height; ++y) {
    for (int x = 0; x < block.width; ++x) {
      block.heating(x, y) = absorbedAt(scene, pixelOf({static_cast<double>(x), static_cast<double>(y)}));
    }
  }
  return block;
}

}  // namespace heatwake
