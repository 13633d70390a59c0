#include <algorithm>
#include <numeric>

#include <opencv2/imgcodecs.hpp>

#include "plugins/footage.h"

namespace heatwake::testing {
namespace {

class Picture : public Footage {
 protected:
  std::filesystem::path save(const std::string& name, const cv::Mat& pixels) const {
    EXPECT_TRUE(cv::imwrite(folder / name, pixels));
    return folder / name;
  }

  /// Every level, from left to right.
  static cv::Mat1b ramp() {
    cv::Mat1b row(1, 256);
    std::iota(row.begin(), row.end(), 0);
    return cv::repeat(row, 8, 1);
  }

  static std::string palette(const std::filesystem::path& file) { return "input.palette=" + file.string(); }
};

TEST_F(Picture, SixteenBitsAreKeptWhole) {
  cv::Mat counts;
  ramp().convertTo(counts, CV_16U, 256, 3);
  const SequencePtr picture = open(save("a.png", counts));
  EXPECT_EQ(picture->info().storedType, SampleType::uint16);
  EXPECT_EQ(meanError(*picture, 0, counts), 0);
}

TEST_F(Picture, ClippedLevelsHaveNoValueButStayStored) {
  const SequencePtr picture = open(save("a.png", ramp()));
  const Image values = valuesOf(*picture);
  EXPECT_TRUE(std::isnan(values(0, 0)) && std::isnan(values(255, 0)));
  EXPECT_EQ(values(1, 0), 1);
  EXPECT_EQ(values(254, 0), 254);
  EXPECT_EQ(picture->stored(0).bytes[255], std::byte{255});
}

TEST_F(Picture, ChromaNoiseIsNotFalseColour) {
  cv::Mat chroma(48, 64, CV_8U);
  cv::RNG(1).fill(chroma, cv::RNG::NORMAL, 128, 3);
  cv::Mat noisy;
  cv::merge(std::vector<cv::Mat>{slope(), chroma, 256 - chroma}, noisy);
  cv::cvtColor(noisy, noisy, cv::COLOR_YCrCb2BGR);
  EXPECT_LT(meanError(*open(save("a.png", noisy)), 0, slope()), 0.1);
}

TEST_F(Picture, JpegSaysThatItIsLossy) {
  const SequencePtr grey = open(save("a.jpg", slope()));
  EXPECT_THAT(grey->info().warnings, Contains(HasSubstr("with loss")));
  EXPECT_LT(meanError(*grey, 0, slope()), 0.5);
  const auto colour = save("b.jpg", coloured(slope(), cv::COLORMAP_JET));
  EXPECT_LT(meanError(*open(colour, {"input.palette=jet"}), 0, slope()), 1);
}

TEST_F(Picture, AJpegWithFlirSegmentsIsDeclined) {
  using namespace std::string_literals;
  const auto reader = std::ranges::find(registry.readers(), "JPEG", &Reader::name);
  const auto recognisedWith = [&](const std::string& label) {
    const std::string segments =
        "\xff\xe1\x20\x02"s + std::string(0x2000, ' ') + "\xff\xe1\0\x08"s + label + "\0\1"s;
    const std::string jpeg = contentOf(save("a.jpg", slope())).insert(2, segments);
    return reader->recognises(folder.write("b.jpg", jpeg), jpeg.substr(0, 4096));
  };
  EXPECT_TRUE(recognisedWith("Exif"));
  EXPECT_FALSE(recognisedWith("FLIR"));
}

TEST_F(Picture, GreyPixelsAreNotReadUntilWantedAndNeverMadeUp) {
  cv::Mat noise(48, 64, CV_8U);
  cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
  for (const char* name : {"a.png", "a.jpg"}) {
    const SequencePtr picture = open(folder.write("cut", contentOf(save(name, noise)).substr(0, 1000)));
    EXPECT_THAT(inputRefusal([&] { picture->stored(0); }), HasSubstr("damaged or incomplete")) << name;
  }
}

TEST_F(Picture, EachBuiltInPaletteIsOpenCvsAndNoOtherIsTakenForIt) {
  const std::map<std::string, cv::ColormapTypes> maps = {
      {"bone", cv::COLORMAP_BONE},       {"cividis", cv::COLORMAP_CIVIDIS},
      {"cool", cv::COLORMAP_COOL},       {"hot", cv::COLORMAP_HOT},
      {"inferno", cv::COLORMAP_INFERNO}, {"jet", cv::COLORMAP_JET},
      {"magma", cv::COLORMAP_MAGMA},     {"ocean", cv::COLORMAP_OCEAN},
      {"plasma", cv::COLORMAP_PLASMA},   {"turbo", cv::COLORMAP_TURBO},
      {"viridis", cv::COLORMAP_VIRIDIS}, {"opencv-rainbow", cv::COLORMAP_RAINBOW}};
  const cv::Mat levels = ramp().colRange(4, 252).clone();
  for (const auto& [name, map] : maps) {
    const auto file = save("a.png", coloured(levels, map));
    // A few neighbouring levels share a colour.
    EXPECT_LT(meanError(*open(file, {"input.palette=" + name}), 0, levels), 0.02) << name;
    EXPECT_THAT(refusal(file), HasSubstr('"' + name + "\", whose colours match"));
    for (const auto& other : maps) {
      EXPECT_EQ(refusal(file, {"input.palette=" + other.first}) == "accepted", other.first == name)
          << name << " as " << other.first;
    }
  }
}

TEST_F(Picture, ARangeGivesTemperatures) {
  const auto file = save("a.png", 255 - ramp());
  const SequencePtr picture =
      open(file, {"input.palette=inverted grey", R"(input.palette_range=["20 °C", "71 °C"])"});
  EXPECT_EQ(picture->info().dimension, Dimension::temperature);
  EXPECT_NEAR(valuesOf(*picture)(100, 0), 313.15, 1e-4);
  EXPECT_THAT(refusal(file, {R"(input.palette_range=["71 °C", "20 °C"])"}), HasSubstr("the lower first"));
}

TEST_F(Picture, APaletteMayBeATableOrAColourBar) {
  const auto file = save("a.png", coloured(slope(), cv::COLORMAP_SPRING));
  EXPECT_THAT(refusal(file), AllOf(HasSubstr("false colour"), Not(HasSubstr("match"))));
  const cv::Mat bar = coloured(ramp(), cv::COLORMAP_SPRING);
  cv::Mat upright;
  cv::rotate(bar, upright, cv::ROTATE_90_COUNTERCLOCKWISE);
  for (const auto& given : {save("bar.png", bar), save("upright.png", upright),
                            folder.write("a.csv", "Red;Green;Blue\r\n255;0;255\r\n255;255;0\r\n"),
                            folder.write("b.txt", "1.0 0 1\n1 0.5 0.5\n1 1 0"),
                            folder.write("c.txt", "# Two stops\n#ff00ff #FFFF00")}) {
    EXPECT_EQ(meanError(*open(file, {palette(given)}), 0, slope()), 0) << given;
  }
}

TEST_F(Picture, APaletteThatCannotBeUsedIsRefused) {
  const auto file = save("a.png", coloured(slope(), cv::COLORMAP_HSV));
  EXPECT_THAT(refusal(file, {"input.palette=iron"}), HasSubstr("makers' palettes differ"));
  EXPECT_THAT(refusal(file, {palette(folder.write("a.txt", "0 0 0\n9 9\n"))}), HasSubstr("line 2"));
  EXPECT_THAT(refusal(file, {palette(folder.write("b.txt", "#ff0000 #00ff00 #0000ff #ff0000"))}),
              HasSubstr("values far apart"));
  EXPECT_THAT(refusal(save("b.png", slope()), {"input.palette=jet"}), HasSubstr("\"grey\", whose"));
}

TEST_F(Picture, AnOverlayHasNoValue) {
  const cv::Mat colours = coloured(slope(), cv::COLORMAP_INFERNO);
  colours.rowRange(0, 4) = cv::Scalar(0, 255, 0);
  const SequencePtr picture = open(save("a.png", colours), {"input.palette=inferno"});
  EXPECT_TRUE(std::isnan(valuesOf(*picture)(10, 3)));
  EXPECT_EQ(valuesOf(*picture)(10, 4), 32);
  EXPECT_THAT(picture->info().warnings, Contains(HasSubstr("overlays")));
}

}  // namespace
}  // namespace heatwake::testing
