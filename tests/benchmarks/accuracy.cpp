// Inspects randomly drawn, simulated flaws under several conditions, and prints how far the results lie from
// the truth. With --each, also every flaw; with a number, only that row.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include <fmt/ostream.h>

#include "heatwake/core/support/parallel.h"
#include "support/fine_shot.h"
#include "support/inspection.h"
#include "support/simulated_shot.h"

namespace heatwake::testing {
namespace {

struct Errors {
  std::vector<double> percent;
  int withinTwoSigma = 0;

  void add(double found, double sigma, double truth) {
    if (std::isfinite(found)) {
      percent.push_back(100 * std::abs(found / truth - 1));
      withinTwoSigma += std::abs(found - truth) <= 2 * sigma ? 1 : 0;
    }
  }

  std::string summary() {
    std::ranges::sort(percent);
    return percent.empty() ? "none"
                           : fmt::format("{:.1f} %, {:.1f} %; {} of {}", percent[percent.size() / 2],
                                         percent.back(), withinTwoSigma, percent.size());
  }
};

struct Tally {
  int flaws = 0;
  int missed = 0;
  int falseCalls = 0;
  int rightKind = 0;
  int wrongKind = 0;
  Errors diameter;
  Errors depth;
  Errors resistance;
};

struct Condition {
  std::string name;
  double noise = 0.025;
  double pulse = 0;
  bool coldFrames = true;
  double narrowest = 4;  // diameter over depth, in isotropic units
  double widest = 14;
  double shallowest = 0.15;  // of the thickness
  bool bent = false;
  bool unevenFloors = false;
  bool periodic = false;
};

/// Part of a ring that spans this angle, with about the area of a disc of this radius.
Polygon bentBand(Point centre, double radius, double span, double turn) {
  const double middle = radius * std::sqrt(std::numbers::pi / span / 0.9);
  Polygon outline;
  for (int step = 0; step < 40; ++step) {
    const double angle = turn + span * std::min(step, 39 - step) / 19;
    const double reach = middle * (step < 20 ? 1.45 : 0.55);
    outline.push_back({centre.x + reach * std::cos(angle), centre.y + reach * std::sin(angle)});
  }
  return outline;
}

/// A round dish that meets the back face, or a floor that sinks to twice its least depth.
void giveUnevenFloor(SimulatedFlaw& flaw, double thickness, double turn, bool dished) {
  const Point centre = centroidOf(flaw.outline);
  const double radius = diameterOf(flaw.outline) / 2;
  if (dished) {
    flaw.outline = blob(centre, 1.3 * radius);
    flaw.floor = [=, depth = flaw.depth](Point place) {
      return std::lerp(
          depth, thickness,
          std::min(1.0, std::pow(std::hypot(place.x - centre.x, place.y - centre.y) / (1.3 * radius), 2)));
    };
    return;
  }
  const auto along = [=](Point place) { return place.x * std::cos(turn) + place.y * std::sin(turn); };
  const auto [first, last] = std::ranges::minmax(flaw.outline, {}, along);
  flaw.floor = [along, depth = flaw.depth, from = along(first), to = along(last)](Point place) {
    return depth * (1 + std::clamp((along(place) - from) / (to - from), 0.0, 1.0));
  };
}

/// Of an uneven floor, where it has lost a fifth of the most.
double trueDiameter(const Scene& scene, const SimulatedFlaw& flaw) {
  const bool dished = flaw.floor && flaw.floor(flaw.outline.front()) > 0.99 * scene.thickness;
  return diameterOf(flaw.outline) * (dished ? std::sqrt(0.8) : 1);
}

Scene drawScene(const Condition& condition, int index) {
  std::mt19937 random(index);
  const auto between = [&](double least, double most) {
    return least * std::pow(most / least, std::uniform_real_distribution()(random));
  };
  Scene scene{.width = 112, .height = 80, .pixelSize = 0.7e-3, .thickness = 2.5e-3, .frames = 200};
  if (index % 2 == 1) {  // mild steel
    scene = {.width = 112,
             .height = 80,
             .pixelSize = 0.55e-3,
             .thickness = 5e-3,
             .conductivity = 50,
             .lateralConductivity = 50,
             .heatCapacity = 3.7e6,
             .frameRate = 200,
             .frames = 200,
             .energy = 14e3};
  }
  scene.cellsPerPixel = 2;
  const double fraction = between(0.1, 0.9);
  scene.start = (condition.coldFrames ? 8 - fraction : -1 - fraction) / scene.frameRate;
  scene.pulse = condition.pulse / scene.frameRate;
  scene.energy *= condition.pulse > 0 ? 2 : 1;
  if (condition.periodic) {
    // The diffusion length is half of the thickness.
    scene.frequency =
        scene.conductivity / scene.heatCapacity / (std::numbers::pi * std::pow(scene.thickness / 2, 2));
    scene.frameRate = 24.3 * scene.frequency;
    scene.start = 7.5 / scene.frameRate;
    scene.energy *= scene.frequency;
  }
  scene.absorption = [hot = Point{between(20, 90), between(20, 60)}](Point place) {
    return 0.6 + 0.5 * std::exp(-(std::pow(place.x - hot.x, 2) + std::pow(place.y - hot.y, 2)) / 5000);
  };
  const double anisotropy = std::sqrt(scene.lateralConductivity / scene.conductivity);
  for (const Point place : {Point{28, 20}, {84, 20}, {28, 60}, {84, 60}}) {
    const double depth = scene.thickness * between(condition.shallowest, condition.shallowest * 8 / 3);
    const double radius = std::min(
        depth * anisotropy * between(condition.narrowest, condition.widest) / 2 / scene.pixelSize, 11.0);
    const bool cavity = (index % 2 == 1 && random() % 2 == 0) || condition.unevenFloors;
    const double turn = between(0.1, 6);
    const double lobes = between(0.02, 0.25);
    const double stretch = between(1, 1.6);
    scene.flaws.push_back({condition.bent ? bentBand(place, radius, 1 + 2 * stretch, turn)
                                          : blob(place, radius, lobes, stretch, turn),
                           depth, cavity ? SimulatedFlaw::Kind::cavity : SimulatedFlaw::Kind::crack,
                           depth / scene.conductivity * between(1, 40)});
    if (condition.unevenFloors) {
      giveUnevenFloor(scene.flaws.back(), scene.thickness, turn, random() % 2 == 0);
    }
  }
  return scene;
}

void score(const Scene& scene, const Inspection& result, Tally& tally, bool each) {
  int matched = 0;
  for (const SimulatedFlaw& flaw : scene.flaws) {
    ++tally.flaws;
    const Point centre = centroidOf(flaw.outline);
    const double diameter = trueDiameter(scene, flaw);
    const Indication* found = result.indications().empty() ? nullptr : &result.nearest(centre);
    if (found == nullptr || std::hypot(found->centre().x - centre.x, found->centre().y - centre.y) >
                                std::max(diameter / 2, 2.0)) {
      ++tally.missed;
      continue;
    }
    ++matched;
    tally.diameter.add(found->diameter(), found->diameterSigma, diameter);
    tally.depth.add(found->depth, found->depthSigma, flaw.depth);
    const bool crack = flaw.kind == SimulatedFlaw::Kind::crack;
    tally.rightKind += found->kind == (crack ? FlawKind::disbond : FlawKind::materialLoss) ? 1 : 0;
    tally.wrongKind += found->kind == (crack ? FlawKind::materialLoss : FlawKind::disbond) ? 1 : 0;
    if (crack && std::isfinite(found->resistance)) {
      tally.resistance.add(found->resistance, found->estimates.at("model").number("resistance_sigma"),
                           flaw.resistance);
      if (each) {
        fmt::print("resistance {:.3g} times the cover's: {:+.1f} ± {:.1f} %; ",
                   flaw.resistance * scene.conductivity / flaw.depth,
                   100 * (found->resistance / flaw.resistance - 1),
                   100 * found->estimates.at("model").number("resistance_sigma") / flaw.resistance);
      }
    }
    if (each) {
      fmt::print("{:.1f} px at {:.2f} mm: diameter {:+.1f} ± {:.1f} %, depth {:+.1f} ± {:.1f} %; found {}\n",
                 diameter, 1e3 * flaw.depth, 100 * (found->diameter() / diameter - 1),
                 100 * found->diameterSigma / diameter, 100 * (found->depth / flaw.depth - 1),
                 100 * found->depthSigma / flaw.depth, fmt::streamed(*found));
    }
  }
  tally.falseCalls += static_cast<int>(result.indications().size()) - matched;
}

void measure(const Condition& condition, bool each) {
  constexpr int shots = 10;
  std::vector<SequencePtr> films(shots);
  parallelFor(shots, [&](int index) {
    const Scene scene = drawScene(condition, index);
    films[index] =
        film(scene, solveFinely(scene), {.noise = condition.noise, .seed = static_cast<unsigned>(index)});
  });
  Tally tally;
  for (int index = 0; index < shots; ++index) {
    const Scene scene = drawScene(condition, index);
    score(scene, inspect(films[index], setupOf(scene)), tally, each);
  }
  fmt::print("| {} | {} of {} | {} | {} | {} | {}, {} | {} |\n", condition.name, tally.flaws - tally.missed,
             tally.flaws, tally.falseCalls, tally.diameter.summary(), tally.depth.summary(), tally.rightKind,
             tally.wrongKind, tally.resistance.summary());
}

}  // namespace
}  // namespace heatwake::testing

