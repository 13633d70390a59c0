#include <cmath>
#include <numbers>
#include <set>

#include <gmock/gmock.h>

#include "heatwake/core/heat/axisymmetric.h"
#include "heatwake/core/simulation/scene_file.h"
#include "heatwake/core/simulation/simulate.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/simulation/heat_flow_file.h"
#include "heatwake/io/simulation/truth_json.h"
#include "support/input_refusal.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;

const std::filesystem::path simulationSamples = HEATWAKE_TESTS_FOLDER "/io/simulation";

/// Lets temperatures be read as rises without losing digits.
SimulationScene flashedHalfSpace() {
  return {.medium = {{{std::numeric_limits<double>::infinity(), 50, 3.6e6}}},
          .temperature = 0,
          .excitation = {.start = 0.1},
          .strength = 1e4,
          .camera = {.width = 40, .height = 40, .frames = 4, .frameRate = 10, .pixelSize = 1e-3}};
}

/// Its rise times the root of time.
const double halfSpaceScale = 1e4 / std::sqrt(std::numbers::pi * 50 * 3.6e6);

Image frameOf(const SequencePtr& shot, int frame) {
  Image image(shot->info().width, shot->info().height);
  shot->read(frame, image.pixels);
  return image;
}

double scatterOf(const Image& image, double mean) {
  double squares = 0;
  for (const float pixel : image.pixels) {
    squares += std::pow(pixel - mean, 2);
  }
  return std::sqrt(squares / static_cast<double>(image.size()));
}

TEST(Simulation, AnExposureAveragesTheRiseEvenAcrossTheFlash) {
  SimulationScene scene = flashedHalfSpace();
  const SequencePtr instant = simulate(scene).shot;
  EXPECT_EQ(frameOf(instant, 1)(3, 3), 0);
  EXPECT_NEAR(frameOf(instant, 2)(3, 3), halfSpaceScale / std::sqrt(0.1), 1e-4);

  scene.camera.integrationTime = 0.08;
  const SequencePtr exposed = simulate(scene).shot;
  EXPECT_EQ(frameOf(exposed, 0)(3, 3), 0);
  EXPECT_NEAR(frameOf(exposed, 1)(3, 3), halfSpaceScale * 2 * std::sqrt(0.04) / 0.08, 1e-4);
  EXPECT_NEAR(frameOf(exposed, 2)(3, 3), halfSpaceScale * 2 * (std::sqrt(0.14) - std::sqrt(0.06)) / 0.08,
              1e-4);
}

TEST(Simulation, AHotSpotWidensByDiffusionAndByTheBlur) {
  SimulationScene scene = flashedHalfSpace();
  scene.heating.spots = {{{20, 19}, 2, 3}};
  for (const double blur : {0.0, 0.4, 1.5}) {
    scene.camera.blur = blur;
    const Image frame = frameOf(simulate(scene).shot, 2);
    double sum = 0;
    double moment = 0;
    for (int pixel = 0; pixel < 1600; ++pixel) {
      const double excess = frame[pixel] - frame[0];
      sum += excess;
      moment += excess * std::pow(pixel % 40 - 20, 2);
    }
    EXPECT_NEAR(sum / frame[0], 3 * 2 * std::numbers::pi * 4, 0.1);
    EXPECT_NEAR(moment / sum, 4 + 2 * (50 / 3.6) * 0.1 + blur * blur, 0.02);
  }
}

TEST(Simulation, NoiseChangesWithTheFrameAndTheSeedWhileGainsStay) {
  SimulationScene scene = flashedHalfSpace();
  scene.camera.noise = 0.03;
  const SequencePtr noisy = simulate(scene).shot;
  EXPECT_NEAR(scatterOf(frameOf(noisy, 0), 0), 0.03, 0.002);
  EXPECT_NE(frameOf(noisy, 0), frameOf(noisy, 1));
  EXPECT_EQ(frameOf(simulate(scene).shot, 3), frameOf(noisy, 3));
  scene.camera.seed = 2;
  EXPECT_NE(frameOf(simulate(scene).shot, 3), frameOf(noisy, 3));

  scene.camera.noise = 0;
  scene.camera.gainScatter = 0.02;
  const SequencePtr uneven = simulate(scene).shot;
  const double rise = halfSpaceScale / std::sqrt(0.1);
  EXPECT_NEAR(scatterOf(frameOf(uneven, 2), rise) / rise, 0.02, 0.0015);
  EXPECT_NEAR(frameOf(uneven, 2)[77] / frameOf(uneven, 3)[77], std::sqrt(2), 1e-4);
}

