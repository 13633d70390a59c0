// The inspect recipe on shots from an independent three-dimensional solver.

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "heatwake/core/data/levels.h"
#include "heatwake/core/data/outline_geometry.h"
#include "support/input_refusal.h"
#include "support/inspection.h"
#include "support/simulated_shot.h"

namespace heatwake::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;
using Kind = SimulatedFlaw::Kind;

Inspection inspectScene(const Scene& scene, const Lens& lens = {},
                        const std::map<std::string, std::string>& settings = {}) {
  return inspect(film(scene, solve(scene), lens), setupOf(scene), settings);
}

const Indication& expectMeasured(const Inspection& result, const Scene& scene, std::size_t index,
                                 double sizeShare = 0.05, double depthShare = 0.04) {
  const SimulatedFlaw& flaw = scene.flaws[index];
  const Indication& found = result.nearest(centroidOf(flaw.outline));
  EXPECT_NEAR(found.diameter() / solvedDiameter(scene, flaw), 1, sizeShare) << "flaw " << index;
  EXPECT_NEAR(found.depth / solvedDepth(scene, flaw), 1, depthShare) << "flaw " << index;
  return found;
}

double discAt(Point place, Point centre, double radius) {
  return std::hypot(place.x - centre.x, place.y - centre.y) < radius ? 1 : 0;
}

TEST(Inspect, FindsShallowAndDeepFlawsTogether) {
  const Scene scene{.flaws = {{blob({15, 24}, 6), 0.3e-3}, {blob({46, 24}, 9, 0.15), 1.1e-3}}};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(2));
  for (const std::size_t index : {0, 1}) {
    const Indication& found = expectMeasured(result, scene, index);
    EXPECT_EQ(found.id, index + 1);
    EXPECT_THAT(found.flags, IsEmpty());
    EXPECT_NEAR(found.depth, solvedDepth(scene, scene.flaws[index]), 3 * found.depthSigma);
    EXPECT_NEAR(result.map("depth")(std::lround(found.centre().x), 24) / found.depth, 1, 0.05);
  }
  EXPECT_TRUE(std::isnan(result.map("depth")(30, 5)));
}

TEST(Inspect, GivesTheExtentAndDirectionOfALongFlaw) {
  const double turn = std::numbers::pi / 6;
  const Scene scene{.flaws = {{blob({32, 24}, 8, 0, 2.25, turn), 0.4e-3}}, .cellsPerPixel = 2};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  EXPECT_NEAR(result.indications()[0].length, 24, 1.2);
  EXPECT_NEAR(result.indications()[0].width, 10.7, 0.8);
  EXPECT_NEAR(result.indications()[0].orientation, turn, 0.06);
}

TEST(Inspect, ReadsAThinGapAtItsTrueDepth) {
  const Scene scene{.flaws = {{blob({32, 24}, 9), 0.7e-3, Kind::crack, 5e-4}}};
  expectMeasured(inspectScene(scene), scene, 0);
}

TEST(Inspect, MeasuresAGoodConductorAsAColdFlaw) {
  const Scene scene{.flaws = {{blob({32, 24}, 9), 0.6e-3, Kind::insert}}};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  const Indication& found = expectMeasured(result, scene, 0, 0.08, 0.1);
  EXPECT_EQ(found.polarity, Polarity::cold);
  EXPECT_TRUE(found.kind == FlawKind::inclusion || found.hasFlag("poor-fit")) << found;
}

TEST(Inspect, ListsFlawsThatTouchAsTheLevelsOfOne) {
  const Scene scene{.flaws = {{blob({23, 24}, 8), 0.4e-3}, {blob({39.5, 24}, 8), 0.9e-3}}};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  const std::vector<Level> levels = levelsOf(result.indications()[0]);
  ASSERT_THAT(levels, SizeIs(2));
  for (const int level : {0, 1}) {
    EXPECT_NEAR(2 * radiusOf(levels[level].outline) / solvedDiameter(scene, scene.flaws[level]), 1, 0.1);
    EXPECT_NEAR(levels[level].depth / solvedDepth(scene, scene.flaws[level]), 1, 0.05);
  }
}

