#include <algorithm>
#include <cstdlib>

#include "heatwake/core/support/locations.h"
#include "heatwake/core/support/parallel.h"
#include "plugins/footage.h"

namespace heatwake::testing {
namespace {

class Video : public Footage {
 protected:
  /// What `heatwake ARGUMENTS` writes to stderr.
  std::string messagesOf(const std::string& arguments, const std::string& environment = "") const {
    const std::string command = fmt::format("cd '{}' && {} '{}' {} >out 2>err", folder.path().string(),
                                            environment, HEATWAKE_PROGRAM, arguments);
    EXPECT_EQ(std::system(command.c_str()), 0) << command;
    return contentOf(folder / "err");
  }

  std::filesystem::path cut(const std::filesystem::path& file) const {
    const std::string content = contentOf(file);
    return folder.write("cut", content.substr(0, content.size() * 7 / 10));
  }
};

TEST_F(Video, LosslessFramesAreExactInAnyOrderFromAnyThread) {
  for (const auto& [name, codec] :
       {std::pair{"a.avi", "FFV1"}, {"b.avi", "Y800"}, {"c.mkv", "FFV1"}, {"d.mov", "png "}}) {
    const SequencePtr video = open(film(name, codec, slopes(40)));
    ASSERT_EQ(video->info().frames, 40) << name;
    EXPECT_EQ(video->info().dimension, Dimension::counts);
    EXPECT_THAT(video->info().warnings, IsEmpty()) << name;
    parallelFor(120,
                [&](int turn) { EXPECT_EQ(meanError(*video, turn * 17 % 40, slope(turn * 17 % 40)), 0); });
  }
}

TEST_F(Video, LossyFramesKeepTheirOrderAndTimesAndSaySo) {
  std::vector<cv::Mat> frames = slopes(40);
  for (cv::Mat& frame : frames) {
    cv::cvtColor(frame, frame, cv::COLOR_GRAY2BGR);
  }
  for (const auto& [name, codec] : {std::pair{"a.mp4", "avc1"}, {"b.avi", "H264"}, {"c.avi", "MJPG"}}) {
    const SequencePtr video = open(film(name, codec, frames));
    ASSERT_EQ(video->info().times.size(), 40) << name;
    EXPECT_THAT(video->info().warnings, ::testing::ElementsAre(HasSubstr("with loss"))) << name;
    for (int frame = 0; frame < 40; ++frame) {
      EXPECT_NEAR(video->info().times[frame], frame / 25.0, 1e-9);
      EXPECT_LT(meanError(*video, frame, slope(frame)), 2.5) << name << frame;
    }
  }
}

TEST_F(Video, StampsRoundedToMillisecondsBecomeEven) {
  const SequencePtr video = open(film("fast.mkv", "FFV1", slopes(40), 300));
  for (int frame = 0; frame < 40; ++frame) {
    EXPECT_NEAR(video->info().times.at(frame), frame / 300.0, 2e-5);
  }
}

TEST_F(Video, ACutFileKeepsItsWholeFrames) {
  std::vector<cv::Mat> frames = slopes(40);
  for (cv::Mat& frame : frames) {
    cv::RNG(frame.data[0]).fill(frame, cv::RNG::UNIFORM, 1, 255);
  }
  for (const auto& [name, codec] : {std::pair{"a.avi", "FFV1"}, {"b.avi", "Y800"}, {"c.mkv", "FFV1"}}) {
    const SequencePtr video = open(cut(film(name, codec, frames)));
    const SequenceInfo& info = video->info();
    EXPECT_NEAR(info.frames, 27, 1) << name;
    EXPECT_EQ(info.times.size(), info.frames);
    EXPECT_THAT(info.warnings, Contains(HasSubstr("cut short"))) << name;
    EXPECT_EQ(meanError(*video, info.frames - 1, frames[info.frames - 1]), 0) << name;
    EXPECT_THAT(messagesOf("info cut"), Not(HasSubstr(" @ 0x")));
  }
  EXPECT_THAT(refusal(cut(film("d.mov", "png ", frames))), HasSubstr("damaged or incomplete"));
}

TEST_F(Video, ClippingIsMaskedAndReportedUnlessItIsABorder) {
  std::vector<cv::Mat> frames = slopes(10);
  for (const cv::Mat& frame : frames) {
    frame.rowRange(0, 8) = 0;
  }
  EXPECT_THAT(open(film("a.avi", "FFV1", frames))->info().warnings, IsEmpty());
  for (const cv::Mat& frame : std::span(frames).first(4)) {
    frame.row(20) = 255;
  }
  const SequencePtr video = open(film("b.avi", "FFV1", frames));
  EXPECT_THAT(video->info().warnings, Contains(HasSubstr("In 4 of the 10 frames")));
  EXPECT_TRUE(std::isnan(valuesOf(*video, 3)(5, 20)));
  EXPECT_FALSE(std::isnan(valuesOf(*video, 4)(5, 20)));
}

TEST_F(Video, AFrameOfAnotherSizeIsRefused) {
  using namespace std::string_literals;
  std::string avi = contentOf(film("a.avi", "MJPG", std::vector(5, coloured(slope(), cv::COLORMAP_BONE))));
  // The last JPEG header, up to its height of 48.
  avi.at(avi.rfind("\xff\xc0\0\x11\x08\0\x30"s) + 6) = 40;
  EXPECT_THAT(refusal(folder.write("b.avi", avi)), HasSubstr("frame 4 differs in size"));
}

TEST_F(Video, ANameIsNeverAPatternOrAnAddress) {
  const std::filesystem::path file = film("a.avi", "FFV1", slopes(5));
  for (const std::string name : {"frame%03d.png", "concat:a.avi|a.avi", "list.m3u8", "é 1"}) {
    copy_file(file, folder / name);
    EXPECT_EQ(messagesOf(fmt::format("info --json '{}'", name)), "");
    EXPECT_THAT(contentOf(folder / "out"), ::testing::ContainsRegex("\"frames\": ?5,")) << name;
  }
  EXPECT_THAT(refusal(folder.write("list.avi", "ffconcat version 1.0\nfile a.avi\n")), Not("accepted"));
}

TEST_F(Video, AnAviWithOptrisNotesIsDeclined) {
  using namespace std::string_literals;
  const auto reader = std::ranges::find(registry.readers(), "Video", &Reader::name);
  const auto recognisedWith = [&](const std::string& note) {
    const std::string avi = "RIFF\0\0\0\0AVI JUNK\0\x20\0\0"s + std::string(0x2000, ' ') +
                            "LIST\x10\0\0\0INFO"s + note + "\4\0\0\0text"s;
    return reader->recognises(folder.write("a.avi", avi), avi.substr(0, 4096));
  };
  EXPECT_TRUE(recognisedWith("ISFT"));
  EXPECT_FALSE(recognisedWith("META"));
}

TEST_F(Video, FalseColourIsConvertedOrRefusedEvenIfItBeginsBlack) {
  std::vector<cv::Mat> frames = slopes(40);
  std::fill_n(frames.begin(), 30, cv::Mat1b(48, 64, std::uint8_t{0}));
  for (cv::Mat& frame : frames) {
    frame = coloured(frame, cv::COLORMAP_INFERNO);
  }
  for (const auto& [codec, error] : {std::pair{"FFV1", 0.0}, {"MJPG", 2.5}}) {
    const std::filesystem::path file = film("a.avi", codec, frames);
    EXPECT_THAT(refusal(file), AllOf(HasSubstr("false colour"), HasSubstr("\"inferno\"")));
    EXPECT_THAT(refusal(file, {"input.palette=magma"}), HasSubstr("\"inferno\", whose colours match"));
    EXPECT_LE(meanError(*open(file, {"input.palette=Inferno"}), 35, slope(35)), error) << codec;
  }
}

TEST_F(Video, GreyLevelsDoNotBecomeTemperaturesThroughTheCountOfAnotherFile) {
  const SequencePtr video = open(film("a.avi", "FFV1", slopes(3)), {"camera.count=0.01 K"});
  EXPECT_EQ(video->info().dimension, Dimension::counts);
  EXPECT_THAT(video->info().warnings, Contains(HasSubstr("camera.count is not applied")));
}

TEST_F(Video, TheCodecsAreLoadedForVideoAlone) {
  const auto loadsCodecs = [&](const std::string& arguments) {
    const std::string loaded = messagesOf(arguments, "LD_DEBUG=files");
    return std::ranges::any_of(std::array{"libopencv_videoio", "libopencv_imgcodecs", "libavcodec"},
                               [&](const char* name) { return loaded.find(name) != std::string::npos; });
  };
  film("a.avi", "FFV1", slopes(3));
  EXPECT_TRUE(loadsCodecs("info a.avi"));
  EXPECT_FALSE(loadsCodecs("--version"));
  EXPECT_FALSE(loadsCodecs(fmt::format("info '{}'", (shareFolder() / "demo/coating-disbonds.tif").string())));
}

}  // namespace
}  // namespace heatwake::testing
