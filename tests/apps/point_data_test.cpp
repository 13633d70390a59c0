#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "program.h"

namespace heatwake::testing {
namespace {

using PointDataCommands = Program;

TEST_F(PointDataCommands, AScanIsShownAndKeptButNotInspected) {
  folder.write("scan.txt", "x (mm)\tf (Hz)\tAmplitude (mK)\tPhase (deg)\n0\t5\t20\t-45\n0.5\t5\t18\t-50\n");
  ASSERT_EQ(run({"convert", "scan.txt", "scan.csv"}).status, 0);
  const auto points = nlohmann::json::parse(run({"info", "scan.csv", "--json"}).out).at("points");
  EXPECT_EQ(points.at("positions_mm"), nlohmann::json({0, 0.5}));
  EXPECT_EQ(points.at("frequencies_Hz"), nlohmann::json({5, 5}));
  EXPECT_EQ(points.at("signals").at(1).at("unit"), "rad");
  EXPECT_THAT(run({"info", "scan.txt"}).out, ::testing::HasSubstr("0 mm to 0.5 mm"));

  const Outcome converted = run({"convert", "scan.txt", "scan.npy"});
  EXPECT_EQ(converted.status, 2);
  EXPECT_THAT(converted.err, ::testing::HasSubstr("no place for the positions"));
  const Outcome inspected = run({"inspect", "scan.txt"});
  EXPECT_EQ(inspected.status, 2);
  EXPECT_THAT(inspected.err, ::testing::HasSubstr("needs images"));
}

TEST_F(PointDataCommands, ACurveOfTheRearFaceIsRefusedAsSuch) {
  std::string text = "time (s),T (K)\n";
  for (int row = -20; row < 300; ++row) {
    // Parker et al. (1961), for a diffusion time of 2 s.
    const double time = 0.01 * row;
    double rise = row > 0 ? 1 : 0;
    for (int n = 1; row > 0 && n < 60; ++n) {
      rise += 2 * std::pow(-1, n) * std::exp(-n * n * std::numbers::pi * std::numbers::pi * time / 2);
    }
    text += fmt::format("{:.2f},{:.4f}\n", time, 295 + 2 * rise);
  }
  folder.write("rear.csv", text);
  const Outcome outcome = run({"run", "tsr", "rear.csv"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, ::testing::HasSubstr("rear face"));
}

}  // namespace
}  // namespace heatwake::testing