TEST(Inspect, FindsAWideFlawUnderASmallOne) {
  const Scene scene{
      .width = 80, .height = 64, .flaws = {{blob({40, 32}, 3.5), 0.3e-3}, {blob({40, 32}, 15), 1e-3}}};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  const std::vector<Level> levels = levelsOf(result.indications()[0]);
  ASSERT_THAT(levels, SizeIs(2));
  const Level& small = levels[0];
  const Level& wide = levels[1];
  EXPECT_NEAR(2 * radiusOf(small.outline), 7, 1);
  EXPECT_NEAR(result.indications()[0].diameter(), 30, 2);
  EXPECT_NEAR(small.depth, solvedDepth(scene, scene.flaws[0]), 0.03e-3);
  EXPECT_NEAR(wide.depth, solvedDepth(scene, scene.flaws[1]), 0.1e-3);
}

TEST(Inspect, OutlinesAllOfALossWithASteppedFloor) {
  const Scene scene{.width = 80,
                    .height = 64,
                    .flaws = {{box({20.5, 22.5}, {38.5, 40.5}), 0.5e-3, Kind::cavity},
                              {box({20.5, 22.5}, {58.5, 40.5}), 1.1e-3, Kind::cavity}}};
  const Inspection result = inspectScene(scene);
  EXPECT_NEAR(result.map("depth")(29, 31), solvedDepth(scene, scene.flaws[0]), 0.05e-3);
  EXPECT_NEAR(result.map("depth")(51, 31), solvedDepth(scene, scene.flaws[1]), 0.1e-3);
}

TEST(Inspect, FlagsAFlawThatTheFrameCuts) {
  const Scene scene{.flaws = {{blob({2, 24}, 10), 0.6e-3}}};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  EXPECT_TRUE(expectMeasured(result, scene, 0).hasFlag("cut-by-edge"));
  EXPECT_GE(std::ranges::min(result.indications()[0].outline, {}, &Point::x).x, -0.5);
}

TEST(Inspect, SizesAFlawThatFillsAThirdOfTheFrame) {
  const Scene scene{.flaws = {{box({8.5, 8.5}, {42.5, 38.5}), 0.6e-3}}};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  expectMeasured(result, scene, 0);
}

TEST(Inspect, KeepsToTheRegionOfInterest) {
  const Scene scene{.flaws = {{blob({15, 24}, 6), 0.5e-3}, {blob({48, 24}, 6), 0.5e-3}}};
  const Inspection result = inspectScene(scene, {}, {{"area.region", "[[32, 0], [63, 47]]"}});
  ASSERT_THAT(result.indications(), SizeIs(1));
  expectMeasured(result, scene, 1);
  EXPECT_NEAR(result.coverage().judgedFraction, 0.5, 0.01);
}

TEST(Inspect, IgnoresTheBackgroundRoundAPart) {
  const Scene scene{.width = 80, .height = 64, .flaws = {{blob({30, 30}, 6), 0.5e-3}}};
  const Inspection result = inspectScene(scene, {.response = [](Point place) {
                                           return discAt(place, {32, 32}, 24);
                                         }});
  ASSERT_THAT(result.indications(), SizeIs(1));
  expectMeasured(result, scene, 0);
  EXPECT_THAT(result.coverage().gaps, IsEmpty());
  EXPECT_NEAR(result.coverage().judgedFraction, std::numbers::pi * 22 * 22 / (80 * 64), 0.04)
      << "less its edge";
}

TEST(Inspect, SeesThroughUnevenHeatingAndEmissivityMarks) {
  const Scene scene{.flaws = {{blob({40, 24}, 8), 0.7e-3}}, .absorption = [](Point place) {
                      return 0.5 +
                             0.6 * std::exp(-(std::pow(place.x - 20, 2) + std::pow(place.y - 30, 2)) / 2000);
                    }};
  const Inspection result =
      inspectScene(scene, {.response = [](Point place) {
                     return 1 - 0.3 * discAt(place, {12, 12}, 4) - 0.3 * discAt(place, {36, 22}, 3);
                   }});
  ASSERT_THAT(result.flaws(), SizeIs(1));
  expectMeasured(result, scene, 0);
}

