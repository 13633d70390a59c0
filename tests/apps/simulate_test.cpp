#include "program.h"

namespace heatwake::testing {
namespace {

using Simulate = Program;
using ::testing::HasSubstr;

constexpr std::string_view tinyScene = R"(
  camera = {width = 6, height = 5, frames = 12, frame_rate = "10 Hz", pixel_size = "1 mm"}
  excitation = {kind = "step", flux = "5 kW/m2"}
  layers = [{material = "pmma"}])";

TEST_F(Simulate, InspectFindsTheTruthOfAScene) {
  folder.write("scene.toml", R"(
    [camera]
    width = 48
    height = 40
    frames = 150
    frame_rate = "20 Hz"
    pixel_size = "0.7 mm"
    noise = "20 mK"
    [excitation]
    energy = "8 kJ/m2"
    [heating]
    tilt = ["10 %", "0 %"]
    [[layers]]
    thickness = "2 mm"
    material = "cfrp"
    [[flaws]]
    kind = "crack"
    centre = ["18 mm", "13 mm"]
    diameter = "10 mm"
    depth = "0.7 mm")");
  ASSERT_EQ(run({"simulate", "scene.toml", "shot.tif"}).status, 0);
  ASSERT_EQ(run({"inspect", "shot.tif", "--setup", "shot.toml", "--no-report"}).status, 0);
  const auto truth = nlohmann::json::parse(contentOf(folder / "shot.truth.json"))["defects"][0];
  const auto found = resultIn("shot-result")["defects"];
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(truth["depth_mm"], 0.7);
  for (const char* field : {"x_px", "y_px", "diameter_mm", "depth_mm"}) {
    EXPECT_NEAR(found[0][field].get<double>() / truth[field].get<double>(), 1, 0.04) << field;
  }
}

TEST_F(Simulate, EveryFormatKeepsKelvinAndTheTimes) {
  folder.write("scene.toml", tinyScene);
  for (const char* name : {"a.tif", "a.npy", "a.h5", "a.nrrd", "a.csv"}) {
    ASSERT_EQ(run({"simulate", "scene.toml", name}).status, 0) << name;
    const auto info = nlohmann::json::parse(run({"info", name, "--setup", "a.toml", "--json"}).out);
    EXPECT_EQ(info["unit"], "K") << name;
    EXPECT_EQ(info["times_s"].size(), 12) << name;
    EXPECT_TRUE(info["warnings"].empty()) << info["warnings"];
  }
}

TEST_F(Simulate, NeitherTheSceneNorAUsersSetupIsOverwritten) {
  folder.write("plate.toml", tinyScene);
  EXPECT_THAT(run({"simulate", "plate.toml", "plate.npy", "--interior"}).out, HasSubstr("plate.setup.toml"));
  EXPECT_EQ(contentOf(folder / "plate.toml"), tinyScene);
  EXPECT_THAT(run({"info", "plate.interior.h5"}).err, HasSubstr("heatwake view"));

  folder.write("plate.setup.toml", "# mine\n");
  const Outcome refused = run({"simulate", "plate.toml", "plate.tif"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("plate.setup.toml would be overwritten"));
  EXPECT_EQ(contentOf(folder / "plate.setup.toml"), "# mine\n");
  EXPECT_FALSE(exists(folder / "plate.tif"));
  EXPECT_EQ(run({"simulate", "plate.toml", "absent/shot.tif"}).status, 2);
  EXPECT_EQ(run({"simulate", "plate.toml", "shot.gif"}).status, 2);
}

}  // namespace
}  // namespace heatwake::testing
