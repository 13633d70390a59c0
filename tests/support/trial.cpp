#include "trial.h"

#include <cmath>

#include "heatwake/core/simulation/camera_model.h"
#include "heatwake/core/simulation/simulate.h"
#include "simulated_shot.h"

namespace heatwake::testing {
namespace {

constexpr int framesBeforeFlash = 8;
constexpr double roomTemperature = 293.15;
constexpr int ringsPerPixel = 32;
constexpr int pointsPerSide = 4;

double flashTimeOf(const SceneCamera& camera) { return (framesBeforeFlash - 0.5) / camera.frameRate; }

/// For each pixel in turn, the rings in which a square of points across it lie.
std::vector<int> ringsOfPoints(const Trial& trial) {
  const auto across = [](int step) { return (step + 0.5) / pointsPerSide - 0.5; };
  std::vector<int> rings;
  for (int y = 0; y < trial.camera.height; ++y) {
    for (int x = 0; x < trial.camera.width; ++x) {
      for (int point = 0; point < pointsPerSide * pointsPerSide; ++point) {
        const double right = x + across(point % pointsPerSide) - trial.centre().x;
        const double down = y + across(point / pointsPerSide) - trial.centre().y;
        rings.push_back(static_cast<int>(ringsPerPixel * std::hypot(right, trial.options.planar ? 0 : down)));
      }
    }
  }
  return rings;
}

SequencePtr evenlyHeatedShot(const Trial& trial) {
  const SceneCamera& camera = trial.camera;
  SequenceInfo info{.format = "simulation",
                    .width = camera.width,
                    .height = camera.height,
                    .frames = camera.frames,
                    .dimension = Dimension::temperature,
                    .pixelSize = camera.pixelSize};
  std::vector<double> ages;
  for (int frame = 0; frame < camera.frames; ++frame) {
    info.times.push_back(frame / camera.frameRate);
    if (frame >= framesBeforeFlash) {
      ages.push_back(info.times.back() - flashTimeOf(camera));
    }
  }
  const RadialRise rise = solveAxisymmetric(trial.medium, trial.flash, trial.flaw, ages, trial.options);
  const std::vector<int> rings = ringsOfPoints(trial);
  const SimulatedDetector detector(camera, roomTemperature);
  constexpr int points = pointsPerSide * pointsPerSide;
  std::vector<double> profile(static_cast<std::size_t>(ringsPerPixel) * (camera.width + camera.height));
  std::vector<float> pixels;
  for (int frame = 0; frame < camera.frames; ++frame) {
    if (const int time = frame - framesBeforeFlash; time >= 0) {
      for (int ring = 0; ring < std::ssize(profile); ++ring) {
        profile[ring] =
            rise.sound[time] + rise.contrastAt(time, (ring + 0.5) * camera.pixelSize / ringsPerPixel);
      }
    }
    Image surface(camera.width, camera.height);
    for (std::size_t point = 0; point < rings.size(); ++point) {
      surface[point / points] += trial.energy * profile[rings[point]] / points;
    }
    const Image seen = detector.record(std::move(surface), frame);
    pixels.insert(pixels.end(), seen.pixels.begin(), seen.pixels.end());
  }
  return sequenceInMemory(std::move(info), std::move(pixels));
}

}  // namespace

SequencePtr Trial::shot() const {
  if (heating.spots.empty() && !length) {
    return evenlyHeatedShot(*this);
  }
  const double depth = flaw.body.depth;
  const Point middle = centre();
  const Point half{flaw.radius / camera.pixelSize, length.value_or(0) / 2 / camera.pixelSize};
  const Polygon outline =
      length ? box({middle.x - half.x, middle.y - half.y}, {middle.x + half.x, middle.y + half.y})
             : blob(middle, half.x);
  SimulationScene scene{.medium = medium,
                        .excitation = flash,
                        .strength = energy,
                        .heating = heating,
                        .flaws = {{"polygon", {flaw.body, outline}, depth, depth}},
                        .camera = camera,
                        .cellsPerPixel = 2};
  scene.excitation.start = flashTimeOf(camera);
  return simulate(scene).shot;
}

Setup Trial::setup() const {
  Setup known{.excitation = flash, .specimen = {.surfaceLoss = medium.frontLoss}};
  for (const Slab& slab : medium.slabs) {
    known.specimen.layers.push_back(
        {Material{.conductivity = slab.conductivity, .heatCapacity = slab.heatCapacity}, slab.thickness});
  }
  return known;
}

Trial Trial::painted(double thickness) const {
  Trial coated = *this;
  coated.medium.slabs.insert(coated.medium.slabs.begin(), paintCoat(thickness));
  coated.flaw.body.depth += thickness;
  return coated;
}

}  // namespace heatwake::testing
