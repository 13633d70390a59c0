#include "heatwake/core/geometry/pixel_warp.h"

#include <cmath>

#include <gtest/gtest.h>

namespace heatwake {
namespace {

constexpr double pipeRadius = 0.03;
constexpr double farPixelSize = 0.5e-3;

/// A pipe along the rows, seen from far away through sheared pixels.
Placement shearedPipe() {
  auto x = std::make_shared<Map>(Map{.image = Image(100, 100)});
  auto y = std::make_shared<Map>(*x);
  for (int row = 0; row < 100; ++row) {
    for (int column = 0; column < 100; ++column) {
      x->image(column, row) = static_cast<float>(farPixelSize * (column + 0.2 * row));
      y->image(column, row) =
          static_cast<float>(pipeRadius * std::asin(farPixelSize * (row - 50) / pipeRadius));
    }
  }
  return {x, y, nullptr, pipeRadius};
}

TEST(PixelWarp, GivesLengthsOnTheFlankOfAPipe) {
  const Placement pipe = shearedPipe();
  const Point centre{50, 82};
  const PixelFootprint pixel = pipe.footprintAt(centre, 3);
  const PixelWarp warp(pipe, centre, pixel, 9);
  const double aspect = std::sqrt(pixel.alongColumn.length() / pixel.alongRow.length());
  for (const Point step : {Point{8, 0}, {0, 8}, {0, -8}, {6, 6}, {6, -6}}) {
    const Point place{centre.x + step.x, centre.y + step.y};
    const Point upright = warp.upright(place);
    const double length =
        pixel.size() * std::hypot((upright.x - centre.x) / aspect, (upright.y - centre.y) * aspect);
    EXPECT_NEAR(length / pipe.lengthBetween(centre, place), 1, 0.01) << step.x << ", " << step.y;
    EXPECT_NEAR(warp.inPicture(upright).y, place.y, 1e-5);
  }
}

TEST(PixelWarp, DoesNotFoldBeyondThePipesHorizon) {
  const Placement pipe = shearedPipe();
  const Point centre{50, 92};
  const PixelWarp warp(pipe, centre, pipe.footprintAt(centre, 2), 6);
  for (int row = -400; row < 400; row += 5) {
    EXPECT_GT(warp.inPicture({50, row + 5.0}).y, warp.inPicture({50, row + 0.0}).y) << row;
  }
}

}  // namespace
}  // namespace heatwake
