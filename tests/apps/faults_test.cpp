// Recordings that hold nothing to analyse, files that claim too much, and other people's files and plugins.

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <zlib.h>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/support/limits.h"
#include "program.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;

std::string repeated(std::string_view text, std::size_t times) {
  std::string whole;
  for (std::size_t time = 0; time < times; ++time) {
    whole += text;
  }
  return whole;
}

class Faults : public Program {
 protected:
  std::string npyOf(std::string_view shape, const std::vector<float>& values) const {
    return folder.write(
        "shot.npy",
        std::string("\x93NUMPY\1\0\x76\0", 10) +
            fmt::format("{:117}\n",
                        fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}), }}", shape)) +
            std::string(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float)));
  }

  /// Ten cold frames, then a flash.
  static std::vector<float> cooling(int frames, int pixels) {
    std::vector<float> values;
    for (int index = 0; index < frames * pixels; ++index) {
      const int frame = index / pixels;
      values.push_back(295 + (frame < 10 ? 0 : 20 / std::sqrt(frame - 9.5)) +
                       0.02 * std::sin(1e-3 * index * index));
    }
    return values;
  }

  void expectRefusal(const std::vector<std::string>& words, const std::string& cause) const {
    const Outcome outcome = run(words);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }

  void expectNoAnalysis(const std::string& recording, const std::string& cause) const {
    for (const char* recipe : {"inspect", "tsr", "ppt", "pct"}) {
      expectRefusal({"run", recipe, recording, "--set", "input.time_axis=first", "--out", "out"}, cause);
    }
    EXPECT_FALSE(exists(folder / "out"));
  }
};

TEST_F(Faults, FramesThatNeverChangeShowNoHeating) {
  for (const float value : {295.0F, noPixel, std::numeric_limits<float>::infinity()}) {
    expectNoAnalysis(npyOf("40, 12, 12", std::vector<float>(5760, value)),
                     "none of its pixels has a value that changes");
  }
}

TEST_F(Faults, ASingleFrameIsTooShort) { expectNoAnalysis(npyOf("1, 12, 12", cooling(1, 144)), "too short"); }

TEST_F(Faults, ASinglePixelHasACurveButNoFlaws) {
  const std::string pixel = npyOf("60, 1, 1", cooling(60, 1));
  expectRefusal({"inspect", pixel, "--set", "input.time_axis=first"}, "too few heated pixels");
  EXPECT_EQ(run({"run", "tsr", pixel, "--set", "input.time_axis=first", "--no-report"}).status, 0);
}

TEST_F(Faults, TimeThatRunsBackwardsIsNamed) {
  std::vector<float> values = cooling(60, 144);
  std::ranges::reverse(values);
  expectNoAnalysis(npyOf("60, 12, 12", values), "backwards");
  values.resize(std::size_t{50} * 144);
  expectNoAnalysis(npyOf("50, 12, 12", values), "backwards");
}

TEST_F(Faults, AHeaderThatClaimsTooMuchIsRefused) {
  expectRefusal({"info", npyOf("9000000, 8192, 8192", {1, 2}), "--set", "input.time_axis=first"},
                "not one of them is whole");
  expectRefusal({"info", npyOf("10000001, 2, 2", {1, 2}), "--set", "input.time_axis=first"},
                "beyond the limit");
  expectRefusal({"info", npyOf("8193, 8192", {1, 2})}, "beyond the limit");

  std::string header("IHDR\0\0\x20\0\0\0\x20\0\x10\0\0\0\0", 17);
  const uLong sum = crc32(0, reinterpret_cast<const Bytef*>(header.data()), header.size());
  for (const int shift : {24, 16, 8, 0}) {
    header += static_cast<char>(sum >> shift);
  }
  const std::string png =
      std::string("\x89PNG\r\n\x1a\n\0\0\0\x0d", 12) + header + std::string("\0\0\0\x01IDATx", 9);
  expectRefusal({"info", folder.write("large.png", png)}, "cannot hold a frame of 8192 x 8192");
}

