#include "heatwake/io/result/decisions.h"

#include <algorithm>

#include <gmock/gmock.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/filters/characterise/suggestion.h"
#include "heatwake/filters/review/drawing.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/ruling.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/viewers/display/channel.h"
#include "heatwake/viewers/document/opening.h"
#include "heatwake/viewers/document/recipe_choice.h"

namespace heatwake::viewer {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

Polygon scaledAboutCentre(const Polygon& outline, double factor) {
  const Point centre = centroidOf(outline);
  return shifted(stretched(shifted(outline, -centre.x, -centre.y), factor, factor), centre.x, centre.y);
}

/// The demo, analysed once. Decisions then cost little.
class Decisions : public ::testing::Test {
 protected:
  Decisions()
      : first(analyse(project, Extent::wholeRecipe, registry)),
        now(first),
        found(indicationsOf(first.workspace())) {}

  void decide(const std::string& action, const std::vector<Polygon>& outlines, Settings arguments = {}) {
    addReview(project, action, outlines, std::move(arguments));
    now = analyse(project, Extent::wholeRecipe, registry, now);
    ASSERT_EQ(now.failure, "");
  }

  void startOver() {
    project = openDemo().project;
    now = first;
  }

  const Indications& flaws() const { return indicationsOf(now.workspace()); }

  std::vector<Polygon> outlines() const {
    std::vector<Polygon> all(flaws().size());
    std::ranges::transform(flaws(), all.begin(), &Indication::outline);
    return all;
  }

  /// The limit is a diameter in pixels.
  std::optional<Ruling> rulingWith(std::optional<double> limit) const {
    Job job = now.job;
    if (limit) {
      job.setup.given["acceptance.max_diameter"] =
          fmt::format("{} m", *limit * *pixelSizeOf(now.workspace(), job));
    }
    return rulingOf(now.workspace(), job);
  }

  double depthAt(Point place) const {
    return now.workspace().find<Map>("depth")->image(static_cast<int>(place.x), static_cast<int>(place.y));
  }

