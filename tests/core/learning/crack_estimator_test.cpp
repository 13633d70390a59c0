#include <gmock/gmock.h>

#include "heatwake/core/learning/crack_training.h"
#include "heatwake/core/learning/estimator_file.h"
#include "heatwake/core/setup/setup_file.h"
#include "support/input_refusal.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;

const std::filesystem::path sampleEstimator = HEATWAKE_TESTS_FOLDER "/core/learning/estimator_version_1.toml";

TEST(CrackEstimator, BeatsSainteysEightPerCentOnHisTable) {
  const heatwake::Setup setup = readSetup(
      {}, {parseAssignment("layers.1.material=mild-steel"), parseAssignment("layers.1.thickness=10mm")});
  const Entry options{.items = {parseAssignment("diameters=2.5mm..12mm"),
                                parseAssignment("depths=0.6mm..2.5mm"), parseAssignment("gaps=10um..100um"),
                                parseAssignment("cracks=50")}};
  const CrackEstimator estimator = trainCrackEstimator(trainingRequestFrom(setup, options));
  CrackSize worst{0, 0};
  for (const double diameter : {3e-3, 5e-3, 7e-3, 9e-3, 11e-3}) {
    for (const double depth : {0.75e-3, 1.25e-3, 1.75e-3, 2.25e-3}) {
      const CrackSize size = estimator.sizeOf(simulatedFeatures(estimator.domain, {diameter, depth}, 50e-6));
      EXPECT_NEAR(size.diameter / diameter, 1, 0.05) << diameter << " at " << depth;
      EXPECT_NEAR(size.depth / depth, 1, 0.05) << diameter << " at " << depth;
      worst = {std::max(worst.diameter, std::abs(size.diameter / diameter - 1)),
               std::max(worst.depth, std::abs(size.depth / depth - 1))};
    }
  }
  RecordProperty("worst", fmt::format("diameter {:.4f}, depth {:.4f}", worst.diameter, worst.depth));
  // The error that it states is of the size of the one that it makes.
  EXPECT_LT(worst.diameter, 3 * estimator.holdOut.worst.diameter);
  EXPECT_LT(estimator.holdOut.rms.diameter, 0.03);
}

TEST(CrackEstimator, TheSameLessonGivesTheSameWeights) {
  PerceptronLesson lesson;
  for (int i = 0; i < 30; ++i) {
    lesson.inputs.push_back({0.1 * i, std::cos(i)});
    lesson.answers.push_back({0.3 * std::sin(0.1 * i) * std::cos(i)});
  }
  const Perceptron network = fitPerceptron(lesson);
  EXPECT_NEAR(network(std::array{1.55, 0.5})[0], 0.15 * std::sin(1.55), 0.01);
  EXPECT_EQ(fitPerceptron(lesson).hidden, network.hidden);
  EXPECT_THROW(fitPerceptron(lesson, Progress([](double) { return false; })), Cancelled);
}

TEST(CrackEstimator, AVersionOneFileServesItsOwnCracksAndNoOthers) {
  const CrackEstimator estimator = readEstimator(sampleEstimator);
  const CrackDomain& domain = estimator.domain;
  const CrackFeatures known = simulatedFeatures(domain, {7e-3, 1.25e-3}, 50e-6);
  EXPECT_EQ(whyExtrapolated(estimator, known), "");
  EXPECT_NEAR(estimator.sizeOf(known).diameter, 7e-3, 0.15e-3);
  EXPECT_NEAR(estimator.sizeOf(known).depth, 1.25e-3, 0.03e-3);
  for (const CrackSize size : {CrackSize{25e-3, 1e-3}, {1.5e-3, 0.8e-3}, {8e-3, 0.3e-3}, {10e-3, 4e-3}}) {
    EXPECT_NE(whyExtrapolated(estimator, simulatedFeatures(domain, size, 50e-6)), "") << size.diameter;
  }
  EXPECT_THAT(whyExtrapolated(estimator, simulatedFeatures(domain, {7e-3, 1.25e-3}, 1e-6)),
              HasSubstr("unlike"));

  LayeredMedium other = domain.medium;
  EXPECT_EQ(whyNotForPart(domain, other), "");
  other.slabs[0].conductivity *= 1.1;
  EXPECT_THAT(whyNotForPart(domain, other), HasSubstr("mild-steel"));
}

TEST(CrackEstimator, IsSavedAsItWasReadAndNeverOverAnotherFile) {
  const ScratchFolder folder;
  const CrackEstimator estimator = readEstimator(sampleEstimator);
  saveEstimator(estimator, folder / "copy.toml");
  saveEstimator(estimator, folder / "copy.toml");
  EXPECT_EQ(contentOf(folder / "copy.toml"), contentOf(sampleEstimator));
  const auto setup = folder.write("setup.toml", "[camera]\nblur = 1\n");
  EXPECT_THAT(inputRefusal([&] { saveEstimator(estimator, setup); }), HasSubstr("is no estimator"));
  EXPECT_EQ(contentOf(setup), "[camera]\nblur = 1\n");
}

TEST(CrackEstimator, ADamagedOrLaterFileIsRefused) {
  const ScratchFolder folder;
  const std::string sample = contentOf(sampleEstimator);
  const auto refusalWith = [&](std::string_view from, std::string_view to) {
    const std::string text = std::string(sample).replace(sample.find(from), from.size(), to);
    return inputRefusal([&] { readEstimator(folder.write("changed.toml", text)); });
  };
  EXPECT_THAT(refusalWith("version = 1", "version = 2"), HasSubstr("newer"));
  EXPECT_THAT(refusalWith("crack-estimator", "plan"), HasSubstr("is no estimator"));
  EXPECT_THAT(refusalWith("hidden = [\n  [", "hidden = [\n  [1, "), HasSubstr("6 numbers"));
  for (std::size_t length = 20; length + 2 < sample.size(); length += 97) {
    EXPECT_NE(inputRefusal([&] { readEstimator(folder.write("cut.toml", sample.substr(0, length))); }),
              "accepted");
  }
}

}  // namespace
}  // namespace heatwake::testing
