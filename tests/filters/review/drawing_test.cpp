#include "heatwake/filters/review/drawing.h"

#include <cmath>
#include <random>

#include <gmock/gmock.h>

#include "heatwake/core/data/outline_geometry.h"

namespace heatwake {
namespace {

/// A Gaussian of sigma 6 px at (40, 30), on a slope and with noise.
Image noisySpot(double height) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.03);
  Image image(120, 80);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const double spot = height * std::exp(-(std::pow(x - 40, 2) + std::pow(y - 30, 2)) / 72);
      image(x, y) = static_cast<float>(20 + 0.002 * x + spot + noise(random));
    }
  }
  return image;
}

TEST(GrownOutline, IsTheWidthAtHalfMaximumOfAHotOrColdSpotWhereverItIsClicked) {
  for (const double height : {1.0, -1.0}) {
    for (const Point place : {Point{40, 30}, {44, 27}}) {
      const Polygon outline = grownOutline(noisySpot(height), place);
      EXPECT_NEAR(2 * radiusOf(outline), 2.355 * 6, 0.8);
      EXPECT_NEAR(centroidOf(outline).x, 40, 0.5);
    }
  }
}

TEST(GrownOutline, WidensAtALowerShare) {
  EXPECT_NEAR(radiusOf(grownOutline(noisySpot(1), {40, 30}, 0.25)), 6 * std::sqrt(2 * std::log(4)), 0.5);
}

TEST(GrownOutline, IsEmptyWhereNothingStandsOut) {
  EXPECT_TRUE(grownOutline(noisySpot(0), {40, 30}).empty());
  EXPECT_TRUE(grownOutline(noisySpot(1), {100, 60}).empty());
  EXPECT_TRUE(grownOutline(noisySpot(1), {-5, 30}).empty());
  EXPECT_TRUE(grownOutline(Image(30, 30, noPixel), {15, 15}).empty());
}

TEST(CutAlong, SharesTheAreaBetweenTheSidesOfALineThatCrosses) {
  const Polygon square = {{0, 0}, {10, 0}, {10, 10}, {0, 10}};
  const auto parts = cutAlong(square, {3, -5}, {3, 20});
  ASSERT_EQ(parts.size(), 2);
  EXPECT_THAT((std::array{areaOf(parts[0]), areaOf(parts[1])}), ::testing::UnorderedElementsAre(30, 70));
  EXPECT_TRUE(cutAlong(square, {12, 0}, {12, 9}).empty());
}

}  // namespace
}  // namespace heatwake
