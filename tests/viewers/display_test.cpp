#include <algorithm>
#include <cmath>
#include <random>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <vtkImageData.h>
#include <vtkMassProperties.h>
#include <vtkNew.h>
#include <vtkSTLReader.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLPolyDataReader.h>

#include "heatwake/io/formats/vti.h"
#include "heatwake/viewers/charts/charts.h"
#include "heatwake/viewers/document/opening.h"
#include "heatwake/viewers/scenes/flaw_surface.h"
#include "support/scratch_folder.h"

namespace heatwake::viewer {
namespace {

ViewState demoState() {
  ViewState state;
  state.show(
      std::make_shared<const Analysis>(analyse(openDemo().project, Extent::wholeRecipe, loadPlugins())));
  return state;
}

const Series& seriesNamed(const Chart& chart, const std::string& name) {
  return *std::ranges::find(chart.series, name, &Series::name);
}

/// Noise of 0.1 about 5, with a Gaussian hill of standard deviation 4 pixels on the probe's row.
ViewState hillState() {
  ViewState state{.width = 200, .height = 100, .probe = {60, 50}, .picture = {Image(200, 100), {{}, 4, 16}}};
  std::mt19937 random(2);
  std::normal_distribution<double> noise(5, 0.1);
  for (int y = 0; y < 100; ++y) {
    for (int x = 0; x < 200; ++x) {
      state.picture.values(x, y) =
          noise(random) + 10 * std::exp(-(std::pow(x - 120, 2) + std::pow(y - 50, 2)) / 32);
    }
  }
  return state;
}

TEST(Timeline, ALogAxisSpansTheFramesAfterTheOrigin) {
  Timeline timeline{.times = {0, 1, 2, 3, 5, 9, 17}, .origin = 1, .logarithmic = true};
  EXPECT_EQ(timeline.frameAt(0), 2);
  EXPECT_EQ(timeline.frameAt(0.5), 4);
  EXPECT_DOUBLE_EQ(timeline.positionOf(5), 0.75);
  EXPECT_EQ(timeline.positionOf(0), 0);
  timeline.logarithmic = false;
  EXPECT_EQ(timeline.frameAt(0.5), 5);
}

TEST(Charts, TheProfileGivesTheWidthOfAGaussian) {
  const Chart chart = profileChart(hillState());
  ASSERT_EQ(chart.series.size(), 2);
  EXPECT_NEAR(chart.series[1].x[1] - chart.series[1].x[0], 2.3548 * 4, 0.25);
}

TEST(Charts, TheHistogramsGaussianLiesOnItsPeak) {
  const Chart chart = histogramChart(hillState());
  EXPECT_NEAR(chart.series[1].x[40], 5, 0.01);
  EXPECT_NEAR(chart.series[1].y[40] / std::ranges::max(chart.series[0].y), 1, 0.07);
}

TEST(Charts, TheModelLiesOnTheProbeAndTheSizeLeadsToTheResult) {
  ViewState state = demoState();
  state.selected = 1;
  state.probe = heartOf(*state.selection());
  const Chart cooling = coolingChart(state, true);
  const Series& model = seriesNamed(cooling, "Model of #1");
  ASSERT_GT(model.y.size(), 5);
  const std::size_t middle = model.x.size() / 2;
  const auto atThatTime = [&](const Series& series) {
    const auto next = std::ranges::lower_bound(series.x, model.x[middle]) - series.x.begin();
    return std::lerp(series.y[next - 1], series.y[next],
                     (model.x[middle] - series.x[next - 1]) / (series.x[next] - series.x[next - 1]));
  };
  EXPECT_NEAR(model.y[middle] / atThatTime(seriesNamed(cooling, "Probe")), 1, 0.02);
  EXPECT_GT(model.y[middle], 1.3 * atThatTime(seriesNamed(cooling, "Sound reference")));
  const Chart size = sizeChart(state);
  EXPECT_NEAR(seriesNamed(size, "Result").y[0], 10.12, 0.2);
  EXPECT_THAT(size.note, ::testing::EndsWith("from the fitted model."));
  EXPECT_NEAR(seriesNamed(size, "Deblurred").y[0], 10, 0.2);
  EXPECT_NEAR(seriesNamed(sectionChart(state), "Flaws").y[static_cast<int>(state.probe.x)], 0.25, 0.01);
}

TEST(Channels, OnlyTheResultsMapIsCalledDepth) {
  const ViewState state = demoState();
  EXPECT_EQ(state.depthChannel()->product, state.workspace().products.at("depth"));
  EXPECT_EQ(state.depthChannel()->title, "Depth");
  EXPECT_EQ(state.channel("invert/depth")->title, "Depth, after invert");
}

TEST(FlawSurfaces, HaveTheFlawsAreaAndDepthInEachFormat) {
  const ViewState state = demoState();
  const testing::ScratchFolder folder;
  double area = 0;
  for (const Indication& flaw : state.indications()) {
    area += flaw.area() * 0.35 * 0.35;
  }
  const auto expectFlaws = [&](auto reader, const std::string& name) {
    exportFlaws(state, folder / name);
    reader->SetFileName((folder / name).c_str());
    vtkNew<vtkMassProperties> measure;
    measure->SetInputConnection(reader->GetOutputPort());
    EXPECT_NEAR(measure->GetSurfaceArea() / area, 1, 0.01) << name;
    EXPECT_NEAR(reader->GetOutput()->GetCenter()[2], -0.25, 0.02) << name;
  };
  expectFlaws(vtkNew<vtkXMLPolyDataReader>(), "flaws.vtp");
  expectFlaws(vtkNew<vtkSTLReader>(), "flaws.stl");

  exportFlaws(state, folder / "flaws.gltf");
  const auto scene = nlohmann::json::parse(testing::contentOf(folder / "flaws.gltf"));
  const auto& positions =
      scene["accessors"][scene["meshes"][0]["primitives"][0]["attributes"]["POSITION"].get<int>()];
  EXPECT_NEAR(positions["min"][1], -0.25e-3, 0.03e-3);
  EXPECT_NEAR(positions["max"][0], 0.061, 0.002);
}

TEST(FlawSurfaces, LieOnTheExportedFrames) {
  const ViewState state = demoState();
  const testing::ScratchFolder folder;
  exportFlaws(state, folder / "flaws.vtp");
  writeVti(*state.workspace().find<Sequence>("sequence"), folder / "frames.vti", {});
  vtkNew<vtkXMLPolyDataReader> flaws;
  flaws->SetFileName((folder / "flaws.vtp").c_str());
  flaws->Update();
  vtkNew<vtkXMLImageDataReader> frames;
  frames->SetFileName((folder / "frames.vti").c_str());
  frames->Update();
  for (const Indication& flaw : state.indications()) {
    std::array<double, 3> place{};
    frames->GetOutput()->TransformContinuousIndexToPhysicalPoint(flaw.outline[0].x, flaw.outline[0].y, 0,
                                                                 place.data());
    const double* nearest = flaws->GetOutput()->GetPoint(flaws->GetOutput()->FindPoint(place.data()));
    EXPECT_LT(std::hypot(nearest[0] - place[0], nearest[1] - place[1]), 0.2);
  }
}

}  // namespace
}  // namespace heatwake::viewer
