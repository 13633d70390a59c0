#include "heatwake/core/heat/thermal_wave.h"

#include <numbers>

#include <gtest/gtest.h>

#include "heatwake/core/heat/buried_flaw.h"
#include "heatwake/core/heat/sprayed_coating.h"
#include "heatwake/core/planning/periodic_plan.h"
#include "heatwake/core/setup/materials.h"

namespace heatwake {
namespace {

using std::numbers::pi;
constexpr double waveDegree = pi / 180;

Slab slabNamed(const std::string& name, double thickness = std::numeric_limits<double>::infinity()) {
  static const MaterialLibrary library = builtInMaterials();
  return slabOf(findMaterial(library, {.spelling = name}).material, thickness);
}

LayeredMedium onStainless(const std::string& coating, double thickness) {
  return {{slabNamed(coating, thickness), slabNamed("stainless")}};
}

TEST(ThermalWave, LagsFortyFiveDegreesInAHalfSpace) {
  const Slab steel = slabNamed("steel");
  for (const double frequency : {0.1, 300.0}) {
    const auto response = BeamAndSpot().response({{steel}}, frequency);
    EXPECT_NEAR(std::arg(response), -45 * waveDegree, 1e-12);
    EXPECT_NEAR(std::abs(response) * effusivityOf(steel) * std::sqrt(2 * pi * frequency), 1, 1e-12);
  }
}

TEST(ThermalWave, HasPatelsDiffusionLengthsAndTestFrequencies) {
  struct Row {
    std::string material;
    double frequency;
    double length;
  };
  for (const Row& row : {Row{"aluminium-pure", 1, 5560e-6},
                         {"stainless", 16, 263e-6},
                         {"lc1b", 64, 79e-6},
                         {"zirconia-sprayed", 1, 407e-6},
                         {"ysz-8", 16, 72e-6}}) {
    EXPECT_NEAR(waveDiffusionLength(slabNamed(row.material).diffusivity(), row.frequency) / row.length, 1,
                0.01)
        << row.material;
  }
  EXPECT_NEAR(testFrequency(onStainless("alumina-sprayed", 250e-6), 250e-6), 11.1, 0.1);
  EXPECT_NEAR(testFrequency(onStainless("lc1b", 250e-6), 250e-6), 6.4, 0.05);
  EXPECT_NEAR(testFrequency(onStainless("ysz-8", 250e-6), 250e-6), 1.3, 0.05);
}

TEST(ThermalWave, InterferesInZirconiaOnSteelAsPatelGives) {
  const LayeredMedium coated = onStainless("zirconia-sprayed", 250e-6);
  const double ratio = effusivityOf(coated.slabs[1]) / effusivityOf(coated.slabs[0]);
  const double reflection = (1 - ratio) / (1 + ratio);
  EXPECT_NEAR(reflection, -0.6, 0.01);
  for (const double lengths : {0.1, 0.4, 1.0, 2.0}) {
    const double echo = -reflection * std::exp(-2 * lengths);
    EXPECT_NEAR(BeamAndSpot().phase(coated, lengths * lengths * testFrequency(coated, 250e-6)) + pi / 4,
                std::atan(2 * echo * std::sin(2 * lengths) / (1 - echo * echo)), 1e-10);
  }
}

TEST(BeamAndSpot, GivesTheSteadyFieldOfAGaussianBeam) {
  // On a half-space, T(r) = sqrt(pi / 8) (w / k) exp(-x) I0(x) with x = r^2 / w^2. Its mean within r has I0 +
  // I1.
  const Slab steel = slabNamed("steel");
  constexpr double radius = 0.5e-3;
  for (const double spot : {0.0, 0.5, 2.0, 10.0}) {
    const double x = spot * spot;
    const double mean = std::exp(-x) * (std::cyl_bessel_i(0, x) + std::cyl_bessel_i(1, x));
    const auto response = BeamAndSpot(2 * radius, 2 * spot * radius).response({{steel}}, 1e-9);
    EXPECT_NEAR(response.real() / (std::sqrt(pi / 8) * radius / steel.conductivity * mean), 1, 1e-3) << spot;
  }
}

TEST(BeamAndSpot, BecomesEvenHeatingUnderAWideBeamOrAWideSpot) {
  const LayeredMedium coated = onStainless("lc1b", 250e-6);
  const auto even = BeamAndSpot().response(coated, 10);
  EXPECT_LT(std::abs(BeamAndSpot(0.1, 0).response(coated, 10) / even - 1.0), 1e-3);
  // The spot then averages all of the beam's power over its own area.
  EXPECT_LT(std::abs(BeamAndSpot(0.5e-3, 5e-3).response(coated, 10) / (even * 0.005) - 1.0), 5e-3);
  EXPECT_GT(BeamAndSpot(0.5e-3, 0).phase(coated, 10), std::arg(even) + 5 * waveDegree);
}

TEST(SprayedCoating, PoresAndRoughnessAdvanceThePhase) {
  const LayeredMedium sound = onStainless("lc1b", 200e-6);
  LayeredMedium porous = sound;
  porous.slabs[0] = withPores(sound.slabs[0], 0.2);
  EXPECT_NEAR(std::pow(effusivityOf(porous.slabs[0]) / effusivityOf(sound.slabs[0]), 2), 0.64 / 1.1, 1e-12);
  EXPECT_GT(BeamAndSpot().phase(porous, 4), BeamAndSpot().phase(sound, 4) + waveDegree);
  // A thin layer of half the conductivity adds its thickness over the whole one as a resistance.
  const LayeredMedium thick{{slabNamed("lc1b")}};
  const auto added =
      BeamAndSpot().response(withRoughSurface(thick, {2e-6, 0.5}), 1) - BeamAndSpot().response(thick, 1);
  EXPECT_NEAR(added.real() / (2e-6 / 4.4), 1, 0.02);
}

TEST(SprayedCoating, ANarrowGapIsALayerOfAirThatConductsLess) {
  const LayeredMedium sound = onStainless("lc1b", 500e-6);
  for (const double gap : {0.1e-6, 1e-6, 20e-6}) {
    LayeredMedium layered = sound;
    layered.slabs.insert(layered.slabs.begin() + 1, {gap, 0.025 / (1 + 3 * 0.15e-6 / gap), 1005});
    EXPECT_NEAR(BeamAndSpot().phase(withResistance(sound, 500e-6, resistanceOfAirGap(gap)), 1),
                BeamAndSpot().phase(layered, 1), 1e-4);
  }
}

TEST(SprayedCoating, SlightRoughContactConductsAsPatelsSpots) {
  const RoughContact contact{1e-6, 64};
  // Faces four roughnesses apart touch over this share.
  constexpr double fraction = 3.167e-5;
  const double spotRadius = 2 / pi / 4 * (3.48 + 4.69) * 1e-6;
  const double spots = 2 * fraction / (pi * spotRadius) * 64;
  EXPECT_NEAR((1 / contact.resistance(fraction) - 1 / contact.resistance(0)) / spots, 1, 0.07);
  EXPECT_DOUBLE_EQ(contact.resistance(0), 1.45e-6 / 0.025);
  EXPECT_LT(contact.resistance(0.4), contact.resistance(0.3));
  EXPECT_NEAR(contact.contactFraction(contact.resistance(0.1)), 0.1, 1e-9);
  EXPECT_TRUE(std::isnan(contact.contactFraction(1e-3)));
}

TEST(PeriodicPlan, AvoidsTheBlindFrequencyOfAWideVoid) {
  // Over an endless void the phase differs from a half-space's by a multiple of sin(2 L / mu).
  PeriodicRequest request{{{slabNamed("steel")}}, RoundFlaw{{.form = FlawForm::cavity, .depth = 1e-3}, 1}};
  const PeriodicPlan plan = planPeriodic(request);
  EXPECT_NEAR(plan.blindFrequency / plan.testFrequency, pi * pi / 4, 0.01);
  EXPECT_LT(plan.contrast, -35 * waveDegree);
  EXPECT_TRUE(plan.warnings.empty());
  request.frequency = plan.blindFrequency;
  EXPECT_EQ(planPeriodic(request).warnings.size(), 1);
}

TEST(PeriodicPlan, GaugesNearTheTestFrequencyAndForLongerUnderLessHeat) {
  PeriodicRequest request{.medium = onStainless("ysz-8", 250e-6), .flux = 4000};
  const PeriodicPlan plan = planPeriodic(request);
  EXPECT_NEAR(250e-6 / waveDiffusionLength(slabNamed("ysz-8").diffusivity(), plan.advisedFrequency), 1, 0.25);
  EXPECT_NEAR(std::abs(plan.contrast) / plan.phaseNoise, 5, 0.3);
  // Patel's rule of thumb is twenty thicknesses.
  EXPECT_NEAR(plan.leastBeam / 250e-6, 20, 10);
  request.flux = 2000;
  EXPECT_NEAR(planPeriodic(request).neededDuration / plan.neededDuration, 4, 0.5);
}

}  // namespace
}  // namespace heatwake
