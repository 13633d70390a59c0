// The model fit, on shots from the finite-volume solver.

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/setup/tolerances.h"
#include "support/fine_shot.h"
#include "support/input_refusal.h"
#include "support/inspection.h"

namespace heatwake::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::SizeIs;
using Form = SimulatedFlaw::Kind;

Scene steelWith(std::vector<SimulatedFlaw> flaws) {
  return {.pixelSize = 0.55e-3,
          .thickness = 4e-3,
          .conductivity = 50,
          .lateralConductivity = 50,
          .heatCapacity = 3.7e6,
          .flaws = std::move(flaws),
          .frameRate = 200,
          .start = 0.037,
          .energy = 14e3,
          .cellsPerPixel = 2};
}

SequencePtr shotOf(const Scene& scene) { return film(scene, solveFinely(scene)); }

const Indication& expectFitted(const Inspection& result, const SimulatedFlaw& flaw, FlawKind kind,
                               double share = 0.015) {
  const Indication& found = result.nearest(centroidOf(flaw.outline));
  EXPECT_NEAR(found.diameter() / diameterOf(flaw.outline), 1, share) << found;
  EXPECT_NEAR(found.depth / flaw.depth, 1, share) << found;
  EXPECT_NEAR(found.diameter(), diameterOf(flaw.outline), 3 * found.diameterSigma) << found;
  EXPECT_NEAR(found.depth, flaw.depth, 3 * found.depthSigma) << found;
  EXPECT_EQ(found.kind, kind);
  return found;
}

const Record& findingsOfDiffusivity(const Inspection& result) {
  return std::ranges::find(result.workspace.history, "diffusivity", &StepRun::step)->findings;
}

TEST(Characterise, OutlinesAnEllAndMeasuresItsGap) {
  const Polygon ell = {{20, 12}, {30, 12}, {30, 26}, {44, 26}, {44, 36}, {20, 36}};
  const Scene scene{.flaws = {{ell, 0.5e-3, Form::crack, 1e-3}}, .cellsPerPixel = 2};
  const Inspection result = inspect(shotOf(scene), setupOf(scene));
  ASSERT_THAT(result.indications(), SizeIs(1));
  const Indication& found = expectFitted(result, scene.flaws[0], FlawKind::disbond);
  EXPECT_THAT(found.flags, IsEmpty());
  EXPECT_NEAR(found.resistance, 1e-3, 0.06e-3);
  EXPECT_NEAR(found.estimates.at("model").number("air_gap"), 24.55e-6, 1.5e-6);
  EXPECT_FLOAT_EQ(result.map("depth")(25, 30), found.depth);
  EXPECT_TRUE(std::isnan(result.map("depth")(32, 24))) << "the inner corner is sound";
}

TEST(Characterise, TellsAHoleFromAnOpenCrackAndOnlyBoundsTheGap) {
  const Scene scene =
      steelWith({{blob({16, 24}, 7), 1e-3, Form::cavity}, {blob({48, 24}, 7), 1e-3, Form::crack, 1}});
  const Inspection result = inspect(shotOf(scene), setupOf(scene));
  EXPECT_TRUE(std::isnan(expectFitted(result, scene.flaws[0], FlawKind::materialLoss).resistance));
  const Indication& crack = expectFitted(result, scene.flaws[1], FlawKind::disbond);
  EXPECT_TRUE(std::isnan(crack.resistance));
  EXPECT_THAT(crack.reasons.at("resistance"), HasSubstr("at least"));
  EXPECT_GT(crack.estimates.at("model").number("air_gap_least"), 10e-6);
}

TEST(Characterise, MeasuresAThinInclusion) {
  const Scene scene{.flaws = {{blob({32, 24}, 9), 0.5e-3, Form::insert}}, .cellsPerPixel = 2};
  expectFitted(inspect(shotOf(scene), setupOf(scene)), scene.flaws[0], FlawKind::inclusion, 0.04);
}

