#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "heatwake/core/pipeline/run.h"
#include "support/input_refusal.h"
#include "support/inspection.h"
#include "support/simulated_shot.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;

const Scene crackedPlate{.flaws = {{blob({30, 24}, 6), 0.6e-3}}, .frames = 100};

SequencePtr crackedShot() {
  static const SequencePtr shot = film(crackedPlate, solve(crackedPlate));
  return shot;
}

TEST(Enhance, ShowsACrackInImagesOfEveryKindWithoutBinning) {
  const Inspection result = inspect(crackedShot(), setupOf(crackedPlate), {}, "enhance");
  EXPECT_EQ(std::ranges::count(result.workspace.history, "bin", &StepRun::step), 0);
  // Sound material cools as a half-space, and a crack slows that.
  EXPECT_NEAR(result.map("tsr_first_derivative_3")(8, 8), -0.5, 0.05);
  EXPECT_GT(result.map("tsr_first_derivative_6")(30, 24), -0.3);
  EXPECT_NEAR(result.map("dac_contrast_5")(8, 8), 0, 0.2);
  EXPECT_GT(result.map("dac_contrast_7")(30, 24), 1);
  for (const char* name : {"tsr_coefficient_2", "ppt_phase_1", "pct_component_2", "skewness", "kurtosis"}) {
    const Image& image = result.map(name);
    EXPECT_GT(std::abs(image(30, 24) - image(8, 8)), 5 * std::abs(image(55, 40) - image(8, 8))) << name;
  }
  EXPECT_EQ(result.workspace.find<Graph>("pct")->curves.size(), 6);
}

TEST(Enhance, RatesTheFlawsThatWereFoundBeforeOrAfterIt) {
  const Registry registry = loadPlugins();
  for (const std::vector<RecipeStep>& steps :
       {std::vector<RecipeStep>{{"size"}, {"ppt"}}, {{"ppt"}, {"size"}, {"contrast-to-noise"}}}) {
    const Workspace start{.products = {{"sequence", crackedShot()}}};
    const Plan plan =
        planRecipe({.steps = steps}, registry, {.standard = findRecipe("inspect"), .start = start});
    const Inspection result{runPlan(plan, {.setup = setupOf(crackedPlate)}, registry, {}, start)};
    const Record& ratios = result.nearest({30, 24}).estimates.at("contrast_to_noise");
    EXPECT_GT(ratios.number("ppt_phase_1"), 10);
    EXPECT_GE(std::get<double>(ratios.fields().front().value), ratios.number("ppt_phase_1"));
  }
}

TEST(Enhance, SaysWhatTheFramesCannotGive) {
  const auto setup = setupOf(crackedPlate);
  EXPECT_THAT(inspect(crackedShot(), setup, {{"ppt.frequencies", "100"}}, "ppt").workspace.warnings,
              ::testing::Contains(HasSubstr("of the 100 frequencies")));
  EXPECT_THAT(inputRefusal([&] {
                inspect(crackedShot(), setup, {{"dac.sound_until", "1 us"}}, "enhance");
              }),
              HasSubstr("dac.sound_until"));
}

}  // namespace
}  // namespace heatwake::testing