TEST(Inspect, GivesNoDepthToAMarkThatAbsorbsMoreOrLess) {
  const Scene scene{.flaws = {{blob({48, 24}, 7), 0.7e-3}}, .absorption = [](Point place) {
                      return 1 + 0.3 * discAt(place, {14, 12}, 3) - 0.3 * discAt(place, {14, 36}, 3);
                    }};
  const Inspection result = inspectScene(scene);
  const Indication& flaw = expectMeasured(result, scene, 0);
  EXPECT_THAT(flaw.flags, IsEmpty());
  EXPECT_THAT(result.indications(), SizeIs(::testing::Le(3)));
  for (const Indication& other : result.indications()) {
    EXPECT_TRUE(&other == &flaw || (other.hasFlag("surface-mark") && std::isnan(other.depth))) << other;
  }
}

TEST(Inspect, TheHistogramRecipeFindsAndSizesAFlaw) {
  const Scene scene{.flaws = {{blob({32, 24}, 8), 0.7e-3}}};
  const Inspection result = inspect(film(scene, solve(scene)), setupOf(scene), {}, "histogram");
  ASSERT_THAT(result.indications(), SizeIs(1));
  const Indication& found = result.indications().front();
  EXPECT_NEAR(found.diameter() / solvedDiameter(scene, scene.flaws[0]), 1, 0.05);
  EXPECT_TRUE(found.estimates.contains("histogram_area"));
}

TEST(Inspect, MeasuresALongPulseShot) {
  const Scene scene{.flaws = {{blob({32, 24}, 9), 0.7e-3, Kind::cavity}}, .pulse = 2, .energy = 16e3};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  expectMeasured(result, scene, 0, 0.06, 0.06);
}

TEST(Inspect, NoiseRaisesNoMoreFalseCallsThanAllowed) {
  const Scene scene{.frames = 80};
  const auto rise = solve(scene);
  const auto callsIn = [&](unsigned shots, const std::string& allowed) {
    std::size_t calls = 0;
    for (unsigned seed = 0; seed < shots; ++seed) {
      calls += inspect(film(scene, rise, {.seed = seed}), {},
                       {{"segment.false_calls", allowed}, {"segment.least_contrast", "0"}})
                   .indications()
                   .size();
    }
    return calls;
  };
  EXPECT_LE(callsIn(20, "0.01"), 1);
  const std::size_t eager = callsIn(10, "5");
  EXPECT_GE(eager, 3);
  EXPECT_LE(eager, 60);
}

TEST(Inspect, ASoundPlateIsConclusiveOnlyIfTheShotReachedItsBack) {
  const Inspection whole = inspectScene({});
  EXPECT_THAT(whole.indications(), IsEmpty());
  EXPECT_THAT(whole.coverage().gaps, IsEmpty());

  const Inspection brief = inspectScene({.flaws = {{blob({32, 24}, 9), 1.6e-3}}, .frames = 20});
  EXPECT_THAT(brief.indications(), IsEmpty());
  EXPECT_THAT(brief.coverage().gaps, Contains(HasSubstr("too short")));
  EXPECT_LT(brief.coverage().deepest, 1e-3);
}

TEST(Inspect, FindsAWideFlawAtTheDepthThatItSaysItCovers) {
  Scene scene{.width = 80, .height = 64, .frames = 45};
  const double reach = inspectScene(scene).coverage().deepest;
  EXPECT_GT(reach, 1e-3);
  scene.flaws = {{blob({40, 32}, 12), reach}};
  EXPECT_THAT(inspectScene(scene).indications(), SizeIs(1));
}

TEST(Inspect, SaysWhenTheHeatingIsTooWeak) {
  EXPECT_THAT(inspectScene({.energy = 100}).coverage().gaps, Contains(HasSubstr("too weak")));
  for (const double energy : {100, 300}) {
    Scene scene{.width = 80, .height = 64, .energy = energy};
    scene.flaws = {{blob({40, 32}, 14), 0.9 * inspectScene(scene).coverage().deepest}};
    EXPECT_THAT(inspectScene(scene).flaws(), SizeIs(1)) << "what it claims to cover, at " << energy;
  }
}