TEST(Characterise, FollowsALongPulseAndASlowFlash) {
  Scene scene = steelWith({{blob({32, 24}, 8, 0.15), 1e-3, Form::cavity}});
  scene.pulse = 0.25;
  scene.energy *= 2;
  expectFitted(inspect(shotOf(scene), setupOf(scene)), scene.flaws[0], FlawKind::materialLoss);

  scene.pulse = 0.012;
  heatwake::Setup setup = setupOf(scene);
  setup.excitation.kind = ExcitationKind::flash;
  expectFitted(inspect(shotOf(scene), setup), scene.flaws[0], FlawKind::materialLoss);
}

TEST(Characterise, KeepsTheProfileOfADishAndGivesItsLeastWall) {
  Scene scene = steelWith({{blob({32, 24}, 14), 1e-3, Form::cavity}});
  scene.flaws[0].floor = [](Point place) {
    return 1e-3 + 3e-3 * std::pow(std::hypot(place.x - 32, place.y - 24) / 14, 2);
  };
  const Inspection result = inspect(shotOf(scene), setupOf(scene));
  ASSERT_THAT(result.indications(), SizeIs(1));
  const Indication& found = result.indications()[0];
  EXPECT_EQ(found.kind, FlawKind::materialLoss);
  EXPECT_TRUE(found.hasFlag("uneven-depth"));
  EXPECT_NEAR(found.depth, 1e-3, std::min(0.1e-3, 2 * found.depthSigma));
  for (const int x : {25, 28, 32, 36, 39}) {
    EXPECT_NEAR(result.map("depth")(x, 24) / scene.flaws[0].floor({x + 0.0, 24}), 1, 0.1) << x;
  }
}

TEST(Characterise, JoinsTheIndicationsOfOneSlopingFloor) {
  Scene scene{.flaws = {{blob({32, 24}, 11), 0.5e-3, Form::cavity}}, .cellsPerPixel = 2};
  scene.flaws[0].floor = [](Point place) { return 0.5e-3 * (1 + (place.x - 21) / 22); };
  const SequencePtr shot = shotOf(scene);
  ASSERT_THAT(inspect(shot, setupOf(scene), {{"characterise.enabled", "false"}}).indications(), SizeIs(2));
  const Inspection result = inspect(shot, setupOf(scene));
  ASSERT_THAT(result.indications(), SizeIs(1));
  EXPECT_TRUE(expectFitted(result, scene.flaws[0], FlawKind::materialLoss, 0.08).hasFlag("joined"));
  EXPECT_NEAR(result.map("depth")(37, 24) / scene.flaws[0].floor({37, 24}), 1, 0.06);
}

TEST(Characterise, DoesNotTakeASteepWalledCavityForLevelsOfADisbond) {
  Scene scene{.pixelSize = 0.7e-3,
              .thickness = 2.5e-3,
              .flaws = {{blob({32, 24}, 9, 0.2, 1.5, 1.5), 0.45e-3, Form::cavity}},
              .frames = 120,
              .cellsPerPixel = 2};
  const OutlineBounds bounds = boundsOf(scene.flaws[0].outline);
  scene.flaws[0].floor = [=](Point place) {
    return 0.45e-3 * (1 + std::clamp((place.x - bounds.left) / (bounds.right - bounds.left), 0.0, 1.0));
  };
  const Inspection result = inspect(shotOf(scene), setupOf(scene));
  ASSERT_THAT(result.indications(), SizeIs(1));
  const Indication& found = result.indications()[0];
  EXPECT_NE(found.kind, FlawKind::disbond) << found;
  EXPECT_NEAR(found.depth, 0.45e-3, std::min(2 * found.depthSigma, 0.045e-3));
  EXPECT_NEAR(found.diameter() / diameterOf(scene.flaws[0].outline), 1, 0.15);
}

TEST(Characterise, DoesNotTakeAStackOfOpenDisbondsForALossOfMaterial) {
  const Scene scene{.pixelSize = 0.6e-3,
                    .thickness = 2.5e-3,
                    .flaws = {{blob({32, 24}, 5, 0, 2, 0), 0.37e-3},
                              {blob({32, 24}, 6.5, 0, 2, 0.8), 0.52e-3},
                              {blob({32, 24}, 8.5, 0, 2, 1.6), 0.76e-3}},
                    .frameRate = 20,
                    .cellsPerPixel = 2};
  const Inspection result = inspect(shotOf(scene), setupOf(scene));
  const Indication& found = result.nearest({32, 24});
  EXPECT_NE(found.kind, FlawKind::materialLoss) << found;
  EXPECT_NEAR(found.depth, 0.37e-3, 2 * found.depthSigma) << found;
}

