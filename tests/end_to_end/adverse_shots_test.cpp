// The claims of docs/qualify/validation.md that no other test holds.

#include <algorithm>

#include <gmock/gmock.h>

#include "support/inspection.h"
#include "support/trial.h"

namespace heatwake::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Trial steelPlate(double thickness, FlawForm form) {
  return {.medium = {{mildSteel(thickness)}, 10, 10}, .flaw = {{form, 1e-3}, 4e-3}};
}

TEST(AdverseShots, PaintThatIsNotStatedIsMeasuredAndDepthCountsFromBeneathIt) {
  const Trial bare = steelPlate(3e-3, FlawForm::crack);
  const Trial painted = bare.painted(60e-6);
  const SequencePtr shot = painted.shot();
  const Inspection unaware = inspect(shot, bare.setup());
  EXPECT_THAT(unaware.workspace.warnings, Contains(HasSubstr("µm of paint")));
  const Indication& beneath = unaware.nearest(bare.centre());
  EXPECT_NEAR(beneath.depth, 1e-3, std::min(0.05e-3, 2 * beneath.depthSigma));

  const Indication found = inspect(shot, painted.setup()).nearest(bare.centre());
  EXPECT_THAT(found.flags, IsEmpty());
  EXPECT_NEAR(found.depth, 1.06e-3, 0.015e-3);
}

TEST(AdverseShots, ASlowFlashThatIsNotStatedLeavesTheDepthTrue) {
  Trial trial = steelPlate(3e-3, FlawForm::crack);
  const heatwake::Setup setup = trial.setup();
  trial.flash.duration = 0.02;
  EXPECT_NEAR(inspect(trial.shot(), setup).nearest(trial.centre()).depth, 1e-3, 0.02e-3);
}

TEST(AdverseShots, SidewaysFlowBetraysAWrongDiffusivityWhenTheBackNeverShows) {
  const Trial trial = steelPlate(20e-3, FlawForm::cavity);
  const SequencePtr shot = trial.shot();
  heatwake::Setup setup = trial.setup();
  const Inspection right = inspect(shot, setup);
  EXPECT_THAT(right.workspace.warnings, IsEmpty()) << "the hole's halo is no back wall";
  EXPECT_THAT(right.nearest(trial.centre()).flags, IsEmpty()) << right.nearest(trial.centre());

  setup.specimen.layers[0].material->conductivity *= 1.2;
  const Indication found = inspect(shot, setup).nearest(trial.centre());
  EXPECT_TRUE(found.hasFlag("unlike-stated-diffusivity")) << found;
  EXPECT_NEAR(found.depth, 1e-3, 2 * found.depthSigma);
}

Trial thickAluminium(double depth, double width) {
  Trial trial{.medium = {{{10e-3, 154, 154 / 60e-6}}, 10, 10},
              .flaw = {{FlawForm::cavity, depth}, width / 2}};
  trial.camera.frameRate = 30;
  trial.camera.frames = 128;
  trial.camera.pixelSize = 0.9e-3;
  return trial;
}

TEST(AdverseShots, AHaloThatFillsTheFrameLeavesTheDepthTrue) {
  const Trial trial = thickAluminium(6e-3, 20e-3);
  EXPECT_NEAR(inspect(trial.shot(), trial.setup()).nearest(trial.centre()).depth, 6e-3, 0.08e-3);
}

TEST(AdverseShots, AGrooveAcrossTheFrameIsNotCalledADisbond) {
  Trial trial = thickAluminium(4e-3, 10e-3);
  trial.options.planar = true;
  EXPECT_NE(inspect(trial.shot(), trial.setup()).nearest(trial.centre()).kind, FlawKind::disbond);
}

TEST(AdverseShots, TheModelFitBeatsSainteyWhereHeDidWorst) {
  for (const auto& [diameter, depth] : {std::pair{3e-3, 1.25e-3}, {11e-3, 0.75e-3}}) {
    Trial trial = steelPlate(10e-3, FlawForm::crack);
    trial.flaw = {{.depth = depth, .resistance = resistanceOfAirGap(50e-6)}, diameter / 2};
    const Indication found = inspect(trial.shot(), trial.setup()).nearest(trial.centre());
    EXPECT_NEAR(found.diameter() * trial.camera.pixelSize / diameter, 1, 0.05) << found;
    EXPECT_NEAR(found.depth / depth, 1, 0.02) << found;
  }
}

}  // namespace
}  // namespace heatwake::testing