TEST(Inspect, SaysWhenTheCameraIsTooSlow) {
  const Inspection result = inspectScene({.thickness = 1e-3, .frameRate = 1, .frames = 20, .start = 3.2});
  EXPECT_THAT(result.coverage().gaps, Contains(HasSubstr("too slow")));
}

TEST(Inspect, SaysWhenTheWholeViewIsFlawed) {
  const Inspection result = inspectScene({.flaws = {{box({-1, -1}, {99, 99}), 0.6e-3}}});
  EXPECT_THAT(result.indications(), IsEmpty());
  EXPECT_THAT(result.coverage().gaps, Contains(HasSubstr("delaminated all over")));
}

TEST(Inspect, RefusesAShotWithoutHeating) {
  EXPECT_THAT(inputRefusal([] { inspectScene({.start = 100}); }), HasSubstr("no heating"));
}

TEST(Inspect, WithoutAMaterialGivesSizesAndSaysWhatDepthNeeds) {
  const Scene scene{.flaws = {{blob({32, 24}, 8), 0.6e-3}}};
  const Inspection result = inspect(film(scene, solve(scene)), {});
  ASSERT_THAT(result.indications(), SizeIs(1));
  EXPECT_NEAR(result.indications()[0].diameter(), 16, 0.8);
  EXPECT_TRUE(std::isnan(result.indications()[0].depth));
  EXPECT_THAT(result.indications()[0].reasons.at("depth"), HasSubstr("--material"));
}

TEST(Inspect, GivesNoDepthToAFlawThatIsTooShallowForTheFrameRate) {
  const Scene scene{
      .flaws = {{blob({32, 24}, 10), 0.2e-3, Kind::cavity}}, .frameRate = 3, .frames = 40, .start = 1.1};
  const Inspection result = inspectScene(scene);
  ASSERT_THAT(result.indications(), SizeIs(1));
  EXPECT_TRUE(std::isnan(result.indications()[0].depth)) << result.indications()[0].depth;
  EXPECT_THAT(result.indications()[0].reasons.at("depth"), HasSubstr("frame rate"));
}

TEST(Inspect, MapsDepthOutsideTheOutlinesOnlyWhereItIsSignificant) {
  const Scene scene{.flaws = {{blob({20, 24}, 9), 0.6e-3}}};
  const Inspection result = inspectScene(scene, {}, {{"invert.everywhere", "true"}});
  EXPECT_NEAR(result.map("depth")(20, 24) / solvedDepth(scene, scene.flaws[0]), 1, 0.05);
  for (int y = 0; y < scene.height; ++y) {
    for (int x = 38; x < scene.width; ++x) {
      ASSERT_TRUE(std::isnan(result.map("depth")(x, y))) << x << ", " << y;
    }
  }
}

TEST(MaterialLossRecipe, ReadsAWideLossWithoutMaterialData) {
  const Scene scene{.pixelSize = 2e-3,
                    .flaws = {{blob({32, 24}, 12), 1.4e-3, Kind::cavity}},
                    .frameRate = 10,
                    .start = 0.63};
  const Inspection result =
      inspect(film(scene, solve(scene)), {.specimen = {.layers = {{.thickness = scene.thickness}}}}, {},
              "material-loss");
  const double wall = solvedDepth(scene, scene.flaws[0]);
  EXPECT_NEAR(result.map("material_loss")(32, 24), 1 - wall / scene.thickness, 0.03);
  EXPECT_NEAR(result.nearest({32, 24}).estimates.at("vavilov").number("remaining_wall"), wall, 0.06e-3);
  EXPECT_TRUE(std::isnan(result.map("material_loss")(3, 3)));
}

TEST(Inspect, CoversLessWhenFaintFlawsAreNotCalled) {
  const Scene scene;
  const Inspection dull = inspectScene(scene, {}, {{"segment.least_contrast", "0.5"}});
  EXPECT_LT(dull.coverage().deepest, 0.5 * scene.thickness);
  EXPECT_THAT(dull.coverage().gaps, Contains(HasSubstr("lower segment.least_contrast")));
}

}  // namespace
}  // namespace heatwake::testing