TEST(Simulation, TheRangeClipsAndTheBitsDivideIt) {
  SimulationScene scene = flashedHalfSpace();
  scene.camera.noise = 5;
  scene.camera.range = {{-1, 2}};
  scene.camera.bits = 2;
  const Image frame = frameOf(simulate(scene).shot, 2);
  EXPECT_EQ(std::set(frame.pixels.begin(), frame.pixels.end()), (std::set{-1.0F, 0.0F, 1.0F, 2.0F}));
}

TEST(Simulation, ADiscUnderFinerCellsLiesWhereTheSceneSays) {
  const ScratchFolder folder;
  const SimulationScene scene = readScene(folder.write("disc.toml", R"(
    camera = {width = 24, height = 24, frames = 3, cold_frames = 0, frame_rate = "20 Hz", pixel_size = "0.5 mm"}
    excitation = {kind = "periodic", frequency = "4 Hz", flux = "100 kW/m2"}
    layers = [{thickness = "3 mm", material = "mild-steel"}]
    flaws = [{kind = "crack", centre = ["5.2 mm", "6 mm"], diameter = "5 mm", depth = "0.7 mm"}])"));
  const Simulation simulation = simulate(scene);
  EXPECT_EQ(simulation.cellsPerPixel, 2);
  const Image frame = frameOf(simulation.shot, 2);
  const RadialRise radial = solveAxisymmetric(scene.medium, scene.excitation,
                                              {{FlawForm::crack, 0.7e-3}, 2.5e-3}, std::vector{0.125});
  for (int x = 0; x < 24; ++x) {
    const double radius = std::hypot(x * 0.5e-3 - 5.2e-3, 1e-3);
    EXPECT_NEAR((frame(x, 10) - 293.15) / 1e5 - radial.sound[0], radial.contrastAt(0, radius),
                0.02 * radial.contrastAt(0, 0));
  }
}

TEST(SceneFile, VersionOneKeepsItsMeaningAndItsTruth) {
  const SimulationScene scene = readScene(simulationSamples / "scene_version_1.toml");
  EXPECT_DOUBLE_EQ(scene.ageOf(3), 0.01);
  EXPECT_DOUBLE_EQ(scene.temperature, 298.15);
  EXPECT_DOUBLE_EQ(scene.medium.slabs[0].resistanceBelow, 1e-5);
  EXPECT_DOUBLE_EQ(scene.medium.slabs[1].anisotropy[0], 1.2);
  EXPECT_DOUBLE_EQ(scene.medium.backLoss, 15);
  EXPECT_NEAR(scene.flaws[0].flaw.body.resistance, 4e-4, 1e-12);
  // Turned, it is 3 mm along its slope.
  EXPECT_NEAR(scene.flaws[0].leastDepth, 0.65e-3, 1e-12);
  EXPECT_NEAR(scene.flaws[1].flaw.depthAt({9, 2}), 1.2e-3, 1e-6);
  EXPECT_EQ(truthJson(scene), contentOf(simulationSamples / "truth_version_1.json"));
}

TEST(SceneFile, TheExamplesRead) {
  EXPECT_EQ(readScene(shareFolder() / "scenes/composite-panel.toml").flaws.size(), 4);
  EXPECT_EQ(readScene(shareFolder() / "scenes/corroded-plate.toml").flaws.size(), 2);
}

TEST(SceneFile, SaysWhatIsWrongAndWhere) {
  const ScratchFolder folder;
  const std::string sample = contentOf(simulationSamples / "scene_version_1.toml");
  const std::vector<std::array<std::string, 3>> faults = {
      {"version = 1", "version = 2", "use a newer one"},
      {"noise =", "nosie =", "line 12: camera.nosie is not a known key; did you mean noise?"},
      {"[solver]", "[[solver]]", "solver must be a table"},
      {"width = 12", "", "camera has no width"},
      {"frames = 20", "frames = 3", "all come before the heating"},
      {"\"1 ms\"", "\"30 ms\"", "camera.integration_time is \"30 ms\", which is out of range"},
      {"\"10 °C\"", "\"70 °C\"", "lower temperature first"},
      {"flux =", "energy =", "belongs to a flash"},
      {"duration = \"0.1 s\"", "", "excitation has no duration"},
      {"duration =", "start = \"1 s\"\nduration =", "both say when the heating begins"},
      {"\"1.5 mm\"", "\"unknown\"", "layers.2.thickness"},
      {"material = \"stainless-316\"", "", "layers.1 has no material"},
      {"depth = \"0.8 mm\"", "depth = \"1.9 mm\"", "flaws.1 reaches a depth of 2.05 mm"},
      {"depth = \"0.8 mm\"", "depth = \"0.1 mm\"", "flaws.1 breaks through"},
      {"air_gap =", "resistance = \"1 m2 K/W\"\nair_gap =", "remove one"},
      {"diameter =", "size =", "does not belong to a disc"},
      {"\"8 mm\"", "\"18 mm\"", "flaws.2 lies outside the image"},
      {"\"7.5 mm\"]", R"("7.5 mm"], ["9 mm", "1 mm"])", "crosses itself"},
      {"material = \"copper\"", "", "what the insert is made of"},
      {"height = 8\nframes = 20", "height = 4096\nframes = 100000", "readings"}};
  for (const auto& [from, to, expected] : faults) {
    const auto file =
        folder.write("scene.toml", std::string(sample).replace(sample.find(from), from.size(), to));
    const auto attempt = [&, solved = expected == "readings"] {
      if (const SimulationScene scene = readScene(file); solved) {
        simulate(scene);
      }
    };
    EXPECT_THAT(inputRefusal(attempt), HasSubstr(expected));
  }
}

TEST(HeatFlowFile, VersionOneReadsAndIsWrittenAgain) {
  const ScratchFolder folder;
  const HeatFlow stored = readHeatFlow(simulationSamples / "interior_version_1.h5");
  writeHeatFlow(stored, folder / "again.h5");
  for (const HeatFlow& flow : {stored, readHeatFlow(folder / "again.h5")}) {
    const InteriorField& field = flow.field;
    EXPECT_EQ(field.pixelSize, 2e-3);
    EXPECT_THAT(flow.interfaces, ::testing::ElementsAre(1e-3));
    EXPECT_FLOAT_EQ(flow.flaws.at(0).top(0, 1), 1e-3);
    EXPECT_TRUE(std::isinf(flow.flaws.at(0).bottom(0, 1)));
    EXPECT_TRUE(std::isnan(flow.flaws.at(0).top(2, 1)));
    EXPECT_TRUE(std::isnan(field.at(0, field.layers() - 1, 0, 1)));
    // 10 kJ/m2 have spread through 5/3 mm of 4 MJ/(m3 K).
    EXPECT_NEAR(field.at(field.times.size() - 1, 0, 2, 1), 1.5, 1e-3);
  }
  EXPECT_TRUE(isHeatFlowFile(folder / "again.h5"));
  EXPECT_FALSE(isHeatFlowFile(HEATWAKE_TESTS_FOLDER "/io/formats/export_version_1.h5"));
  const auto cut = folder.write("cut.h5", contentOf(folder / "again.h5").substr(0, 9000));
  EXPECT_THAT(inputRefusal([&] { readHeatFlow(cut); }), HasSubstr("cut.h5"));
}

}  // namespace
}  // namespace heatwake::testing