TEST(Characterise, FlagsNeighboursThatDisturbEachOtherAndANarrowFlaw) {
  const Scene scene =
      steelWith({{blob({22, 24}, 8), 1e-3, Form::cavity}, {blob({39, 24}, 2.3), 1.5e-3, Form::crack}});
  const Inspection result = inspect(shotOf(scene), setupOf(scene));
  ASSERT_THAT(result.indications(), SizeIs(2));
  const Indication& small = result.nearest({39, 24});
  EXPECT_TRUE(small.hasFlag("disturbed-by-neighbour")) << small;
  EXPECT_TRUE(small.hasFlag("small-for-depth")) << small;
  EXPECT_NEAR(small.depth, 1.5e-3, 3 * small.depthSigma);
  EXPECT_FALSE(expectFitted(result, scene.flaws[0], FlawKind::materialLoss).hasFlag("small-for-depth"));
}

TEST(Characterise, ListsTheTwoLevelsOfADisbondAndKeepsTheDepthOfEachPixel) {
  Scene scene{.flaws = {{box({18, 14}, {46, 34}), 0.5e-3}}, .cellsPerPixel = 2};
  scene.flaws[0].floor = [](Point place) {
    return 0.5e-3 + 0.12e-3 * std::clamp((place.x - 28) / 8, 0.0, 1.0);
  };
  const Inspection result = inspect(shotOf(scene), setupOf(scene));
  ASSERT_THAT(result.indications(), SizeIs(1));
  EXPECT_TRUE(result.indications()[0].hasFlag("several-levels"));
  EXPECT_NEAR(result.map("depth")(23, 24), 0.5e-3, 0.04e-3);
  EXPECT_NEAR(result.map("depth")(41, 24), 0.62e-3, 0.04e-3);
}

TEST(Characterise, FindsALateralConductivityThatWasNotStated) {
  const Scene scene{.flaws = {{blob({32, 24}, 8), 0.7e-3}}, .cellsPerPixel = 2};
  heatwake::Setup setup = setupOf(scene);
  setup.specimen.layers[0].material->lateralConductivity.reset();
  const Inspection result = inspect(shotOf(scene), setup);
  const Record& model = expectFitted(result, scene.flaws[0], FlawKind::disbond).estimates.at("model");
  EXPECT_NEAR(model.number("lateral_diffusivity") * scene.heatCapacity / scene.lateralConductivity, 1, 0.05);
}

TEST(Characterise, AddsTheStatedTolerances) {
  Scene scene = steelWith({{blob({32, 24}, 8), 1e-3}});
  scene.thickness = 15e-3;  // A back wall that shows would measure the diffusivity.
  heatwake::Setup setup = setupOf(scene);
  setup.given = readSetup({}, {parseAssignment("tolerances.diffusivity=20 %"),
                               parseAssignment("tolerances.pixel_size=0.033 mm")})
                    .given;
  const Indication found = inspect(shotOf(scene), setup).nearest({32, 24});
  EXPECT_NEAR(found.depthSigma / found.depth, 0.05, 0.003);
  EXPECT_NEAR(found.diameterSigma / found.diameter(), 0.03, 0.003);
}

TEST(Tolerances, AreCheckedWhereTheyAreRead) {
  const auto refusal = [](const char* assignment) {
    return inputRefusal([&] {
      tolerancesOf(readSetup({}, {parseAssignment("layers.1.thickness=2 mm"), parseAssignment(assignment)}),
                   {});
    });
  };
  EXPECT_THAT(refusal("tolerances.diffusivity=0.1"), HasSubstr("percentage"));
  EXPECT_THAT(refusal("tolerances.thickness=0.1"), HasSubstr("no unit"));
  EXPECT_THAT(refusal("tolerances.thickness=0.1 m"), HasSubstr("check its unit"));
}

