#include <fmt/core.h>

#include "program.h"
#include "support/coating_phase.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using Words = std::vector<std::string>;

class ThermalWaveRecipes : public Program {
 protected:
  ThermalWaveRecipes() {
    folder.write("part.toml",
                 "[[layers]]\nmaterial = 'ysz'\nthickness = '250 um'\n[[layers]]\nmaterial = 'stainless'\n");
  }

  Outcome runRecipe(const std::string& recipe, const std::string& input, const Words& settings) const {
    Words words{"run", recipe, input, "--setup", "part.toml", "--out", "out"};
    for (const std::string& setting : settings) {
      words.insert(words.end(), {"--set", setting.starts_with('.') ? recipe + setting : setting});
    }
    return run(words);
  }

  nlohmann::json reading(const std::string& graph, int index) const {
    return resultIn("out").at("graphs").at(graph).at("readings").at(index).at("values");
  }
};

TEST_F(ThermalWaveRecipes, GaugesAScanOfPositiveLagsThroughAReference) {
  const auto lag = [](double phase, double frequency) { return 200 + 8 * frequency - phase / oneDegree; };
  std::string scan = "x (mm),f (Hz),Phase (deg)\n";
  for (const double frequency : {0.5, 1.0, 2.0}) {
    for (const int x : {0, 1, 2}) {
      scan += fmt::format("{},{},{}\n", x, frequency,
                          lag(ClosedFormCoating{100e-6 * (x + 1)}.phase(frequency), frequency));
    }
  }
  folder.write("scan.csv", scan);
  folder.write("glass.csv", fmt::format("f (Hz),Phase (deg)\n0.5,{}\n2,{}\n", lag(-45 * oneDegree, 0.5),
                                        lag(-45 * oneDegree, 2)));
  const Outcome outcome = runRecipe("wave-thickness", "scan.csv", {".reference=glass.csv"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("taken to be positive"));
  EXPECT_THAT(outcome.out, HasSubstr("2 mm  0.30"));
  for (const int x : {0, 1, 2}) {
    EXPECT_NEAR(reading("wave_phases", x).at("thickness_mm"), 0.1 * (x + 1), 0.002);
  }
  EXPECT_THAT(contentOf(folder / "out/report.html"),
              AllOf(HasSubstr("Thickness along the scan"), HasSubstr("A scan of 9 readings")));
}

TEST_F(ThermalWaveRecipes, ReportsBothThicknessesOfOnePhase) {
  folder.write("point.csv",
               fmt::format("f (Hz),Phase (deg)\n1,{}\n", ClosedFormCoating().phase(1) / oneDegree));
  const Outcome outcome = runRecipe("wave-thickness", "point.csv", {});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(reading("wave_phases", 0).at("thickness_mm").is_null());
  EXPECT_NEAR(reading("wave_phases", 0).at("candidates_mm").at(1), 0.25, 0.003);
  EXPECT_THAT(outcome.out, HasSubstr("More than one thickness fits"));
}

TEST_F(ThermalWaveRecipes, FitsAWedgeOfNormalisedPhases) {
  std::string table = "thickness (um),f (Hz),Phase (deg)\n";
  for (const int thickness : {260, 380, 500, 650, 820}) {
    for (const int frequency : {3, 4, 5, 7}) {
      table += fmt::format("{},{},{}\n", thickness, frequency,
                           45 + sainteysStep(1e-6 * thickness).phase(frequency) / oneDegree);
    }
  }
  folder.write("wedge.csv", table);
  const Outcome outcome =
      runRecipe("wave-wedge", "wedge.csv", {".phase_sign=lag-negative", ".phase_noise=0.2deg"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.err, "");
  EXPECT_NEAR(reading("wave_wedge", 0).at("reflection_coefficient"), -0.38, 0.005);
  EXPECT_NEAR(reading("wave_wedge", 0).at("diffusivity_mm2_per_s"), 1.85, 0.02);
}

TEST_F(ThermalWaveRecipes, FindsADisbondInRecordingsThatBeginAtAnyTime) {
  const std::vector<std::pair<std::string, double>> recordings{
      {"a.csv", 0.25}, {"b.csv", 0.5}, {"c.csv", 1}, {"d.csv", 3}};
  for (const auto& [name, frequency] : recordings) {
    std::string frames =
        "# format = heatwake-csv\n# version = 1\n# width = 8\n# height = 8\n# frames = 100\n# unit = K\n";
    for (int frame = 0; frame < 100; ++frame) {
      const double time = frame / (12.3 * frequency);
      frames += fmt::format("# frame = {}\n# time_s = {}\n", frame, time);
      for (int pixel = 0; pixel < 64; ++pixel) {
        const auto wave = ClosedFormCoating{.resistance = pixel % 8 < 4 ? 0 : 4e-4}.response(frequency);
        const double swing = (5e3 * wave * std::polar(1.0, frequency * (360 * oneDegree * time + 1))).real();
        frames += fmt::format("{:.4f}{}", 300 + swing + 0.01 * std::sin(1e3 * frame * pixel),
                              pixel % 8 == 7 ? '\n' : ',');
      }
    }
    folder.write(name, frames + "# end\n");
  }
  const Outcome outcome =
      runRecipe("wave-bond", "a.csv",
                {".recordings=b.csv, c.csv, d.csv", ".regions=[[5,0],[7,7]]", ".sound=[[0,0],[2,7]]"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(reading("wave_bond", 0).at("verdict"), "disbond");
  EXPECT_NEAR(reading("wave_bond", 0).at("depth_mm"), 0.25, 0.01);
  EXPECT_NEAR(reading("wave_bond", 0).at("air_gap_mm"), 0.00955, 0.0005);

  // The instrument's phase is taken out once.
  folder.write("thick.csv", "frequency (Hz),phase (deg)\n0.25,-60\n0.5,-65\n1,-70\n3,-80\n");
  const Outcome referred = runRecipe("wave-bond", "a.csv",
                                     {".recordings=b.csv, c.csv, d.csv", ".regions=[[5,0],[7,7]]",
                                      ".sound=[[0,0],[2,7]]", ".reference=thick.csv"});
  EXPECT_THAT(referred.err, ::testing::HasSubstr("the reference is not used"));
  EXPECT_NEAR(reading("wave_bond", 0).at("air_gap_mm"), 0.00955, 0.0005);
}

TEST_F(ThermalWaveRecipes, RefuseWhatTheyCannotUse) {
  folder.write("sweep.csv", "f (Hz),Phase (deg)\n1,-30\n2,-36\n");
  folder.write("line.csv", "x (mm),Phase (deg)\n1,-30\n2,-36\n");
  folder.write("amplitudes.csv", "f (Hz),Amplitude (mK)\n1,30\n2,20\n");
  folder.write("high.csv", "f (Hz),Phase (deg)\n10,-50\n20,-55\n");
  const std::vector<std::pair<Outcome, std::string>> cases{
      {runRecipe("wave-thickness", "line.csv", {}), "states no frequency"},
      {runRecipe("wave-thickness", "amplitudes.csv", {}), "no table of phases"},
      {runRecipe("wave-thickness", "sweep.csv", {".reference=high.csv"}), "reference covers 10 to 20 Hz"},
      {runRecipe("wave-thickness", "sweep.csv", {".reference=sweep.csv", ".beam=1mm"}), "reference_material"},
      {runRecipe("wave-thickness", "sweep.csv", {".thinnest=1mm", ".thickest=0.1mm"}), "not below"},
      {runRecipe("wave-wedge", "sweep.csv", {}), "needs a thickness"},
      {run({"run", "wave-thickness", "sweep.csv"}), "material"}};
  for (const auto& [outcome, cause] : cases) {
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

TEST_F(ThermalWaveRecipes, ArePlanned) {
  const Outcome outcome = run(
      {"plan", "--setup", "part.toml", "--set", "excitation.kind=periodic", "--json", "--chart", "plan.svg"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto plan = nlohmann::json::parse(outcome.out);
  EXPECT_NEAR(plan.at("test_frequency_Hz"), 0.4 / (std::numbers::pi * 0.0625), 1e-4);
  EXPECT_TRUE(plan.at("phase_noise_deg").is_null() && plan.at("reasons").contains("phase_noise_deg"));
  EXPECT_THAT(contentOf(folder / "plan.svg"), HasSubstr("Frequency (Hz)"));
}

}  // namespace
}  // namespace heatwake::testing
