// Cameras' text exports, and the keys under [input], as the program opens them.

#include <fmt/format.h>

#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/registry.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/io/formats/tiff/writer.h"
#include "recordings.h"

namespace heatwake::testing {
namespace {

class Exported : public FormatTest {
 protected:
  using Times = std::vector<double>;

  static std::string rowsOf(int frame, const std::string& firstLabel = "", const std::string& label = "") {
    std::string text;
    for (int row = 0; row < cubeHeight; ++row) {
      text += row == 0 ? firstLabel : label;
      for (int column = 0; column < cubeWidth; ++column) {
        text += fmt::format("{}{}", cubeValue(frame, row, column), column + 1 < cubeWidth ? ',' : '\n');
      }
    }
    return text;
  }

  std::filesystem::path framesWith(const std::function<std::string(int)>& header) const {
    for (int frame = 0; frame < cubeFrames; ++frame) {
      folder.write(fmt::format("shot/f_{}.csv", frame), header(frame) + rowsOf(frame));
    }
    return folder / "shot";
  }

  SequencePtr open(const std::filesystem::path& input, const std::vector<std::string>& settings = {}) const {
    std::vector<Entry> entries(settings.size());
    std::ranges::transform(settings, entries.begin(), [](const auto& text) { return parseAssignment(text); });
    return openSequence(input, readSetup(std::nullopt, entries), registry);
  }

  static auto areAbout(const Times& times) {
    return ::testing::Pointwise(::testing::DoubleNear(1e-6), times);
  }

  void saveTiff() const {
    TiffWriter writer(file, {2, 1, 1}, SampleType::float32, std::nullopt, "a picture");
    writer.writePage(std::as_bytes(std::span<const float>(std::array{20.0F, 21.5F})));
    writer.finish();
  }