  const Registry registry = loadPlugins();
  Project project = openDemo().project;
  Analysis first;
  Analysis now;
  Indications found;
};

TEST_F(Decisions, ADrawnOutlineStaysIsJudgedAndChangesNoOtherFlaw) {
  const Polygon drawn = scaledAboutCentre(found[0].outline, 1.3);
  decide("redraw", {found[0].outline}, {{"to", spelledRegions({drawn})}});
  EXPECT_EQ(now.stages[first.stages.size() - 1].after, first.stages.back().after);
  EXPECT_EQ(flaws()[0].id, found[0].id);
  EXPECT_NEAR(flaws()[0].area(), areaOf(drawn), 0.5);
  EXPECT_NEAR(flaws()[0].depth, found[0].depth, 0.05 * found[0].depth);
  EXPECT_EQ(rulingWith(1.15 * found[0].diameter())->flaws.at(found[0].id), Decision::reject);
  EXPECT_EQ(rulingWith(1.45 * found[0].diameter())->flaws.at(found[0].id), Decision::accept);
  for (std::size_t index = 1; index < found.size(); ++index) {
    EXPECT_EQ(flaws()[index].depth, found[index].depth);
    EXPECT_EQ(flaws()[index].area(), found[index].area());
  }
  EXPECT_EQ(channelsOf(now).size(), channelsOf(first).size());

  EXPECT_NEAR(areaOf(suggestedOutline(flaws()[0])), found[0].area(), 0.06 * found[0].area());
  decide("take-fit", {drawn});
  EXPECT_NEAR(flaws()[0].area(), found[0].area(), 0.06 * found[0].area());
  EXPECT_FALSE(hasFlagWith(flaws()[0], keepsOutline));

  // Release 0.1 put decisions before the steps that measure.
  startOver();
  const auto place = std::ranges::find(project.steps, "diffusivity", &ProjectStep::use);
  project.steps.insert(
      place, {{"review", true, {{"action", "dismiss"}, {"outline", spelledRegions({found[0].outline})}}},
              {"review", true, {{"action", "add"}, {"outline", spelledRegions({drawn})}}}});
  now = analyse(project, Extent::wholeRecipe, registry, now);
  EXPECT_NEAR(flaws().back().area(), areaOf(drawn), 0.5);
  EXPECT_NEAR(flaws().back().depth, found[0].depth, 0.05 * found[0].depth);
}

TEST_F(Decisions, MergeSplitReclassifyAndLock) {
  decide("merge", {found[1].outline, found[0].outline});
  ASSERT_EQ(flaws().size(), 5);
  EXPECT_EQ(flaws()[0].id, 1);
  EXPECT_GT(flaws()[0].area(), found[0].area() + found[1].area());
  EXPECT_EQ(flaws()[0].depth, std::min(found[0].depth, found[1].depth));

  startOver();
  const Point centre = found[0].centre();
  decide("split", {found[0].outline},
         {{"to", spelledRegions(cutAlong(found[0].outline, centre, {centre.x, centre.y + 1}))}});
  ASSERT_EQ(flaws().size(), 7);
  EXPECT_NEAR(flaws().front().area() + flaws().back().area(), found[0].area(), 0.5);
  EXPECT_NEAR(flaws().back().depth, found[0].depth, 0.15 * found[0].depth);

  startOver();
  decide("reclassify", {found[1].outline}, {{"kind", "inclusion"}});
  EXPECT_EQ(flaws()[1].kind, FlawKind::inclusion);
  EXPECT_TRUE(std::isnan(flaws()[1].resistance));
  decide("reclassify", {found[2].outline}, {{"kind", "surface-mark"}});
  EXPECT_EQ(rulingWith(1)->flaws.at(found[2].id), Decision::accept);
  EXPECT_GT(depthAt(centre), 0);
  decide("reclassify", {found[0].outline}, {{"kind", "structure"}});
  EXPECT_EQ(flaws().size(), 5);
  EXPECT_EQ(structureOf(now.workspace()).size(), 1);
  EXPECT_TRUE(std::isnan(depthAt(centre)));

  startOver();
  decide("lock", {found[0].outline});
  EXPECT_EQ(flaws()[0].area(), found[0].area());
  decide("dismiss", {found[0].outline});
  EXPECT_THAT(now.workspace().warnings, Contains(HasSubstr("since indication 1 is locked")));
  EXPECT_EQ(decisionsIn(now.workspace()).size(), 1);
  // An analysis that is too dull to find it.
  std::ranges::find(project.steps, "segment", &ProjectStep::use)->arguments["least_contrast"] = "10";
  now = analyse(project, Extent::wholeRecipe, registry, now);
  EXPECT_THAT(now.workspace().warnings, Contains(HasSubstr("because it is locked")));
  ASSERT_FALSE(flaws().empty());
  EXPECT_NEAR(flaws().back().area(), found[0].area(), 0.5);
  useRecipe(project, "inspect");
  EXPECT_EQ(std::ranges::count(project.steps, "review", &ProjectStep::use), 2);
}

TEST_F(Decisions, TheVerdictFollowsThemAndAnOverrideNeedsAReason) {
  const int id = found[0].id;
  decide("accept", {found[0].outline});
  EXPECT_FALSE(rulingWith({}));
  EXPECT_EQ(rulingWith(1)->flaws.at(id), Decision::reject);
  decide("accept", {found[0].outline}, {{"note", "concession 12"}, {"by", "Inspector 7"}, {"at", "2 May"}});
  EXPECT_EQ(rulingWith(1)->flaws.at(id), Decision::accept);
  EXPECT_EQ(rulingWith(1)->decision, Decision::reject);
  EXPECT_EQ(decisionsIn(now.workspace()).back().sentence(),
            "Inspector 7 accepted indication 1 (2 May): concession 12.");
  decide("reject", {found[0].outline});
  for (const auto& ruling : {rulingWith({}), rulingWith(1000)}) {
    EXPECT_EQ(ruling->headline(), "Reject: by a person's decision");
  }

  startOver();
  decide("accept", {scaledAboutCentre(found[0].outline, 0.85)}, {{"note", "small"}});
  EXPECT_THAT(now.workspace().warnings, Contains(HasSubstr("has grown")));
  const Settings forThisPart = {{"note", "concession 12"}, {"shot", "coating-disbonds.tif"}};
  decide("accept-part", {found[0].outline}, forThisPart);
  decide("accept-part", outlines(), {{"note", "concession 12"}, {"shot", "another.tif"}});
  EXPECT_EQ(rulingWith(1)->decision, Decision::reject);
  decide("accept-part", outlines(), forThisPart);
  EXPECT_EQ(rulingWith(1)->headline(), "Accept: by a person's decision");
  EXPECT_THAT(rulingWith(1)->reasons, Contains("By the limits alone, the verdict is reject."));
  decide("add", {{{55, 55}, {70, 55}, {70, 70}}});
  EXPECT_EQ(rulingWith(1)->decision, Decision::reject);
  EXPECT_FALSE(rulingWith({}));

  addReview(project, "reject-part", {});
  EXPECT_THAT(analyse(project, Extent::wholeRecipe, registry, now).failure, HasSubstr("needs a reason"));
}

TEST_F(Decisions, APreviewFitsNothingAndRunsNoOtherStep) {
  addReview(project, "redraw", {found[0].outline}, {{"to", spelledRegions({found[0].outline})}});
  const auto foreseen = preview(project, registry, first);
  ASSERT_TRUE(foreseen);
  EXPECT_TRUE(foreseen->outdated);
  EXPECT_TRUE(std::isnan(indicationsOf(foreseen->workspace())[0].depth));
  EXPECT_GT(indicationsOf(analyse(project, Extent::wholeRecipe, registry, *foreseen).workspace())[0].depth,
            0);
  project.setup["camera.pixel_size"] = "0.7 mm";
  EXPECT_FALSE(preview(project, registry, first));
}

}  // namespace
}  // namespace heatwake::viewer
