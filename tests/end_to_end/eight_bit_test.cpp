// Simulated shots as the reader of an 8-bit video hands them over.

#include <algorithm>
#include <cmath>
#include <numeric>

#include <gmock/gmock.h>

#include "heatwake/core/data/plain_sequence.h"
#include "heatwake/core/data/statistics.h"
#include "support/input_refusal.h"
#include "support/inspection.h"
#include "support/simulated_shot.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::SizeIs;

class EightBit : public ::testing::Test {
 protected:
  static constexpr int firstWarm = 7;
  struct Range {
    double low;  ///< above the cold level, like the top
    double high;
  };

  double meanOf(int frame) const {
    std::vector<float> pixels(shot->info().pixelsPerFrame());
    shot->read(frame, pixels);
    return std::accumulate(pixels.begin(), pixels.end(), 0.0) / static_cast<double>(pixels.size());
  }
  double riseIn(int frame) const { return meanOf(frame) - meanOf(0); }

  /// Levels 0 and 255 have no value.
  Inspection inspectWith(const std::function<Range(int)>& rangeIn) const {
    SequenceInfo info = shot->info();
    info.dimension = Dimension::counts;
    std::vector<float> levels(info.frames * info.pixelsPerFrame());
    const double cold = meanOf(0);
    for (int index = 0; index < info.frames; ++index) {
      const auto frame = std::span(levels).subspan(index * info.pixelsPerFrame(), info.pixelsPerFrame());
      shot->read(index, frame);
      const Range range = rangeIn(index);
      for (float& value : frame) {
        value = std::round(255 * (value - cold - range.low) / (range.high - range.low));
        value = value > 0 && value < 255 ? value : noPixel;
      }
    }
    return inspect(sequenceInMemory(info, levels), setup);
  }
  Inspection inspectWith(Range range) const {
    return inspectWith([=](int) { return range; });
  }

  /// Stored in bytes, as `levelsOf` turns each frame's temperatures into levels.
  SequencePtr videoBy(const std::function<void(std::span<float>)>& levelsOf) const {
    SequenceInfo info = shot->info();
    info.dimension = Dimension::counts;
    info.storedType = SampleType::uint8;
    return plainSequence(info, [=, source = shot](int frame) -> StoredFrame {
      std::vector<float> values(info.pixelsPerFrame());
      source->read(frame, values);
      levelsOf(values);
      const auto levels = std::make_shared<std::vector<std::uint8_t>>(values.size());
      std::ranges::transform(values, levels->begin(),
                             [](float own) { return std::lround(std::clamp(own, 0.0F, 255.0F)); });
      return {SampleType::uint8, std::as_bytes(std::span(*levels)), levels};
    });
  }

  static const Timing& timingOf(const Inspection& result) { return *result.workspace.find<Timing>("timing"); }

  void expectTheFlawAlone(const Inspection& result, double share) const {
    ASSERT_THAT(result.indications(), SizeIs(1));
    const Indication& found = result.indications().front();
    const double depth = solvedDepth(scene, scene.flaws.front());
    EXPECT_NEAR(found.diameter() / solvedDiameter(scene, scene.flaws.front()), 1, share);
    EXPECT_NEAR(found.depth / depth, 1, share);
    EXPECT_NEAR(found.depth, depth, 3 * found.depthSigma);
    EXPECT_FALSE(found.hasFlag("unlike-stated-part"));
  }

  const Scene scene{.flaws = {{blob({32, 24}, 8), 0.6e-3}},
                    .absorption = [](Point place) { return 0.8 + 0.005 * place.x; }};
  const SequencePtr shot = film(scene, solve(scene));
  heatwake::Setup setup = setupOf(scene);
};

TEST_F(EightBit, EarlyFramesThatAreClippedAreSaturatedAndCostNoPixels) {
  const Inspection result = inspectWith({-1, riseIn(firstWarm + 2)});
  for (const int frame : {firstWarm, firstWarm + 1, firstWarm + 2}) {
    EXPECT_EQ(timingOf(result).roles[frame], FrameRole::saturated) << frame;
  }
  EXPECT_EQ(result.coverage().judgedFraction, 1);
  expectTheFlawAlone(result, 0.05);
}

