#include "heatwake/io/result/ruling.h"

#include <gmock/gmock.h>

#include "heatwake/core/support/error.h"
#include "io/result/sample_workspace.h"

namespace heatwake::testing {
namespace {

using enum Decision;
using Limits = std::map<std::string, std::string>;

std::optional<Ruling> rulingUnder(const Limits& limits, const Workspace& workspace) {
  Job job = sampleJob();
  for (const auto& [key, value] : limits) {
    job.setup.given["acceptance." + key] = value;
  }
  return rulingOf(workspace, job);
}

/// The sample flaw is 3.19 ± 0.08 mm across, 4 mm long, 8 mm² large and 1.25 ± 0.04 mm deep.
Decision decisionOn(const Limits& limits, Indications flaws = {sampleFlaw()}) {
  Workspace workspace = sampleWorkspace();
  put(workspace, "indications", std::move(flaws));
  return rulingUnder(limits, workspace)->decision;
}

TEST(Ruling, NeedsLimits) { EXPECT_FALSE(rulingUnder({}, sampleWorkspace())); }

TEST(Ruling, AsksForAReviewWithinTwoSigmasOfEachLimit) {
  for (const auto& [key, values] :
       {std::pair{"max_diameter", std::array{"3.36 mm", "3.34 mm", "3.04 mm", "3.02 mm"}},
        {"max_length", {"4.33 mm", "4.31 mm", "3.69 mm", "3.67 mm"}},
        {"max_area", {"8.9 mm2", "8.7 mm2", "7.3 mm2", "7.1 mm2"}},
        {"max_total_area", {"8.9 mm2", "8.7 mm2", "7.3 mm2", "7.1 mm2"}},
        {"min_depth", {"1.16 mm", "1.18 mm", "1.32 mm", "1.34 mm"}}}) {
    EXPECT_EQ(decisionOn({{key, values[0]}}), accept) << key;
    EXPECT_EQ(decisionOn({{key, values[1]}}), review) << key;
    EXPECT_EQ(decisionOn({{key, values[2]}}), review) << key;
    EXPECT_EQ(decisionOn({{key, values[3]}}), reject) << key;
  }
}

TEST(Ruling, CountsOnlyFlawsThatSurelyCount) {
  EXPECT_EQ(decisionOn({{"max_count", "1"}}), accept);
  EXPECT_EQ(decisionOn({{"max_count", "0"}}), reject);
  EXPECT_EQ(decisionOn({{"max_count", "0"}, {"ignore_below", "3.2 mm"}}), review);
  EXPECT_EQ(decisionOn({{"max_count", "0"}, {"ignore_below", "4 mm"}}), accept);
  EXPECT_EQ(decisionOn({{"max_count", "0"}}, {}), accept);
}

TEST(Ruling, NeverAcceptsWhatWasNotSeen) {
  EXPECT_EQ(decisionOn({{"max_diameter", "50 mm"}}, {flawWithoutDepth()}), review);  // the edge cuts it
  EXPECT_EQ(decisionOn({{"max_count", "0"}, {"ignore_below", "50 mm"}}, {flawWithoutDepth()}), review);
  EXPECT_EQ(decisionOn({{"min_depth", "0.1 mm"}}, {flawWithoutDepth()}), review);
  Indication unexplained = sampleFlaw();
  unexplained.flag("poor-fit", "");
  EXPECT_EQ(decisionOn({{"max_diameter", "50 mm"}}, {unexplained}), review);
  for (const Workspace& workspace : {inconclusiveWorkspace(), Workspace(), sampleWorkspace(std::nullopt)}) {
    EXPECT_EQ(rulingUnder({{"max_diameter", "50 mm"}}, workspace)->decision, review);
  }
  EXPECT_EQ(rulingUnder({{"min_thickness", "1 mm"}}, sampleWorkspace())->decision, review);
}

TEST(Ruling, HoldsAThicknessMapAgainstItsTolerance) {
  Image thickness(40, 40, 300e-6F);
  std::fill_n(thickness.pixels.begin(), 400, 200e-6F);
  Workspace workspace;
  put(workspace, "thickness", Map{thickness, Dimension::length});
  put(workspace, "thickness_sigma", Map{Image(40, 40, 5e-6F), Dimension::length});
  const auto decision = [&](const Limits& limits) { return rulingUnder(limits, workspace)->decision; };
  EXPECT_EQ(decision({{"min_thickness", "150 um"}, {"max_thickness", "350 um"}}), accept);
  EXPECT_EQ(decision({{"min_thickness", "198 um"}}), review);
  EXPECT_EQ(decision({{"max_thickness", "250 um"}}), reject);
  EXPECT_EQ(decision({{"min_thickness", "250 um"}, {"max_out_of_tolerance", "30 %"}}), accept);
  EXPECT_THAT(rulingUnder({{"min_thickness", "250 um"}}, workspace)->reasons,
              ::testing::ElementsAre(::testing::HasSubstr("out of tolerance in 25 %")));

  put(workspace, "thickness_sigma", Map{Image(40, 40, noPixel), Dimension::length});
  EXPECT_EQ(decision({{"max_thickness", "250 um"}}), review);
}

TEST(Ruling, RefusesLimitsThatContradictEachOther) {
  EXPECT_THROW(decisionOn({{"min_thickness", "2 mm"}, {"max_thickness", "1 mm"}}), InputError);
  EXPECT_THROW(decisionOn({{"max_diameter", "2 mm"}, {"ignore_below", "3 mm"}}), InputError);
  EXPECT_THROW(decisionOn({{"ignore_below", "3 mm"}}), InputError);
}

TEST(Ruling, AClearFailureIsRejectedThoughItsDepthIsFlagged) {
  Indication flaw = sampleFlaw();
  flaw.flag("poor-fit", "");
  EXPECT_EQ(decisionOn({{"min_depth", "2.5 mm"}}, {flaw}), reject);
  Workspace workspace = sampleWorkspace();
  put(workspace, "indications", Indications{flaw});
  const Ruling nearly = *rulingUnder({{"min_depth", "1.5 mm"}}, workspace);
  EXPECT_EQ(nearly.decision, review);
  EXPECT_THAT(nearly.reasons,
              ::testing::Contains(::testing::HasSubstr("1.25 ± 0.04 mm, is flagged as doubtful")));
}

TEST(Ruling, SaysHowDeepAFlawOfTheLimitsSizeWouldHaveShown) {
  Workspace workspace = sampleWorkspace();
  put(workspace, "indications", Indications());
  put(workspace, "detectability",
      Graph{
          .curves = {{"", Graph::Style::line, {0.5e-3, 1.5e-3, 2.2e-3, 2.4e-3}, {1e-3, 3e-3, 6e-3, 9e-3}}}});
  for (const auto& [limit, decision, reasons] :
       {std::tuple{"10 mm", accept, std::vector<std::string>()},
        {"6 mm", accept, {"A flaw of 6 mm would have shown only down to about 2.2 mm."}},
        {"3 mm",
         review,
         {"A flaw of 3 mm would have shown only down to about 1.5 mm. A finer scale, stronger heating or a "
          "shot of the other face would show more."}}}) {
    const Ruling ruling = *rulingUnder({{"max_diameter", limit}}, workspace);
    EXPECT_EQ(ruling.decision, decision) << limit;
    EXPECT_EQ(ruling.reasons, reasons);
  }
  EXPECT_EQ(rulingUnder({{"min_depth", "1 mm"}, {"ignore_below", "3 mm"}}, workspace)->decision, accept);
}

}  // namespace
}  // namespace heatwake::testing
