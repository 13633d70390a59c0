#include "heatwake/core/planning/detection_rule.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "heatwake/core/heat/plane_contrast.h"

namespace heatwake {

std::vector<int> pitchesFor(int width, int height) {
  // A coarser grid has too few cells to show what its clutter is like.
  constexpr int leastCells = 140;
  constexpr int widestPitch = 16;
  std::vector<int> pitches = {1};
  for (int pitch = 2; pitch <= widestPitch && (width / pitch) * (height / pitch) >= leastCells; pitch *= 2) {
    pitches.push_back(pitch);
  }
  return pitches;
}

std::vector<FlawCourse> flawCoursesOf(const LayeredMedium& medium, const Excitation& excitation,
                                      const Coupling& coupling, std::span<const double> times) {
  // In units of the flaw's diffusion time: from one course to the next, and until it has formed. A lamp
  // keeps adding heat that has not reached the flaw yet.
  constexpr double spacing = 1.8;
  const double formed = excitation.kind == ExcitationKind::flash ? 1.2 : 2;
  constexpr std::ptrdiff_t leastPeriods = 3;

  const PlaneContrast plane(medium, excitation, coupling, times);
  const double deepest = std::min(0.9 * medium.thickness(), diffusionDepth(medium, 2 * times.back()));
  std::vector<FlawCourse> courses;
  for (double depth = 0, time = 2 * times.front(); depth < deepest; time *= spacing) {
    depth = std::min(diffusionDepth(medium, time), deepest);
    FlawCourse course{
        plane.relativeTo(withResistance(medium, depth, std::numeric_limits<double>::infinity()), depth)};
    if (depth < deepest) {
      const auto end = std::ranges::upper_bound(times, formed * (time + coupling.tail)) - times.begin();
      course.contrast.resize(std::min(std::max(end, leastPeriods), std::ssize(times)));
    }
    std::ranges::for_each(course.contrast, [](double& own) { own = std::log1p(std::fmax(own, -0.9)); });
    course.depth = depth;
    course.spread = std::sqrt(lateralDiffusivityAbove(medium, depth) * std::min(time, times.back()));
    // Courses that end in the same period are too alike to be worth both.
    if (depth < deepest && !courses.empty() && courses.back().contrast.size() == course.contrast.size()) {
      courses.pop_back();
    }
    courses.push_back(std::move(course));
  }
  return courses;
}

bool suits(const FlawCourse& course, int pitch, std::span<const int> pitches, double pixelSize) {
  // The next grid is then the better match. A flaw that is sharper than was thought loses little on it.
  constexpr double leastShareOfSpread = 0.6;
  return pitch >= pitches[pitches.size() / 2] ||
         !(pitch * centreSmoothing * pixelSize < leastShareOfSpread * course.spread);
}

double matchThresholdFor(double falseCalls, int pitch, std::size_t grids, std::size_t courses,
                         double pixels) {
  // Neighbouring courses see much the same clutter, so two count as one. Cold hills have a higher threshold,
  // which leaves their half of the false calls to the warm ones.
  return thresholdFor(2 * falseCalls / static_cast<double>(grids), std::array{pitch * centreSmoothing},
                      static_cast<int>(courses + 1) / 2, pixels);
}

double thresholdFor(double falseCalls, std::span<const double> smoothings, int views, double pixels) {
  // A Gaussian field smoothed by s has pixels z exp(-z^2 / 2) / (2 s^2 (2 pi)^1.5) islands above z: the
  // density of its Euler characteristic.
  double density = 0;
  for (const double sigma : smoothings) {
    density += 2 * views * pixels / (2 * sigma * sigma * std::pow(2 * std::numbers::pi, 1.5));
  }
  double threshold = 5;
  for (int pass = 0; pass < 20; ++pass) {
    threshold = std::sqrt(std::max(2 * std::log(density * threshold / falseCalls), 4.0));
  }
  return threshold;
}

double contrastNeeded(double relativeNoise, Sensitivity sensitivity) {
  constexpr double margin = 3;
  constexpr double usualThreshold = 6;
  return margin * std::max(usualThreshold * relativeNoise, sensitivity.leastContrast);
}

}  // namespace heatwake
