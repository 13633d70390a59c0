#include <gmock/gmock.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/structure.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/result/ruling.h"
#include "io/result/sample_workspace.h"

namespace heatwake::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

/// The sample flaw is 3.19 ± 0.08 mm across, and spans x = 3 to 7 mm and y = 2.5 to 4.5 mm.
class SpecifiedLimits : public ::testing::Test {
 protected:
  SpecifiedLimits() { put(workspace, "indications", Indications{sampleFlaw()}); }

  Ruling under(const std::map<std::string, std::string>& keys) const {
    Job job = sampleJob();
    job.setup.given.insert(keys.begin(), keys.end());
    return *rulingOf(workspace, job);
  }

  /// A second one, 1 mm to the right of it.
  void addNeighbour() {
    Indication other = sampleFlaw();
    other.id = 2;
    other.outline = shifted(other.outline, 10, 0);
    put(workspace, "indications", Indications{sampleFlaw(), other});
  }

  void addZone(ZoneKind kind, const std::string& name, double left, double right) {
    put(workspace, "structure",
        std::any(Structure{{kind, name, {{left, 0}, {right, 0}, {right, 19}, {left, 19}}}}));
  }

  Workspace workspace = sampleWorkspace();
};

TEST_F(SpecifiedLimits, OfARuleReplaceTheGeneralOnesOnlyWithinItsZone) {
  const std::map<std::string, std::string> lenient = {
      {"acceptance.max_diameter", "2 mm"}, {"limits.1.zone", "trim"}, {"limits.1.max_diameter", "5 mm"}};
  addZone(ZoneKind::stated, "trim", 0, 20);
  EXPECT_EQ(under(lenient).decision, Decision::accept);
  addZone(ZoneKind::stated, "trim", 0, 10);
  EXPECT_EQ(under(lenient).decision, Decision::reject);  // half of the flaw lies outside
}

TEST_F(SpecifiedLimits, NameTheirRule) {
  const Ruling ruling = under({{"limits.1.name", "Grade A"},
                               {"limits.1.area", R"([["0 mm", "0 mm"], ["5 mm", "9 mm"]])"},
                               {"limits.1.max_diameter", "2 mm"}});
  EXPECT_EQ(ruling.decision, Decision::reject);
  EXPECT_THAT(ruling.reasons, Contains(HasSubstr("2 mm for “Grade A”")));
}

TEST_F(SpecifiedLimits, OfAZoneThatIsNotThereCallForAReview) {
  EXPECT_EQ(under({{"limits.1.zone", "flange"}, {"limits.1.max_diameter", "2 mm"}}).decision,
            Decision::review);
}

TEST_F(SpecifiedLimits, ByKindSpareOtherKinds) {
  EXPECT_EQ(under({{"limits.1.kind", "disbond"}, {"limits.1.max_count", "0"}}).decision, Decision::reject);
  EXPECT_EQ(under({{"limits.1.kind", "inclusion"}, {"limits.1.max_count", "0"}}).decision, Decision::accept);
}

TEST_F(SpecifiedLimits, TakeCloseFlawsAsOne) {
  addNeighbour();
  for (const auto& [separation, decision] :
       {std::pair{"0.5 mm", Decision::accept}, {"1 mm", Decision::review}, {"2 mm", Decision::reject}}) {
    EXPECT_EQ(under({{"acceptance.max_length", "6 mm"}, {"acceptance.min_separation", separation}}).decision,
              decision)
        << separation;
  }
  EXPECT_EQ(under({{"acceptance.max_count", "1"}, {"acceptance.min_separation", "2 mm"}}).decision,
            Decision::accept);
}

TEST_F(SpecifiedLimits, HoldTheShareOfTheWorstWindow) {
  addNeighbour();
  // Both flaws fit into the window: 16 of 100 mm2.
  for (const auto& [share, decision] :
       {std::pair{"19 %", Decision::accept}, {"16 %", Decision::review}, {"13 %", Decision::reject}}) {
    EXPECT_EQ(under({{"acceptance.window", "10 mm"}, {"acceptance.max_window_share", share}}).decision,
              decision)
        << share;
  }
  EXPECT_THROW(under({{"acceptance.window", "10 mm"}}), InputError);
}

TEST_F(SpecifiedLimits, KeepFlawsFromFastenersAndEdges) {
  addZone(ZoneKind::fastener, "fastener", 15, 18);
  EXPECT_EQ(under({{"acceptance.min_fastener_distance", "2 mm"}}).decision, Decision::reject);
  addZone(ZoneKind::fastener, "fastener", 26, 28);
  EXPECT_EQ(under({{"acceptance.min_fastener_distance", "2 mm"}}).decision, Decision::accept);

  // The picture ends 2.75 mm above the flaw, and the part may end there too.
  EXPECT_EQ(under({{"acceptance.min_edge_distance", "2 mm"}}).decision, Decision::accept);
  EXPECT_EQ(under({{"acceptance.min_edge_distance", "4 mm"}}).decision, Decision::review);
  put(workspace, "background", rasterise({{{-1, -1}, {3.5, -1}, {3.5, 21}, {-1, 21}}}, 32, 20));
  EXPECT_EQ(under({{"acceptance.min_edge_distance", "4 mm"}}).decision, Decision::reject);
}

}  // namespace
}  // namespace heatwake::testing
