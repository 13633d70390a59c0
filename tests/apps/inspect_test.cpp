#include <set>

#include "heatwake/core/pipeline/recipe.h"
#include "program.h"

namespace heatwake::testing {
namespace {

TEST_F(Program, TheDemoSaysThatItIsSimulated) {
  const Outcome outcome = run({"demo"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, ::testing::HasSubstr("simulated"));
  const auto report = canonical(folder / "coating-disbonds-result/report.html");
  EXPECT_THAT(outcome.out, ::testing::HasSubstr(report.string()));
  EXPECT_TRUE(contentOf(report).find("This shot is simulated") != std::string::npos);
  EXPECT_FALSE(resultIn("coating-disbonds-result")["defects"].empty());
}

TEST_F(Program, TheFitAloneOnOneThreadFindsWhatInspectFinds) {
  ASSERT_EQ(run({"inspect", shot, "--setup", setup, "--no-report", "--out", "whole"}).status, 0);
  ASSERT_EQ(run({"run", recipeFor("characterise"), shot, "--setup", setup, "--no-report", "--out", "alone",
                 "--threads", "1"})
                .status,
            0);
  EXPECT_FALSE(resultIn("whole")["defects"].empty());
  EXPECT_TRUE(resultIn("alone")["defects"] == resultIn("whole")["defects"]);
}

TEST_F(Program, TimingsNameEachStepThatRan) {
  const Outcome outcome = run({"run", "ppt", shot, "--setup", setup, "--no-report", "--timings"});
  EXPECT_THAT(outcome.err,
              ::testing::MatchesRegex(
                  "( +[0-9]+\\.[0-9]{3} s  (import|mend-frames|remove-lag|timing|ppt|output)\n){6}"));
}

TEST_F(Program, EveryStepOfEveryBuiltInRecipeIsListedAndRunsAlone) {
  // With what they say of a flash shot.
  const std::map<std::string, std::string> needsOtherInput = {{"gauge", "gauge.thickness"},
                                                              {"lock-in", "no clear oscillation"},
                                                              {"phase-flaws", "no clear oscillation"},
                                                              {"transmission", "heated face"},
                                                              {"wave-bond", "no clear oscillation"},
                                                              {"wave-thickness", "no clear oscillation"},
                                                              {"wave-wedge", "no clear oscillation"}};
  std::set<std::string> steps;
  for (const std::string& name : builtInRecipes()) {
    for (const RecipeStep& step : findRecipe(name).steps) {
      steps.insert(step.use);
    }
  }
  ASSERT_FALSE(steps.empty());
  const Outcome listing = run({"steps"});
  EXPECT_EQ(listing.err, "");
  for (const std::string& step : steps) {
    EXPECT_THAT(listing.out, ::testing::HasSubstr(step + " "));
    const Outcome outcome = run({"run", recipeFor(step), shot, "--setup", setup, "--no-report"});
    const auto need = needsOtherInput.find(step);
    EXPECT_EQ(outcome.status, need == needsOtherInput.end() ? 0 : 2) << step << ": " << outcome.err;
    EXPECT_THAT(outcome.err, ::testing::HasSubstr(need == needsOtherInput.end() ? "" : need->second));
  }
}

}  // namespace
}  // namespace heatwake::testing
