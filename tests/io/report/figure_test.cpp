#include "heatwake/io/report/figure.h"

#include <algorithm>

#include <gmock/gmock.h>

#include "heatwake/io/report/colour_bars.h"
#include "heatwake/io/report/labels.h"
#include "heatwake/io/report/report_figures.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/report/ticks.h"
#include "io/result/sample_workspace.h"

namespace heatwake::testing {
namespace {

using ::testing::ElementsAre;

std::vector<std::string> figureTitles(const Workspace& workspace) {
  std::vector<std::string> titles;
  for (const MapFigure& figure : reportFigures(workspace, sampleJob())) {
    titles.push_back(figure.title);
  }
  return titles;
}

template <class Shape>
std::vector<Shape> shapesOf(const Drawing& drawing) {
  std::vector<Shape> found;
  for (const Drawing::Shape& shape : drawing.shapes) {
    if (const auto* held = std::get_if<Shape>(&shape)) {
      found.push_back(*held);
    }
  }
  return found;
}

TEST(ReportFigures, LeadWithDepthOnlyWhenThereIsDepthAndScale) {
  Workspace workspace = sampleWorkspace();
  put(workspace, "heating", Map{Image(32, 20, 1)});
  EXPECT_THAT(figureTitles(workspace), ElementsAre("Depth", "Peak contrast"));
  EXPECT_THAT(figureTitles(sampleWorkspace(std::nullopt)), ElementsAre("Peak contrast", "Depth"));
  put(workspace, "depth", Map{Image(32, 20, noPixel)});
  EXPECT_THAT(figureTitles(workspace), ElementsAre("Peak contrast"));
  workspace.products.erase("indications");
  EXPECT_THAT(figureTitles(workspace), ElementsAre("Heating", "Peak contrast"));
}

TEST(ReportFigures, TellFlawSoundAndUninspectedApart) {
  const MapFigure depth = reportFigures(sampleWorkspace(), sampleJob()).front();
  EXPECT_EQ(depth.picture(10, 7), depth.colourBar->scale.colourOf(1.25));
  EXPECT_EQ(depth.picture(1, 1), depth.keys.front().colour);
  EXPECT_EQ(depth.picture(0, 0), transparent);
}

TEST(ReportFigures, TakeNoColoursFromWhatWasNotInspected) {
  Workspace workspace = sampleWorkspace();
  Map contrast = *workspace.find<Map>("peak_contrast");
  contrast.image(0, 0) = 1000;
  put(workspace, "peak_contrast", contrast);
  EXPECT_FLOAT_EQ(reportFigures(workspace, sampleJob()).back().colourBar->scale.high, 0.4F);
}

TEST(MapFigure, PutsOutlinesAndAxesOnPixelCentres) {
  const Drawing drawing =
      layOut({.picture = {40, 20}, .pixelSize = 0.5e-3, .outlines = {{sampleFlaw().outline, "A"}}});
  const Drawing::Box plot = shapesOf<Drawing::Picture>(drawing).front().box;
  const double zoom = plot.width / 40;
  const auto lines = shapesOf<Drawing::Lines>(drawing);
  const Point corner = std::ranges::find(lines, true, &Drawing::Lines::closed)->runs[0][0];
  EXPECT_DOUBLE_EQ(corner.x, plot.left + 6.5 * zoom);
  EXPECT_DOUBLE_EQ(corner.y, plot.top + 5.5 * zoom);
  const auto texts = shapesOf<Drawing::Text>(drawing);
  EXPECT_DOUBLE_EQ(std::ranges::find(texts, "10", &Drawing::Text::text)->at.x, plot.left + 20.5 * zoom);
}

TEST(MapFigure, CopesWithAnyShapeAndAnyConstant) {
  for (const float value : {0.0F, -3.0F, 1e-30F, 3e38F}) {
    for (const Image& image : {Image(1, 1, value), Image(2000, 1, value), Image(1, 2000, value)}) {
      for (const auto& bar : {linearBar(image), contrastBar(image), depthBar(image, {})}) {
        EXPECT_THAT(bar.scale.positionOf(value), ::testing::AllOf(::testing::Ge(0), ::testing::Le(1)))
            << value;
        const Drawing drawing = layOut({.picture = {image.width, image.height, Colour()}, .colourBar = bar});
        EXPECT_LT(std::max(drawing.width, drawing.height), 1000);
        EXPECT_THAT(svgOf(drawing), ::testing::Not(::testing::ContainsRegex("[\" >-](nan|inf)")));
      }
    }
  }
}

TEST(ColourBar, GivesNearlyEqualDepthsNearlyEqualColours) {
  Image depths(2, 1);
  depths.pixels = {0.249F, 0.251F};
  const ColourScale scale = depthBar(depths, {}).scale;
  EXPECT_NEAR(scale.positionOf(0.249), 0.5, 0.1);
  EXPECT_NEAR(scale.positionOf(0.251), scale.positionOf(0.249), 0.03);
}

TEST(ColourBar, HoldsTheDepthOfASmallFlawButNotOfAStrayPixel) {
  Image depths(30, 30, 0.5F);
  depths[0] = 1.25F;
  depths[1] = 40;
  const MapFigure::ColourBar bar = depthBar(depths, {sampleFlaw()});
  EXPECT_THAT(bar.scale.high, ::testing::AllOf(::testing::Ge(1.25), ::testing::Lt(2)));
  EXPECT_EQ(bar.ticks.front().label, "0.5");
  EXPECT_EQ(bar.ticks.back().label, "≥ 1.3");
}

TEST(ColourBar, ShowsZeroContrastAsNeutralAndWarmAsRed) {
  Image contrast(9, 1);
  contrast[0] = -0.1F;
  contrast[1] = 0.5F;
  const ColourScale scale = contrastBar(contrast).scale;
  EXPECT_NEAR(scale.colourOf(0).red, scale.colourOf(0).blue, 2);
  EXPECT_GT(scale.colourOf(0.1).red, scale.colourOf(0.1).blue + 50);
  EXPECT_GT(scale.colourOf(-0.1).blue, scale.colourOf(-0.1).red + 50);
}

TEST(ColourBar, SpendsItsColoursOnAWeakFlawButNotOnNoise) {
  Image contrast(9, 1, 0.01F);
  contrast[0] = 0.03F;
  EXPECT_EQ(contrastBar(contrast).scale.colourOf(0.03F), signedPalette().back());
  EXPECT_LT(contrastBar(contrast, true).scale.positionOf(0.03), 0.25);
}

TEST(Palette, KeepsItsOrderInGrey) {
  const auto luma = [](Colour colour) {
    return 0.2126 * colour.red + 0.7152 * colour.green + 0.0722 * colour.blue;
  };
  const Palette depth = depthPalette();
  const Palette magnitude = magnitudePalette();
  for (std::size_t i = 8; i < depth.size(); ++i) {
    EXPECT_LT(luma(depth[i]), luma(depth[i - 8])) << i;
    EXPECT_GT(luma(magnitude[i]), luma(magnitude[i - 8])) << i;
  }
}

TEST(Ticks, AreRoundAndIncludeRoundEnds) {
  std::vector<std::string> labels;
  for (const Tick& tick : ticksBetween(-0.1, 0.3, roundStep(0.08))) {
    labels.push_back(tick.label);
  }
  EXPECT_THAT(labels, ElementsAre("−0.1", "0.0", "0.1", "0.2", "0.3"));
}

TEST(Labels, StayInTheFrameAndOffEachOther) {
  const Polygon atTop{{48, 0}, {52, 0}, {52, 4}, {48, 4}};
  const auto boxes = placeLabels({atTop, atTop}, 18, 18, {0, 0, 100, 100});
  EXPECT_GE(std::min(boxes[0].top, boxes[1].top), 0);
  EXPECT_GE(std::abs(boxes[0].left - boxes[1].left), 18);
}

}  // namespace
}  // namespace heatwake::testing
