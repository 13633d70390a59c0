#include "heatwake/core/heat/prism/prism.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/heat/axisymmetric.h"
#include "heatwake/core/heat/response_contour.h"
#include "heatwake/core/heat/volume.h"
#include "support/simulated_shot.h"

namespace heatwake::testing {
namespace {

using std::numbers::pi;
constexpr double millimetre = 1e-3;

LayeredMedium steelPlate() { return {{{6e-3, 64, 4.55e6}}, 10, 10}; }

/// At each node inside an outline in millimetres.
std::vector<double> prismContrastAt(const PlaneModes& modes, const LayeredMedium& medium,
                                    const BuriedFlaw& flaw, double time) {
  const ResponseContour contour({}, std::span(&time, 1), 1e-6);
  const Eigen::MatrixXcd transforms = prismContrast(modes, millimetre, medium, flaw, contour.nodes());
  const auto weights = contour.weightsAt(time);
  std::vector<double> contrast(modes.mesh.inside.nodes.size());
  for (int mode = 0; mode < transforms.rows(); ++mode) {
    double amplitude = 0;
    for (int node = 0; node < transforms.cols(); ++node) {
      amplitude += (transforms(mode, node) * weights[node]).real();
    }
    for (int place = 0; place < std::ssize(contrast); ++place) {
      contrast[place] += amplitude * modes.atInsideNodes(mode, place);
    }
  }
  return contrast;
}

TEST(ResponseContour, GivesAHalfSpacesClosedFormsOverFourDecades) {
  const std::vector<double> times = {1e-3, 0.02, 0.49, 0.51, 10};
  const auto step = [](double time) { return time > 0 ? 2 * std::sqrt(time / pi) : 0; };
  const std::vector<std::pair<Excitation, std::function<double(double)>>> cases = {
      {{}, [](double time) { return 1 / std::sqrt(pi * time); }},
      {{ExcitationKind::step}, step},
      {{ExcitationKind::longPulse, 0.5}, [&](double time) { return step(time) - step(time - 0.5); }},
      {{ExcitationKind::flash, 0.01}, [&](double time) { return (step(time) - step(time - 0.01)) / 0.01; }}};
  for (const auto& [excitation, exact] : cases) {
    const ResponseContour contour(excitation, times, 1e-9);
    for (const double time : times) {
      const auto weights = contour.weightsAt(time);
      double rise = 0;
      for (std::size_t node = 0; node < weights.size(); ++node) {
        rise += (weights[node] / std::sqrt(contour.nodes()[node])).real();
      }
      EXPECT_NEAR(rise / exact(time), 1, 1e-4) << time;
    }
  }
}

TEST(ResponseContour, PeriodicHeatingIsTheFluxConvolvedWithAFlash) {
  const LayeredMedium halfSpace{{{std::numeric_limits<double>::infinity(), 1, 1}}};
  for (const double time : {0.1, 0.7, 1.3, 20.4}) {
    // With s = u^2 the kernel 1 / sqrt(pi s) loses its pole.
    constexpr int parts = 20000;
    double exact = 0;
    for (int part = 0; part < parts; ++part) {
      const double u = (part + 0.5) * std::sqrt(time) / parts;
      exact += 2 * (1 - std::cos(2 * pi * (time - u * u))) * std::sqrt(time / pi) / parts;
    }
    EXPECT_NEAR(surfaceRise(halfSpace, {.kind = ExcitationKind::periodic, .frequency = 1}, time) / exact, 1,
                1e-5)
        << time;
  }
}

TEST(Prism, TheMiddleOfAWideFlawIsTheLayeredSolution) {
  const LayeredMedium coated{{{0.25e-3, 1, 2.5e6}, {2e-3, 14, 3.9e6}}, 10, 10};
  const PlaneModes modes = modesOf(*meshRound(evenlySpaced(blob({}, 30, 0.2), 64), 60));
  const auto& nodes = modes.mesh.inside.nodes;
  const auto middle =
      std::ranges::min_element(nodes, {}, [](Point node) { return std::hypot(node.x, node.y); }) -
      nodes.begin();
  for (const BuriedFlaw& flaw :
       {BuriedFlaw{FlawForm::crack, 0.25e-3, 4e-4}, BuriedFlaw{FlawForm::cavity, 0.6e-3}}) {
    const double exact = surfaceRise(withEndlessFlaw(coated, flaw), {}, 0.3) - surfaceRise(coated, {}, 0.3);
    EXPECT_NEAR(prismContrastAt(modes, coated, flaw, 0.3)[middle] / exact, 1, 0.003);
  }
}

TEST(Prism, AgreesWithTheAxisymmetricSolver) {
  const PlaneModes modes = modesOf(*meshRound(blob({}, 4), 16));
  const std::vector<double> times = {0.03, 0.1, 0.4};
  for (const FlawForm form : {FlawForm::crack, FlawForm::cavity, FlawForm::insert}) {
    const BuriedFlaw flaw{form, 1e-3, 4e-4, {0.5e-3, 400, 3.4e6}};
    const RadialRise round = solveAxisymmetric(steelPlate(), {}, {flaw, 4e-3}, times, {.fineness = 2});
    const double peak = std::max(std::abs(round.contrastAt(0, 0)), std::abs(round.contrastAt(1, 0)));
    for (std::size_t time = 0; time < times.size(); ++time) {
      const auto contrast = prismContrastAt(modes, steelPlate(), flaw, times[time]);
      double squares = 0;
      for (std::size_t place = 0; place < contrast.size(); ++place) {
        const Point node = modes.mesh.inside.nodes[place];
        squares +=
            std::pow(contrast[place] - round.contrastAt(time, millimetre * std::hypot(node.x, node.y)), 2);
      }
      EXPECT_LT(std::sqrt(squares / contrast.size()) / peak, form == FlawForm::insert ? 0.01 : 0.003)
          << static_cast<int>(form) << " at " << times[time];
    }
  }
}

TEST(Prism, AgreesWithTheVolumeSolverOnALobedFlaw) {
  constexpr double cell = 0.2;
  const Polygon outline = evenlySpaced(blob({12, 12}, 4, 0.3, 1.3), 72);
  const PlaneModes modes = modesOf(*meshRound(outline, 16));
  const double time = 0.1;
  for (const FlawForm form : {FlawForm::crack, FlawForm::cavity}) {
    const BuriedFlaw flaw{form, 1e-3};
    const Image image =
        solveVolume(
            {steelPlate(), 120, 120, cell * millimetre, {{flaw, stretched(outline, 1 / cell, 1 / cell)}}}, {},
            std::span(&time, 1))
            .contrast.front();
    const auto contrast = prismContrastAt(modes, steelPlate(), flaw, time);
    for (std::size_t place = 0; place < contrast.size(); ++place) {
      const Point node = stretched({modes.mesh.inside.nodes[place]}, 1 / cell, 1 / cell).front();
      const auto x = static_cast<int>(node.x);
      const auto along = [&](int y) { return std::lerp(image(x, y), image(x + 1, y), node.x - x); };
      const auto y = static_cast<int>(node.y);
      ASSERT_NEAR(contrast[place], std::lerp(along(y), along(y + 1), node.y - y),
                  0.02 * std::ranges::max(image.pixels));
    }
  }
}

TEST(OutlineMesh, FillsTheOutlineExactlyAndRefusesOneThatCrossesItself) {
  const Polygon outline = evenlySpaced(blob({}, 10, 0.35, 2), 60);
  const SideMesh inside = meshRound(outline, 30)->inside;
  double area = 0;
  for (const auto& [a, b, c] : inside.triangles) {
    area += areaOf({inside.nodes[a], inside.nodes[b], inside.nodes[c]});
  }
  EXPECT_NEAR(area, areaOf(outline), 1e-9);
  EXPECT_FALSE(meshRound(evenlySpaced({{0, 0}, {20, 13}, {20, 0}, {0, 8}}, 41), 30));
}

TEST(AirGap, ConvertsBothWays) {
  EXPECT_NEAR(resistanceOfAirGap(100e-6), 4.018e-3, 1e-6);
  EXPECT_NEAR(airGapOf(resistanceOfAirGap(3e-6)), 3e-6, 1e-15);
  EXPECT_TRUE(std::isnan(airGapOf(1e-5)));
}

}  // namespace
}  // namespace heatwake::testing