TEST(Diffusivity, IsMeasuredFromTheSoundAreaWhenNoMaterialIsStated) {
  const Scene scene{.flaws = {{blob({32, 24}, 7), 0.6e-3}}, .cellsPerPixel = 2};
  const Inspection result =
      inspect(shotOf(scene), {.specimen = {.layers = {{.thickness = scene.thickness}}}});
  EXPECT_NEAR(findingsOfDiffusivity(result).number("diffusivity") * scene.heatCapacity / scene.conductivity,
              1, 0.03);
  EXPECT_THAT(expectFitted(result, scene.flaws[0], FlawKind::disbond, 0.025).reasons.at("resistance"),
              HasSubstr("conductivity"));
}

TEST(Diffusivity, WarnsOfAWrongMaterialAndWidensTheErrorBar) {
  const Scene scene{.flaws = {{blob({32, 24}, 7), 0.6e-3}}, .cellsPerPixel = 2};
  const SequencePtr shot = shotOf(scene);
  heatwake::Setup setup = setupOf(scene);
  EXPECT_THAT(inspect(shot, setup).workspace.warnings, Not(Contains(HasSubstr("diffusivity"))));

  setup.specimen.layers[0].material->conductivity *= 1.25;
  const Inspection stated = inspect(shot, setup);
  EXPECT_THAT(stated.workspace.warnings, Contains(HasSubstr("The shot shows a diffusivity")));
  EXPECT_GT(stated.nearest({32, 24}).depth, 0.65e-3);
  EXPECT_NEAR(stated.nearest({32, 24}).depth, 0.6e-3, 1.5 * stated.nearest({32, 24}).depthSigma);
  expectFitted(inspect(shot, setup, {{"diffusivity.value", "measured"}}), scene.flaws[0], FlawKind::disbond,
               0.025);
}

TEST(Diffusivity, ComesFromAFlawOfKnownDepthWhenTheBackNeverShows) {
  const Scene scene{.thickness = 8e-3,
                    .flaws = {{blob({16, 24}, 7), 0.5e-3}, {blob({47, 24}, 8), 0.8e-3}},
                    .cellsPerPixel = 2};
  const SequencePtr shot = shotOf(scene);
  const heatwake::Setup setup{.specimen = {.layers = {{.thickness = scene.thickness}}}};
  const Inspection blind = inspect(shot, setup);
  EXPECT_TRUE(std::isnan(findingsOfDiffusivity(blind).number("diffusivity")));
  EXPECT_TRUE(std::isnan(blind.nearest({47, 24}).depth));

  const Inspection gauged =
      inspect(shot, setup, {{"diffusivity.flaw", "1"}, {"diffusivity.depth", "0.5 mm"}});
  expectFitted(gauged, scene.flaws[1], FlawKind::disbond, 0.02);
  EXPECT_THAT(inputRefusal([&] {
                inspect(shot, setup, {{"diffusivity.flaw", "7"}, {"diffusivity.depth", "1 mm"}});
              }),
              HasSubstr("no indication of that number"));
}

TEST(Diffusivity, OfAKnownFlawLeavesTheWallAsStated) {
  // So slow a plastic shows no back wall in this shot, and a fit that rescaled the wall would lose the flaw.
  const Scene scene{.thickness = 1.5e-3,
                    .conductivity = 0.15,
                    .lateralConductivity = 0.15,
                    .heatCapacity = 1.9e6,
                    .flaws = {{blob({32, 24}, 8), 0.45e-3}},
                    .cellsPerPixel = 2};
  const Inspection gauged = inspect(shotOf(scene), {.specimen = {.layers = {{.thickness = scene.thickness}}}},
                                    {{"diffusivity.flaw", "1"}, {"diffusivity.depth", "0.45 mm"}});
  EXPECT_NEAR(findingsOfDiffusivity(gauged).number("diffusivity") * scene.heatCapacity / scene.conductivity,
              1, 0.04);
}

}  // namespace
}  // namespace heatwake::testing