int main(int count, char** arguments) {
  using heatwake::testing::Condition;
  const std::vector<std::string> words(arguments + 1, arguments + count);
  const bool each = std::ranges::count(words, "--each") > 0;
  fmt::print(
      "| Shot | Found | False | Diameter | Depth | Kind: right, wrong | Resistance "
      "|\n|---|---|---|---|---|---|---|\n");
  int row = 0;
  for (const Condition& condition :
       {Condition{"Flash"}, Condition{.name = "Four times the noise", .noise = 0.1},
        Condition{.name = "Narrow flaws", .narrowest = 1.5, .widest = 4},
        Condition{.name = "Horseshoe-shaped flaws", .narrowest = 7, .bent = true},
        Condition{.name = "Shallow for the frame rate", .narrowest = 10, .widest = 25, .shallowest = 0.06},
        Condition{.name = "No cold frames", .coldFrames = false},
        Condition{.name = "Long pulse", .pulse = 50},
        Condition{.name = "Dished and sloping floors", .narrowest = 7, .unevenFloors = true},
        Condition{.name = "Lock-in", .periodic = true}}) {
    if (std::ranges::count(words, std::to_string(++row)) > 0 || words.size() == (each ? 1 : 0)) {
      heatwake::testing::measure(condition, each);
    }
  }
}
