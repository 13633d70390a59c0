// Real files of many cameras, against what other programs read from them.

#include <algorithm>
#include <cmath>
#include <ctime>
#include <numeric>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/registry.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

using Json = nlohmann::json;

std::vector<float> valuesOf(const Sequence& sequence, int frame) {
  std::vector<float> pixels(sequence.info().pixelsPerFrame());
  sequence.read(frame, pixels);
  return pixels;
}

/// A frame's statistics and single pixels under one key; pixel = listed + offset.
void expectListed(const std::vector<float>& pixels, int width, const Json& check, const std::string& key,
                  double offset, double tolerance) {
  SCOPED_TRACE(key);
  const auto expected = [&](const Json& value) { return value.get<double>() + offset; };
  EXPECT_NEAR(std::ranges::min(pixels), expected(check[key]["min"]), tolerance);
  EXPECT_NEAR(std::ranges::max(pixels), expected(check[key]["max"]), tolerance);
  EXPECT_NEAR(std::accumulate(pixels.begin(), pixels.end(), 0.0) / std::ssize(pixels),
              expected(check[key]["mean"]), std::max(tolerance, 1e-4));
  for (const Json& pixel : check["pixels"]) {
    EXPECT_NEAR(pixels.at(pixel["y"].get<int>() * width + pixel["x"].get<int>()), expected(pixel[key]),
                tolerance);
  }
}

void expectFrame(const Sequence& sequence, const Json& check) {
  SCOPED_TRACE(check["frame"].dump());
  const SequenceInfo& info = sequence.info();
  const std::vector<float> values = valuesOf(sequence, check["frame"]);
  EXPECT_EQ(info.dimension == Dimension::temperature, check.contains("temp_c"));
  EXPECT_TRUE(check.contains("raw") || check.contains("temp_c") || check.contains("value"));
  if (check.contains("raw")) {
    std::vector<float> counts(values.size());
    convertSamples(sequence.stored(check["frame"]), counts);
    expectListed(counts, info.width, check, "raw", 0, 0);
  }
  if (check.contains("temp_c")) {
    expectListed(values, info.width, check, "temp_c", 273.15, 1e-3);
  }
  if (check.contains("value")) {
    expectListed(values, info.width, check, "value", 0, 1e-4);
  }
}

double secondsSince1970(const std::string& isoTime) {
  std::tm time{};
  const char* seconds = strptime(isoTime.c_str(), "%Y-%m-%dT%H:%M:", &time);
  return static_cast<double>(timegm(&time)) + std::stod(seconds);
}

void expectTimes(const SequenceInfo& info, const Json& sample) {
  std::vector<double> times;
  std::optional<double> first;
  double tolerance = 2e-6;
  if (sample.contains("timestamps_utc")) {
    first = secondsSince1970(sample["timestamps_utc"][0]);
    for (const Json& stamp : sample["timestamps_utc"]) {
      times.push_back(secondsSince1970(stamp) - *first);
    }
    tolerance = 1e-3;  // their rounding, which we undo
  } else if (sample.contains("timestamp_no_zone")) {
    first = secondsSince1970(sample["timestamp_no_zone"]);
  } else if (sample.contains("times_from_first_s")) {
    first = sample["first_frame_seconds_of_day"].get<double>();
    times = sample["times_from_first_s"].get<std::vector<double>>();
  } else if (sample.contains("frame_rate_hz")) {
    for (int frame = 0; frame < info.frames; ++frame) {
      times.push_back(frame / sample["frame_rate_hz"].get<double>());
    }
  }
  if (first) {
    EXPECT_NEAR(info.firstStamp.value_or(0), *first, 1e-6);
  }
  if (info.frames > 1) {
    EXPECT_THAT(info.times, ::testing::Pointwise(::testing::DoubleNear(tolerance), times));
  }
}

TEST(CameraSamples, EveryFileGivesItsExpectedValues) {
  const auto list = outsideData("cameras/expected.json");
  if (!list) {
    GTEST_SKIP() << "HEATWAKE_TEST_DATA is not set";
  }
  const Registry registry = loadPlugins();
  const Json samples = Json::parse(contentOf(*list)).at("samples");
  ASSERT_FALSE(samples.empty());
  for (const auto& [name, sample] : samples.items()) {
    SCOPED_TRACE(name);
    SequencePtr sequence;
    try {
      sequence = openSequence(list->parent_path() / name, {}, registry);
    } catch (const InputError& error) {
      ADD_FAILURE() << error.what();
      continue;
    }
    EXPECT_EQ(sequence->info().width, sample["width"].get<int>());
    EXPECT_EQ(sequence->info().height, sample["height"].get<int>());
    EXPECT_EQ(sequence->info().frames, sample["frames"].get<int>());
    EXPECT_FALSE(sample["checks"].empty());
    for (const Json& check : sample["checks"]) {
      expectFrame(*sequence, check);
    }
    expectTimes(sequence->info(), sample);
  }
}

TEST(CameraSamples, AnotherEmissivityGivesWhatTheMakersProgramExportsWithIt) {
  const auto folder = outsideData("cameras");
  if (!folder) {
    GTEST_SKIP() << "HEATWAKE_TEST_DATA is not set";
  }
  const std::vector<float> ours = valuesOf(*openSequence(*folder / "flir_seq/QMUL_Stave_Edge.seq",
                                                         {.camera = {.emissivity = 0.92}}, loadPlugins()),
                                           0);
  std::string text = contentOf(*folder / "researchir_csv/CSV_with_0.92_emmy.csv");
  std::ranges::replace(text, ',', ' ');
  std::istringstream exported(text);
  std::size_t agreeing = 0;
  for (const float kelvin : ours) {
    double celsius = 0;
    exported >> celsius;
    agreeing += std::abs(kelvin - 273.15 - celsius) < 1e-4 ? 1 : 0;
  }
  EXPECT_EQ(agreeing, 640 * 480);
}

}  // namespace
}  // namespace heatwake::testing