TEST_F(Faults, TextBeyondTheLimitsIsRefused) {
  expectRefusal({"info", folder.write("long.csv", "1,2\n3,4\n" + repeated("1234567,", maxLineBytes / 8 + 1))},
                "lines of 16 MB each");
  std::string keys;
  for (std::size_t key = 0; key <= maxKeys; ++key) {
    keys += fmt::format("k{} = 1\n", key);
  }
  for (const auto& [text, cause] : {std::pair{repeated("a.", 500'000) + "b = 1", "dots"},
                                    {repeated("1.1 . ", 500'000) + "b = 1", "dots"},
                                    {repeated("a.", 70) + "b = 1", "nest 64 deep"},
                                    {"a = " + repeated("[", 70) + repeated("]", 70), "nest 64 deep"},
                                    {"a = [" + repeated("1,", 500'000) + "]", "values"},
                                    {keys, "10000 keys"}}) {
    expectRefusal({"info", shot, "--setup", folder.write("setup.toml", text)}, cause);
  }
  folder.write("deep/result.json",
               R"({"format": "heatwake-result", "a": "\"]", "b": )" + repeated("[", 100'000));
  expectRefusal({"report", "deep"}, "nest more than 64 deep");
}

TEST_F(Faults, ALongFieldOfAnNrrdHeaderIsRefused) {
  const std::string rest = std::string(2000, 'x') + ":=1\n\n";
  for (const std::string& start :
       std::vector<std::string>{"NRRD0004\nendian: ", "NRRD0004\n# note\rtype: ", "NRRD0004\n:=",
                                std::string("NRRD0004\nendian: x\0", 19)}) {
    expectRefusal({"info", folder.write("long.nrrd", start + rest)}, "longer than 480 bytes");
  }
}

TEST_F(Faults, ANumberTooLargeForItsPlaceIsNotCutDown) {
  folder.write("later/result.json", R"({"format": "heatwake-result", "version": 4294967297})");
  expectRefusal({"report", "later"}, "a later heatwake");
  folder.write(
      "shot.npy.json",
      R"({"format": "heatwake-npy", "version": 1, "shape": [1e76, 2, 2], "first_frame_crc32": 0, "unit": "K"})");
  expectRefusal({"info", npyOf("2, 2, 2", std::vector<float>(8))}, "shot.npy.json");
}

TEST_F(Faults, SomeoneElsesResultWritesNothingOutsideItsFolder) {
  ASSERT_EQ(run({"run", "tsr", shot, "--setup", setup, "--out", "theirs/result"}).status, 0);
  nlohmann::json result = resultIn("theirs/result");
  const std::string victim = folder.write("mine.png", "mine");
  for (const std::string& name : {std::string("../../../mine"), (folder / "mine").string()}) {
    result["maps"][name] = result["maps"]["tsr_coefficient_0"];
    result["map_details"][name] = result["map_details"]["tsr_coefficient_0"];
  }
  result["files_crc32"]["../../mine.png"] =
      fmt::format("{:08x}", crc32(0, reinterpret_cast<const Bytef*>("mine"), 4));
  folder.write("theirs/result/result.json", result.dump());
  remove_all(folder / "theirs/result/figures");
  create_directory_symlink(folder.path(), folder / "theirs/result/figures");
  remove(folder / "theirs/result/report.html");
  create_symlink(victim, folder / "theirs/result/report.html");

  EXPECT_EQ(run({"report", "theirs/result"}).status, 0);
  EXPECT_EQ(contentOf(victim), "mine");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST_F(Faults, NoRecipeOrResultLoadsCodeThatItNames) {
  pluginPath.clear();
  const std::string module = HEATWAKE_TEST_MODULES "/sample/sample.so";
  std::filesystem::copy(module, folder.path());
  expectRefusal({"run", recipeFor("note"), shot}, "there is no step");
  for (const std::string& name : {module, std::string("./sample.so")}) {
    expectRefusal({"run", folder.write("theirs.toml", "[[steps]]\nuse = '" + name + "'"), shot},
                  "there is no step");
  }
  ASSERT_EQ(run({"run", "tsr", shot, "--no-report", "--out", "theirs"}).status, 0);
  nlohmann::json result = resultIn("theirs");
  result["provenance"]["steps"][0].update({{"step", "note"}, {"plugin", module}});
  folder.write("theirs/result.json", result.dump());
  expectRefusal({"repeat", "theirs", shot}, "there is no step");
}

TEST_F(Faults, APluginThatCrashesAsItLoadsIsNamedAndLeftOut) {
  pluginPath = HEATWAKE_TEST_MODULES "/crashing:" + pluginPath;
  const Outcome outcome = run({"steps", "note"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("crashing.so is left out (it ends the program when it is loaded)"));
}

TEST_F(Faults, AStepThatCrashesIsNamed) {
  const Outcome outcome = run({"run", recipeFor("crash"), shot});
  EXPECT_EQ(outcome.status, -1);
  EXPECT_THAT(outcome.err, HasSubstr("The step crash of the plugin sample crashed."));
}

TEST_F(Faults, AReaderThatThrowsIsNamedAndTheNextOneGetsItsTurn) {
  const std::string file = folder.write("frames.bin", "touchy" + std::string(58, '\1'));
  expectRefusal({"info", file}, "The reader touchy of the plugin sample failed: it gave no reason.");
  const Outcome raw = run({"info", file, "--set", "input.width=4", "--set", "input.height=4", "--set",
                           "input.sample_type=uint8"});
  EXPECT_EQ(raw.status, 0);
  EXPECT_THAT(raw.err, HasSubstr("The reader touchy of the plugin sample failed"));
}

}  // namespace
}  // namespace heatwake::testing