TEST_F(EightBit, LateFramesThatAreClippedCostNoPixels) {
  const Inspection result = inspectWith({riseIn(100), 1.5 * riseIn(firstWarm)});
  EXPECT_EQ(timingOf(result).roles.back(), FrameRole::saturated);
  EXPECT_GT(result.coverage().judgedFraction, 0.99);
  EXPECT_THAT(result.indications(), SizeIs(1));
}

TEST_F(EightBit, ColdFramesThatAreClippedGiveNoDepth) {
  for (const double low : {0.0, 1.0}) {
    const Inspection result = inspectWith({low, 1.5 * riseIn(firstWarm)});
    ASSERT_THAT(result.indications(), SizeIs(1));
    EXPECT_TRUE(std::isnan(result.indications()[0].depth));
    EXPECT_THAT(result.indications()[0].reasons.at("depth"), HasSubstr("cold frames that are not clipped"));
  }
}

TEST_F(EightBit, CoarseLevelsAreMeasuredAndMakeNoFalseCalls) {
  for (const double low : {-1.0, -1.2, -1.4}) {
    const Inspection result = inspectWith({low, low + 255 * 0.6});
    EXPECT_EQ(timingOf(result).step, 1);
    expectTheFlawAlone(result, 0.1);
  }
}

TEST_F(EightBit, AutomaticGainFlagsTheDepthWithOrWithoutAThickness) {
  for (const bool thicknessKnown : {true, false}) {
    if (!thicknessKnown) {
      setup.specimen.layers.back().thickness.reset();
    }
    const Inspection result = inspectWith([&](int frame) { return Range{-1, 2 * riseIn(frame) + 4}; });
    const Indication& found = result.nearest({32, 24});
    ASSERT_TRUE(found.hasFlag("unlike-stated-part")) << found;
    EXPECT_THAT(std::ranges::find(found.flags, "unlike-stated-part", &Flag::name)->meaning,
                HasSubstr("automatic gain"));
  }
}

TEST_F(EightBit, ABackWallThatWasNotStatedIsNotTakenForAutomaticGain) {
  setup.specimen.layers.back().thickness.reset();
  expectTheFlawAlone(inspectWith({-1, 1.5 * riseIn(firstWarm)}), 0.05);
}

TEST_F(EightBit, BlackHotIsTurnedOver) {
  const double gain = 255 / (1 + 1.5 * riseIn(firstWarm));
  const SequencePtr video = videoBy([=, low = meanOf(0) - 1](std::span<float> values) {
    std::ranges::for_each(values, [&](float& value) { value = 255 - gain * (value - low); });
  });
  expectTheFlawAlone(inspect(video, setup), 0.05);
  for (const char* recipe : {"inspect", "pct"}) {
    EXPECT_THAT(inspect(video, setup, {}, recipe).workspace.warnings,
                ::testing::Contains(HasSubstr("black-hot")));
  }
}

TEST_F(EightBit, FramesThatWereEachRescaledGiveImagesAndNoDepths) {
  const SequencePtr video = videoBy([](std::span<float> values) {
    const std::ranges::min_max_result range = std::ranges::minmax(values);
    std::ranges::for_each(values,
                          [&](float& value) { value = 255 * (value - range.min) / (range.max - range.min); });
  });
  EXPECT_THAT(inputRefusal([&] { inspect(video, setup); }), HasSubstr("rescaled each frame"));
  const Inspection enhanced = inspect(video, setup, {}, "enhance");
  EXPECT_THAT(enhanced.workspace.warnings, ::testing::Contains(HasSubstr("rescaled each frame")));
  EXPECT_EQ(std::ranges::count(timingOf(enhanced).roles, FrameRole::cold), firstWarm);
  const auto standsOut = [&](const char* name) {
    const Image& image = enhanced.map(name);
    return std::abs(image(32, 24) - median(image.pixels)) / robustSigma(image.pixels);
  };
  EXPECT_GT(std::max(standsOut("pct_component_1"), standsOut("pct_component_2")), 5);
}

}  // namespace
}  // namespace heatwake::testing