  Registry registry = loadPlugins();
  const std::array<int, cubeFrames> slots = {0, 1, 2, 3, 6};
};

TEST_F(Exported, IrbisCountsMillisecondsOrElseHasItsClock) {
  const auto irbis = [&](const std::function<std::string(int)>& time) {
    return open(framesWith([&](int frame) {
                  return "[Settings]\nTempUnit=K\n\n[Parameter]\nRecDate=01.02.2020\n" + time(frame) +
                         "\n\n[Data]\n";
                }),
                {"input.labels=none"})
        ->info();
  };
  for (const char sign : {'=', ':'}) {
    const SequenceInfo info = irbis([&](int frame) {
      return fmt::format("RecTime=10:00:00\nms{}{},0", sign, 1980 + 20 * slots.at(frame));
    });
    EXPECT_THAT(info.times, areAbout({0, 0.02, 0.04, 0.06, 0.12}));
    EXPECT_THAT(info.warnings, warnsOf("2 dropped frames"));
  }
  EXPECT_THAT(irbis([](int frame) { return fmt::format("RecTime=10:0{}:00\nms=0", frame); }).times,
              areAbout({0, 60, 120, 180, 240}));
}

TEST_F(Exported, TheCamerasFrameNumbersShowWhatWasDropped) {
  const auto shot =
      framesWith([&](int frame) { return fmt::format("FrameNumber = {}\n\n", 7 + slots.at(frame)); });
  EXPECT_THAT(open(shot, {"camera.frame_rate=10 Hz"})->info().times, areAbout({0, 0.1, 0.2, 0.3, 0.6}));
}

TEST_F(Exported, PresetsAreNoOneSeries) {
  const auto header = [](int frame) { return fmt::format("Preset = {}\n\n", frame % 2); };
  EXPECT_THAT([&] { open(framesWith(header)); }, isRefusedWith("presets 0 and 1"));
  put(header(0) + rowsOf(0) + header(1) + rowsOf(1));
  EXPECT_THAT([&] { open(file, {"input.blank_lines=frames"}); }, isRefusedWith("presets 0 and 1"));
}

TEST_F(Exported, FlirToolsNamesEachFrameInItsTopRow) {
  std::string text =
      "\xEF\xBB\xBF"
      "File:,C:\\a.seq\n\nParameters:,Emissivity:,0.95\n,Distance:,1 m\n\n";
  for (int frame = 0; frame < cubeFrames; ++frame) {
    text += rowsOf(frame, fmt::format("Frame {},", frame + 1), ",") + (frame % 2 == 0 ? "\n" : "");
  }
  put(text);
  expectCube(open(file));
  text.insert(text.find('\n', text.find("Frame 1")), "\n");
  put(text.replace(text.find("Frame 1"), 7, "\"Bild\""));
  expectCube(open(file));
  cutOff(100);
  EXPECT_TRUE(isCutShort(open(file)->info()));
}

TEST_F(Exported, AnEdgeThatStepsEvenlyInOneFileIsPixelsAsInTheOthers) {
  for (int frame = 0; frame < 3; ++frame) {
    std::string text;
    for (int row = 0; row < 9; ++row) {
      text += fmt::format("{},{},{},{}\n", frame == 1 ? 50 + 2 * row : 50 + row * row % 7, 60 + row * row % 5,
                          55 + row * row % 11, 70 + row * row % 3);
    }
    folder.write(fmt::format("shot/f_{}.csv", frame), text);
  }
  EXPECT_THAT([&] { open(folder / "shot/f_1.csv"); }, isRefusedWith("may hold labels or pixels"));
  EXPECT_EQ(open(folder / "shot")->info().frames, 3);
  EXPECT_EQ(frameOf(*open(folder / "shot"), 1)[4], 52);
}

TEST_F(Exported, CurvesWithFrameNumbersAndDoubledTabsNeedOnlyTheFrameRate) {
  std::string text;
  for (int frame = 1; frame <= 40; ++frame) {
    text += fmt::format("{}\t\t{:.2f}\t\t{:.2f}\t\t\r\n", frame, 20 + 4.0 / frame, 21 + 8.0 / frame);
  }
  put(text);
  EXPECT_THAT([&] { open(file); }, isRefusedWith("give --frame-rate"));
  const SequencePtr curves = open(file, {"camera.frame_rate=50 Hz"});
  ASSERT_TRUE(curves->info().points);
  EXPECT_NEAR(curves->info().times.back(), 0.78, 1e-9);
  EXPECT_THAT(frameOf(*curves, 1), ::testing::ElementsAre(22, 25));
}

TEST_F(Exported, ABadFirstCellIsBlamedAndNotTheHeadings) {
  for (const char* cell : {"0.0x", "oops"}) {
    put(fmt::format("time (s),T (K)\n{},300\n0.1,301\n0.2,302\n0.3,303\n", cell));
    EXPECT_THAT([&] { open(file); }, isRefusedWith(fmt::format("line 2: value 1 is \"{}\"", cell)));
  }
}

TEST_F(Exported, TheUnitOfTheValuesMayBeGivenForAnyFormat) {
  saveTiff();
  const SequencePtr sequence = open(file, {"input.unit=°C"});
  EXPECT_EQ(sequence->info().dimension, Dimension::temperature);
  EXPECT_THAT(frameOf(*sequence, 0), ::testing::Pointwise(::testing::FloatEq(), {293.15F, 294.65F}));
  EXPECT_THAT(sequence->info().warnings, ::testing::IsEmpty());
}

TEST_F(Exported, EveryKeyThatAFormatHasNoUseForIsNamed) {
  saveTiff();
  for (const std::string setting :
       {"dataset=a", "time_axis=last", "width=2", "height=1", "sample_type=uint8", "byte_order=big",
        "file_header_bytes=1", "frame_header_bytes=1", "palette=jet", "encoding=cp850", "decimal=comma",
        "labels=rows", "blank_lines=frames"}) {
    EXPECT_THAT(open(file, {"input." + setting})->info().warnings,
                warnsOf("input." + setting.substr(0, setting.find('=')) + " is not applied"));
  }
}

}  // namespace
}  // namespace heatwake::testing
