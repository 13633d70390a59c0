#include "heatwake/core/heat/layered.h"

#include <cmath>
#include <functional>
#include <limits>
#include <numbers>

#include <gtest/gtest.h>

#include "heatwake/core/heat/laplace.h"

namespace heatwake {
namespace {

using std::numbers::pi;
constexpr double endless = std::numeric_limits<double>::infinity();
const Excitation flash;
const Excitation stepHeating{.kind = ExcitationKind::step};

Slab steel(double thickness) { return {thickness, 50, 3.6e6}; }
Slab ceramic(double thickness) { return {thickness, 1, 2.5e6}; }
double ownEffusivityOf(const Slab& slab) { return std::sqrt(slab.conductivity * slab.heatCapacity); }

double flashedHalfSpace(const Slab& slab, double time) {
  return 1 / (ownEffusivityOf(slab) * std::sqrt(pi * time));
}

double steppedHalfSpace(const Slab& slab, double time) {
  return 2 * std::sqrt(std::max(time, 0.0) / pi) / ownEffusivityOf(slab);
}

/// The sum over the images of the source in the layer's two faces.
double flashedLayer(const Slab& slab, double reflection, double time) {
  double sum = 1;
  for (int n = 1; n < 3000; ++n) {
    sum += 2 * std::pow(reflection, n) *
           std::exp(-std::pow(n * slab.thickness, 2) / (slab.diffusivity() * time));
  }
  return sum * flashedHalfSpace(slab, time);
}

/// From 0.1 ms to `latest`, to a share of the expected value.
void expectRise(const LayeredMedium& medium, const Excitation& excitation,
                const std::function<double(double)>& expected, double latest = 100, double share = 1e-6) {
  for (int k = 0; 1e-4 * std::pow(1.7, k) < latest; ++k) {
    const double time = 1e-4 * std::pow(1.7, k);
    EXPECT_NEAR(surfaceRise(medium, excitation, time) / expected(time), 1, share) << "at " << time << " s";
  }
}

TEST(Laplace, InvertsKnownPairs) {
  using Complex = std::complex<double>;
  for (const double time : {0.1, 1.0, 4.0}) {
    EXPECT_NEAR(invertLaplace([](Complex p) { return 1.0 / (p + 1.0); }, time), std::exp(-time), 1e-8);
    EXPECT_NEAR(invertLaplace([](Complex p) { return std::exp(-std::sqrt(p)) / p; }, time),
                std::erfc(0.5 / std::sqrt(time)), 1e-8);
  }
}

TEST(LayeredMedium, AHalfSpaceFollowsItsClosedForms) {
  const Slab slab = steel(endless);
  const auto pulse = [&](double duration, double time) {
    return steppedHalfSpace(slab, time) - steppedHalfSpace(slab, time - duration);
  };
  expectRise({{slab}}, flash, [&](double time) { return flashedHalfSpace(slab, time); });
  expectRise({{slab}}, stepHeating, [&](double time) { return steppedHalfSpace(slab, time); });
  expectRise({{slab}}, {.kind = ExcitationKind::longPulse, .duration = 2},
             [&](double time) { return pulse(2, time); });
  expectRise(
      {{slab}}, {.duration = 0.005}, [&](double time) { return pulse(0.005, time) / 0.005; }, 100, 1e-5);
}

TEST(LayeredMedium, NothingRisesBeforeTheHeating) {
  for (const Excitation& excitation : {flash, stepHeating}) {
    EXPECT_EQ(surfaceRise({{steel(1e-3)}}, excitation, 0), 0);
    EXPECT_EQ(surfaceRise({{steel(1e-3)}}, excitation, -1), 0);
  }
}

TEST(LayeredMedium, AnInsulatedPlateFollowsItsSeries) {
  const auto plate = [](double time) { return flashedLayer(steel(2e-3), 1, time); };
  expectRise({{steel(2e-3)}}, flash, plate);
  expectRise({{steel(0.5e-3), steel(1.5e-3)}}, flash, plate);
  expectRise(withResistance({{steel(6e-3)}}, 2e-3, endless), flash, plate);
  expectRise(withResistance({{steel(2e-3), ceramic(endless)}}, 2e-3, endless), flash, plate);
}

TEST(LayeredMedium, ACoatingFollowsTheReflectionSeries) {
  for (const auto& [top, base] :
       {std::pair(ceramic(3e-4), steel(endless)), std::pair(steel(1e-3), ceramic(endless))}) {
    const double reflection =
        (ownEffusivityOf(top) - ownEffusivityOf(base)) / (ownEffusivityOf(top) + ownEffusivityOf(base));
    const Slab coating = top;
    expectRise({{top, base}}, flash, [&](double time) { return flashedLayer(coating, reflection, time); });
  }
}

TEST(LayeredMedium, ASinkReflectsWithTheOppositeSign) {
  expectRise(
      withSink({{steel(6e-3)}}, 2e-3), flash, [](double time) { return flashedLayer(steel(2e-3), -1, time); },
      0.5);
}

TEST(LayeredMedium, AContactResistanceSendsBackItsEcho) {
  // The first echo, from Carslaw and Jaeger's inverse of exp(-q x) / (q + h); the second is still negligible.
  const Slab slab = steel(endless);
  const double depth = 2e-3;
  const double resistance = 1e-4;
  const double h = 2 / (resistance * slab.conductivity);
  const auto expected = [&](double time) {
    const double reach = std::sqrt(slab.diffusivity() * time);
    const double echo = std::exp(-std::pow(depth / reach, 2)) -
                        std::sqrt(pi) * h * reach * std::exp(2 * h * depth + std::pow(h * reach, 2)) *
                            std::erfc(depth / reach + h * reach);
    return flashedHalfSpace(slab, time) * (1 + 2 * echo);
  };
  ASSERT_GT(expected(0.1) / flashedHalfSpace(slab, 0.1), 1.05);
  expectRise(withResistance({{slab}}, depth, resistance), flash, expected, 0.11, 3e-5);
}

TEST(LayeredMedium, SteadyFlowToASinkCrossesEveryResistance) {
  const LayeredMedium coated{{ceramic(3e-4), steel(5e-3)}};
  const double material = 3e-4 / 1 + 1e-3 / 50;
  EXPECT_NEAR(resistanceAbove(coated, 1.3e-3), material, 1e-12);
  for (const double depth : {1e-4, 3e-4, 1.3e-3}) {
    const LayeredMedium flawed = withSink(withResistance(coated, depth, 2e-4), 1.3e-3);
    EXPECT_NEAR(surfaceRise(flawed, stepHeating, 1000) / (material + 2e-4), 1, 1e-6) << depth;
  }
  const LayeredMedium parted = withSink(withResistance(coated, 3e-4, 2e-4), 3e-4);
  EXPECT_NEAR(surfaceRise(parted, stepHeating, 1000) / (3e-4 + 2e-4), 1, 1e-6);
}

TEST(LayeredMedium, SurfaceLossFollowsTheErfcForm) {
  const Slab slab = ceramic(endless);
  const double loss = 200;
  expectRise({{slab}, loss}, stepHeating, [&](double time) {
    const double biot = loss * std::sqrt(time) / ownEffusivityOf(slab);
    return (1 - std::exp(biot * biot) * std::erfc(biot)) / loss;
  });
}

TEST(LayeredMedium, KeepsItsEnergyUnlessItsFacesLoseIt) {
  const LayeredMedium stack = withResistance({{ceramic(3e-4), steel(2e-3)}}, 3e-4, 4e-4);
  EXPECT_NEAR(surfaceRise(stack, flash, 500) * (3e-4 * 2.5e6 + 2e-3 * 3.6e6), 1, 1e-6);
  // A thin plate cools as one lump.
  EXPECT_NEAR(surfaceRise({{steel(1e-3)}, 10, 10}, flash, 200) * 3600 / std::exp(-20.0 * 200 / 3600), 1,
              1e-3);
}

TEST(LayeredMedium, DiffusionDepthAddsRootTimesAndEndsAtTheBack) {
  const LayeredMedium coated{{ceramic(4e-4), steel(2e-3)}};
  const double rootTime = 4e-4 / std::sqrt(4e-7) + 1e-3 / std::sqrt(50 / 3.6e6);
  EXPECT_NEAR(diffusionDepth(coated, 0.1), 2e-4, 1e-12);
  EXPECT_NEAR(diffusionDepth(coated, rootTime * rootTime), 1.4e-3, 1e-12);
  EXPECT_NEAR(diffusionDepth(coated, 100), coated.thickness(), 1e-12);
}

TEST(LayeredMedium, NeedsEachMaterialAndEachThicknessButTheLast) {
  const Material material{.conductivity = 50, .heatCapacity = 3.6e6};
  const auto medium = mediumOf({.layers = {{material, 1e-3}, {material}}});
  ASSERT_TRUE(medium);
  EXPECT_EQ(medium->thickness(), endless);
  EXPECT_EQ(medium->frontLoss, 10);
  EXPECT_FALSE(mediumOf({}));
  EXPECT_FALSE(mediumOf({.layers = {{material}, {material, 1e-3}}}));
  EXPECT_FALSE(mediumOf({.layers = {{std::nullopt, 1e-3}}}));
  const Material nominal{.conductivity = 1, .heatCapacity = 1e6, .diffusivityOnly = true};
  EXPECT_EQ(mediumOf({.layers = {{nominal}}})->frontLoss, 0);
}

}  // namespace
}  // namespace heatwake
