#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <random>

#include <gmock/gmock.h>

#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::FloatNear;

std::vector<float> gaussianValues(int count, float centre, float sigma) {
  std::mt19937 random(count);
  std::normal_distribution<float> normal(centre, sigma);
  std::vector<float> values(count);
  std::ranges::generate(values, [&] { return normal(random); });
  return values;
}

TEST(Statistics, PassOverValuesThatAreNotFinite) {
  const std::vector<float> values = {4, noPixel, 1, std::numeric_limits<float>::infinity(), 2, 9};
  EXPECT_EQ(median(values), 3);
  EXPECT_EQ(quantile(values, 0), 1);
  EXPECT_EQ(quantile(values, 1), 9);
  EXPECT_DOUBLE_EQ(quantile(values, 0.25), 1.75);
  EXPECT_EQ(mean(values), 4);
  const std::vector<float> none = {noPixel};
  for (const double result : {median(none), mean(none), robustSigma(none), fitMainPeak(none).sigma}) {
    EXPECT_TRUE(std::isnan(result));
  }
}

TEST(Statistics, TheMainPeakIsFoundBesideAHeavyTail) {
  std::vector<float> values = gaussianValues(12000, 5, 2);
  EXPECT_NEAR(robustSigma(values), 2, 0.06);
  std::ranges::copy(gaussianValues(10000, 40, 10), std::back_inserter(values));
  EXPECT_NEAR(fitMainPeak(values).mean, 5, 0.1);
  EXPECT_NEAR(fitMainPeak(values).sigma, 2, 0.1);
  EXPECT_EQ(fitMainPeak({7, 7, 7}).mean, 7);
  EXPECT_EQ(fitMainPeak({7}).sigma, 0);
}

TEST(Statistics, ASampleMeetsEveryColumn) {
  std::vector<float> columns(64 * 100);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i] = static_cast<float>(i % 64);
  }
  const auto sample = sampleOf(columns, 410);
  EXPECT_LE(sample.size(), 410);
  EXPECT_NEAR(mean(sample), 31.5, 1);
  EXPECT_TRUE(sampleOf({}).empty());
}

TEST(Statistics, TheVertexIsThatOfTheParabola) {
  const std::array x = {0.0, 1.0, 4.0};
  EXPECT_NEAR(vertexOf(x, std::array{-2.25, -0.25, -6.25}), 1.5, 1e-12);
  EXPECT_EQ(vertexOf(x, std::array{-81.0, -64.0, -25.0}), 4);
  EXPECT_EQ(vertexOf(x, x), 1);
}

TEST(Neighbourhood, SmoothingKeepsALevelUpToEdgesAndGaps) {
  Image image(9, 7, 3);
  Image weights(9, 7, 1);
  image(4, 4) = noPixel;
  image(2, 2) = 1000;
  weights(2, 2) = 0;
  Image smooth = smoothed(image, 2, &weights);
  EXPECT_TRUE(std::isnan(smooth(4, 4)));
  smooth(4, 4) = 3;
  EXPECT_THAT(smooth.pixels, Each(FloatNear(3, 1e-5)));
}

TEST(Neighbourhood, SmoothingSpreadsAPointByItsSigma) {
  Image point(31, 31);
  point(15, 15) = 1;
  const Image smooth = smoothed(point, 2);
  EXPECT_NEAR(smooth(17, 15) / smooth(15, 15), std::exp(-0.5), 1e-5);
  // Noise of variance 1 / 4, over 4 pi sigma^2 pixels.
  EXPECT_NEAR(smoothedNoise(Image(31, 31, 4), 2)(15, 15), 0.5 / std::sqrt(16 * 3.14159), 3e-4);
  EXPECT_THAT(smoothedNoise(Image(3, 3, 4), 0).pixels, Each(FloatNear(0.5, 1e-6)));
}

TEST(Neighbourhood, TheLocalMedianRemovesSpecksAndGapsAndKeepsEdges) {
  Image image(12, 8);
  for (int i = 0; i < 12 * 8; ++i) {
    image[i] = i % 12 < 6 ? 1 : 5;
  }
  const Image clean = image;
  image(0, 0) = image(9, 4) = 100;
  image(1, 5) = noPixel;
  EXPECT_EQ(localMedian(image), clean);
  EXPECT_EQ(localMedian(Image(1, 1, 2))[0], 2);
}

TEST(Neighbourhood, DistancesAreEuclideanAndIgnoreTheImagesEdge) {
  Mask point(11, 11);
  EXPECT_EQ(countOf(dilated(point, 50)), 0);
  point(5, 5) = 1;
  EXPECT_EQ(countOf(dilated(point, 2)), 13);
  EXPECT_NEAR(distanceInside(inverted(point))(1, 2), 5, 1e-5);
}

TEST(Stacks, BinsMergeByTheirWeights) {
  Stack stack(2, 1, {{-1, 5}, {1, 1}, {3, 3}});
  stack.pixels = {0, 0, 8, 4, 4, noPixel};
  EXPECT_EQ(firstHotBin(stack), 1);
  EXPECT_EQ(mergedBin(stack, 1, 3), (Bin{2.5, 4}));
  EXPECT_THAT(mergedFrame(stack, 1, 3).pixels, ElementsAre(5, ::testing::IsNan()));
  EXPECT_THAT(medianCurve(stack), ElementsAre(0, 6, 4));
  Mask left(2, 1);
  left[0] = 1;
  EXPECT_THAT(meanCurve(stack, left), ElementsAre(0, 8, 4));
  EXPECT_THAT(cropped(stack, {0, 0, 1, 1}).pixels, ElementsAre(0, 8, 4));
  EXPECT_THAT(changeSince(stack, Image(2, 1, 1)).pixels, ElementsAre(7, 3));
  EXPECT_THAT(changeSince(stack, Image(2, 1, 9)).pixels, ElementsAre(9, 9));
}

}  // namespace
}  // namespace heatwake
