#include <numbers>

#include "heatwake/core/text/table.h"
#include "heatwake/io/formats/text.h"
#include "recordings.h"

namespace heatwake::testing {
namespace {

using ::testing::DoubleEq;
using ::testing::ElementsAre;
using ::testing::FloatEq;
using ::testing::IsEmpty;

class TextTables : public FormatTest {
 protected:
  SequencePtr opened(std::string_view content, const TextOptions& options = {}) const {
    put(content);
    EXPECT_TRUE(isText(file, content));
    return openText(file, {.input = {.text = options}});
  }
};

TEST_F(TextTables, HeadingsGiveNamesAndUnits) {
  for (const auto* content :
       {"Level (counts),T (°C)\n100,20.5\n200,31\n",
        "Lens 2\n\nLevel [counts];T / °C;\r\n100;20,5;\r\n200;31;\r\n",
        "Level （counts）,T\n-,°C\n100,20.5\n200,31\n", "# Level (counts)  T (°C)\n100 20.5\n200 31\n",
        "Level\tT\ncounts\t\xB0\x43\n100\t20.5\n200\t31\n",
        "\"Level, counts\",Note,T in °C\n100,ice,20.5\n200,bath,31\n"}) {
    SCOPED_TRACE(content);
    put(content);
    const Table table = readTable(file);
    ASSERT_EQ(table.columns.size(), 2);
    EXPECT_EQ(table.columns[0], (Heading{"Level", "counts"}));
    EXPECT_EQ(table.columns[1], (Heading{"T", "°C"}));
    EXPECT_THAT(table.columns[0].values, ElementsAre(100, 200));
    EXPECT_THAT(table.columns[1].values, ElementsAre(20.5, 31));
  }
}

TEST_F(TextTables, ASuffixIsAUnitOnlyWhereItIsClearlyOne) {
  EXPECT_EQ(parseHeading("time_ms"), (Heading{"time", "ms"}));
  EXPECT_EQ(parseHeading("Temp C"), (Heading{"Temp", "C"}));
  for (const auto* name : {"Spot C", "Sensor S", "T_min", "signal_2"}) {
    EXPECT_EQ(parseHeading(name), (Heading{name, ""}));
  }
}

TEST_F(TextTables, CurvesAreFramesOfOneRow) {
  const SequencePtr curves =
      opened("Frame;Front (°C);Time (ms);Back (K)\n1;20,5;250;290\n2;21,5;500;291\n3;22;1000;292\n");
  const SequenceInfo& info = curves->info();
  EXPECT_EQ(info.dimension, Dimension::temperature);
  EXPECT_THAT(info.points->signals, ElementsAre(Signal{"Front", Dimension::temperature, "K"},
                                                Signal{"Back", Dimension::temperature, "K"}));
  EXPECT_EQ(info.firstStamp, 0.25);
  EXPECT_THAT(info.times, ElementsAre(0, 0.25, 0.75));
  EXPECT_THAT(frameOf(*curves, 1), ElementsAre(FloatEq(294.65F), 291));
  EXPECT_THAT(info.warnings, IsEmpty());
}

TEST_F(TextTables, ARiseOrAVoltageIsNoTemperature) {
  const SequencePtr curves = opened("t (s),Rise (°C),Detector (mV)\n0,0.5,7\n1,0.25,3\n");
  EXPECT_EQ(curves->info().dimension, Dimension::counts);
  EXPECT_THAT(curves->info().points->signals,
              ElementsAre(Signal{"Rise", Dimension::temperatureDifference, "K"},
                          Signal{"Detector", Dimension::counts, "mV"}));
  EXPECT_THAT(frameOf(*curves, 0), ElementsAre(0.5, 7));
}

TEST_F(TextTables, AScanHasARowForEachSignal) {
  const SequencePtr scan = opened("PHASE (°),F (kHz),Amplitude (mK),x (µm)\n-90,1,500,0\n-45,2,250,400\n");
  const PointData& points = *scan->info().points;
  EXPECT_THAT(points.positions, ElementsAre(0, DoubleEq(0.0004)));
  EXPECT_THAT(points.frequencies, ElementsAre(1000, 2000));
  EXPECT_THAT(points.signals, ElementsAre(Signal{"PHASE", Dimension::angle, "rad"},
                                          Signal{"Amplitude", Dimension::temperatureDifference, "K"}));
  constexpr float pi = std::numbers::pi_v<float>;
  EXPECT_THAT(allOf(*scan), ElementsAre(FloatEq(-pi / 2), FloatEq(-pi / 4), 0.5, 0.25));
}

TEST_F(TextTables, WhatIsUnclearIsRefused) {
  const std::string bare = "0,9\n1,7\n2,6\n3,5.5\n4,5\n5,4.5\n6,4.2\n7,4\n";
  for (const auto& [content, words] : {std::pair<std::string, std::string>{bare, "input.columns"},
                                       {"x,amplitude\n0,1\n1,2\n", "\"x\" has no known unit"},
                                       {"f (Hz),phase\n1,0.5\n2,0.7\n", "\"phase\" has no known unit"},
                                       {"Time (days),T (K)\n0,300\n1,301\n", "\"Time\" has no known unit"},
                                       {"t (s),T (K)\n0,300\n1,301\n1,302\n", "line 4"},
                                       {"t (s),T (K)\n0,300\n1,3o1\n2,302\n3,303\n", "line 3"},
                                       {"t (s),a (K),b\n0,300,4.5-\n1,301,3.5-\n", "value 3"},
                                       {"t (s),a,b\nca. 0,5,3\n1,4,2\n2,3,1\n3,2,1\n", "line 2"},
                                       {"t (s);a\n500;1,5\n1.000;1,4\n", "input.decimal"},
                                       {"x (mm),y (mm),T (K)\n0,0,300\n1,0,301\n", "not the only column"}}) {
    put(content);
    EXPECT_THAT([&] { openText(file, {}); }, isRefusedWith(words)) << content;
  }
  EXPECT_EQ(opened(bare, {.columns = {"time (ms)", "signal"}})->info().times.at(1), 0.001);
}

TEST_F(TextTables, AnExportKeepsWhatTheColumnsAre) {
  for (const auto* content : {"t (s);=A1, \"front\" (°C);b (mV)\n0.25;20.5;1\n0.5;21;2\n",
                              "x (mm),f (Hz),amplitude (V),phase (deg)\n0.1,5,2,-45\n0.3,5,1,-60\n"}) {
    const SequencePtr source = opened(content);
    writeCsv(*source, folder / "out.csv", {});
    const SequencePtr copy = openText(folder / "out.csv", {});
    EXPECT_EQ(copy->info().points, source->info().points);
    EXPECT_EQ(copy->info().times, source->info().times);
    EXPECT_EQ(copy->info().firstStamp, source->info().firstStamp);
    EXPECT_EQ(allOf(*copy), allOf(*source));
    EXPECT_THAT(contentOf(folder / "out.csv"), ::testing::Not(::testing::ContainsRegex("[,\"]=")));
  }
}

TEST_F(TextTables, ACompositeIsNoPosition) {
  const SequencePtr curves = opened("time (s),composite (counts),deposit (counts)\n0,1,2\n1,3,4\n2,5,6\n");
  EXPECT_EQ(curves->info().width, 2);
}

TEST_F(TextTables, ANameStaysTextWhereSemicolonsPartTheCells) {
  const SequencePtr curves = opened("time (s)\ta;=1+1 (counts)\n0\t1\n1\t3\n2\t5\n");
  writeCsv(*curves, folder / "export.csv", {});
  EXPECT_THAT(contentOf(folder / "export.csv"), ::testing::HasSubstr("a;'=1+1"));
}

TEST_F(TextTables, AStackWithoutOneWholeRowIsRefused) {
  put("# format = heatwake-csv\n1 2 3;4 5 6\n5;a\n");
  EXPECT_THROW(openText(file, {}), InputError);
}

}  // namespace
}  // namespace heatwake::testing
