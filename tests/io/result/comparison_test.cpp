
#include <algorithm>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "heatwake/io/report/comparison_report.h"
#include "io/result/sample_workspace.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

struct SquareFlaw {
  Point centre;
  double side = 10;
  double depth = 1e-3;
};

/// 200 x 200 pixels, seen through `view`, with the flaws numbered from 1.
StoredResult resultWith(const std::vector<SquareFlaw>& squares, const ViewChange& view = {}) {
  const double zoom = std::abs(view.factor);
  Indications flaws;
  for (const auto& [centre, side, depth] : squares) {
    Polygon outline;
    for (const Point corner : Polygon{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}) {
      outline.push_back({centre.x + corner.x * side / 2, centre.y + corner.y * side / 2});
    }
    flaws.push_back({.id = static_cast<int>(flaws.size()) + 1,
                     .outline = view(outline),
                     .diameterSigma = 0.2 * zoom,
                     .depth = depth,
                     .depthSigma = 2e-5});
  }
  StoredResult result{.job = sampleJob(), .input = Record().set("width", 200.0).set("height", 200.0)};
  result.job.setup.camera.pixelSize = 0.5e-3 / zoom;
  put(result.workspace, "indications", std::move(flaws));
  put(result.workspace, "coverage", Coverage{.judgedFraction = 1});
  return result;
}

const StoredResult earlierResult =
    resultWith({{{40, 40}}, {{120, 50}, 14}, {{70, 130}}, {{150, 120}}, {{90, 80}}});
const ViewChange movedCamera{std::polar(0.8, 0.3), {40, -5}};
const StoredResult laterResult = resultWith(
    {{{120, 50}, 14.3}, {{40, 40}, 13}, {{70, 130}, 10, 0.8e-3}, {{30, 90}, 8}, {{90, 80}}}, movedCamera);

TEST(Comparison, AlignsTheViewsAndFindsWhatChangedBeyondTheUncertainty) {
  const Comparison comparison = compareResults(earlierResult, laterResult);
  EXPECT_LT(std::abs(comparison.view.factor - movedCamera.factor), 1e-3);
  EXPECT_LT(std::abs(comparison.view.offset - movedCamera.offset), 0.1);
  EXPECT_EQ(comparison.headline(), "1 new, 2 grown, 1 not found again");
  const auto changeOf = [&](int id) {
    return *std::ranges::find(comparison.changes, id, &FlawChange::later);
  };
  EXPECT_EQ(changeOf(1).fate, FlawFate::unchanged);
  EXPECT_THAT(changeOf(1).earlier, ::testing::ElementsAre(2));
  EXPECT_NEAR(changeOf(2).diameterNow / changeOf(2).diameterBefore, 1.3, 1e-6);
  EXPECT_TRUE(changeOf(3).shallower);
  EXPECT_EQ(changeOf(4).fate, FlawFate::appeared);
}

TEST(Comparison, KeepsEveryFieldOfVersionOne) {
  using nlohmann::json;
  const json sample =
      json::parse(contentOf(HEATWAKE_TESTS_FOLDER "/io/result/comparison_version_1.json")).flatten();
  const json written =
      json::parse(comparisonJson(earlierResult, laterResult, compareResults(earlierResult, laterResult)));
  for (const auto& field : sample.items()) {
    const json& now = written.at(json::json_pointer(field.key()));
    EXPECT_TRUE(now.is_number() ? std::abs(now.get<double>() - field.value().get<double>()) < 1e-3
                                : (field.value().is_null() && now.empty()) || now == field.value())
        << field.key();
  }
}

TEST(Comparison, TakesLandmarksWhereOneFlawCannotAlignTheViews) {
  const StoredResult before = resultWith({{{40, 40}}});
  const StoredResult after = resultWith({{{40, 40}}}, movedCamera);
  EXPECT_THAT(compareResults(before, after).warnings, ::testing::Contains(::testing::HasSubstr("landmarks")));
  const Polygon landmarks = {{10, 20}, movedCamera(Point{10, 20}), {150, 90}, movedCamera(Point{150, 90})};
  EXPECT_EQ(compareResults(before, after, landmarks).headline(), "No change beyond the uncertainty");
}

TEST(Comparison, DoesNotCallAFlawNewThatWasOutOfView) {
  StoredResult before = resultWith({});
  put(before.workspace, "inspected", Mask(200, 200, 0));
  EXPECT_EQ(compareResults(before, resultWith({{{40, 40}}})).headline(), "1 seen only once");
}

TEST(Comparison, DoesNotCallAFlawUnchangedWhoseSizeHasNoSigma) {
  StoredResult drawn = resultWith({{{40, 40}, 20}});
  Indications flaws = *drawn.workspace.find<Indications>("indications");
  flaws.front().diameterSigma = noValue;
  put(drawn.workspace, "indications", std::move(flaws));
  EXPECT_EQ(compareResults(resultWith({{{40, 40}}}), drawn).headline(), "1 undetermined");
}

TEST(Comparison, NoticesAWrongScale) {
  EXPECT_THAT(compareResults(earlierResult, laterResult).warnings, ::testing::IsEmpty());
  StoredResult misread = earlierResult;
  *misread.job.setup.camera.pixelSize *= 1.04;
  EXPECT_THAT(compareResults(earlierResult, misread).warnings,
              ::testing::Contains(::testing::HasSubstr("differ by +4.0 %")));
}

TEST(Comparison, SeesTwoFlawsJoin) {
  const Comparison comparison =
      compareResults(resultWith({{{40, 40}}, {{52, 40}}}), resultWith({{{46, 40}, 24}}));
  ASSERT_EQ(comparison.changes.size(), 1);
  EXPECT_EQ(comparison.changes[0].fate, FlawFate::grew);
  EXPECT_THAT(comparison.changes[0].earlier, ::testing::ElementsAre(1, 2));
}

TEST(Comparison, RefusesResultsThatCannotBeCompared) {
  StoredResult unscaled = earlierResult;
  unscaled.job.setup.camera.pixelSize.reset();
  EXPECT_THROW(compareResults(unscaled, laterResult), InputError);
  EXPECT_THROW(compareResults({}, laterResult), InputError);
}

}  // namespace
}  // namespace heatwake::testing
