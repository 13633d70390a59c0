#include "heatwake/core/setup/setup_file.h"

#include <gmock/gmock.h>

#include "support/input_refusal.h"
#include "support/scratch_folder.h"

namespace heatwake {
namespace {

using ::testing::HasSubstr;

Setup setupFrom(std::string_view text, const std::vector<std::string>& assignments = {}) {
  const testing::ScratchFolder folder;
  std::vector<Entry> overrides;
  overrides.reserve(assignments.size());
  for (const std::string& assignment : assignments) {
    overrides.push_back(parseAssignment(assignment));
  }
  return readSetup(folder.write("shot.toml", text), overrides);
}

std::string setupRefusal(std::string_view text, const std::vector<std::string>& assignments = {}) {
  return testing::inputRefusal([&] { setupFrom(text, assignments); });
}

Material layerMaterial(const std::string& keys, const std::vector<std::string>& assignments = {}) {
  return *setupFrom("layers = [{" + keys + "}]", assignments).specimen.layers.at(0).material;
}

std::string layerRefusal(const std::string& keys) {
  return testing::inputRefusal([&] { layerMaterial(keys); });
}

const std::string steelKeys =
    "conductivity = '60 W/(m K)', density = '8000 kg/m3', specific_heat = '500 J/(kg K)'";

// Setups like this one exist, so it must stay readable.
constexpr std::string_view setupVersion1 = R"toml(version = 1
[input]
dataset = "Data/Tdata"
time_axis = "last"
[camera]
frame_rate = "100 Hz"
pixel_size = "0.35 mm"
count = "0.01 K"
blur = "0.6 px"
emissivity = 0.9
reflected_temperature = "22 °C"
[excitation]
kind = "periodic"
duration = "6 s"
frequency = "0.25 Hz"
start = "-20 ms"
[specimen]
surface_loss = "15 W/(m2 K)"
[[layers]]
thickness = "unknown"
material = "ysz"
[[layers]]
thickness = "2 mm"
conductivity = "0.5 W/(m K)"
lateral_conductivity = ["8 W/(m K)", "2 W/(m K)"]
density = "1600 kg/m3"
specific_heat = "1000 J/(kg K)"
diffusivity = "0.3125 mm2/s"
[report]
title = "T"
part = "P"
serial = "007"
operator = "O"
procedure = "R"
notes = "N"
)toml";

TEST(SetupFile, ReadsEveryKeyOfVersion1) {
  const auto setup = setupFrom(setupVersion1);
  EXPECT_EQ(setup.input.dataset, "Data/Tdata");
  EXPECT_EQ(setup.input.timeAxis, TimeAxis::last);
  EXPECT_EQ(setup.camera.frameRate, 100);
  EXPECT_EQ(setup.camera.pixelSize, 0.00035);
  EXPECT_EQ(setup.camera.count, 0.01);
  EXPECT_EQ(setup.camera.blur, 0.6);
  EXPECT_EQ(setup.camera.emissivity, 0.9);
  EXPECT_EQ(setup.camera.reflectedTemperature, 295.15);
  EXPECT_EQ(setup.excitation.kind, ExcitationKind::periodic);
  EXPECT_EQ(setup.excitation.duration, 6);
  EXPECT_EQ(setup.excitation.frequency, 0.25);
  EXPECT_EQ(setup.excitation.start, -0.02);
  EXPECT_EQ(setup.specimen.surfaceLoss, 15);
  const auto& [title, part, serial, operatorName, procedure, notes] = setup.report;
  EXPECT_EQ(title + part + serial + operatorName + procedure + notes, "TP007ORN");

  ASSERT_EQ(setup.specimen.layers.size(), 2);
  const Layer& coating = setup.specimen.layers[0];
  EXPECT_TRUE(coating.thicknessSought);
  EXPECT_EQ(coating.thickness, std::nullopt);
  EXPECT_EQ(coating.material->name, "ysz");
  const Layer& plate = setup.specimen.layers[1];
  EXPECT_EQ(plate.thickness, 0.002);
  EXPECT_DOUBLE_EQ(plate.material->conductivity, 0.5);
  EXPECT_EQ(plate.material->heatCapacity, 1.6e6);
  EXPECT_EQ(plate.material->lateralConductivity, (std::array{8.0, 2.0}));
  EXPECT_EQ(setup.given.at("layers.2.thickness"), "2 mm");
}

TEST(SetupFile, ReadsAFileFromWindows) {
  EXPECT_EQ(setupFrom("\xEF\xBB\xBF[report]\r\nnotes = '''a\r\nb'''\r\n").report.notes, "a\nb");
}

TEST(SetupFile, ReadsWhatPeopleType) {
  for (const auto* layer : {"[[layers]]\nthickness = '0,4 mm'\nmaterial = 'Mild Steel'",
                            "[[Layers]]\nTHICKNESS = '400UM'\nMaterial = 'STEEL'",
                            "[[layers]]\nthickness\u00A0=\u00A0“400\u00A0µm”\nmaterial = ‘mild\u00A0steel’",
                            "[[layers]]\nthickness = 0,4 mm  # measured\nmaterial = Mild Steel",
                            "[[layers]]\r\nthickness = '400 \xB5m'\r\nmaterial = 'steel'"}) {
    const auto setup = setupFrom(layer);
    EXPECT_EQ(setup.specimen.layers.at(0).thickness, 0.0004) << layer;
    EXPECT_EQ(setup.specimen.layers.at(0).material->name, "mild-steel") << layer;
    EXPECT_THAT(setup.warnings, ::testing::IsEmpty());
  }
  EXPECT_EQ(setupFrom("[report]\nnotes = 'a “b” c'\npart = P 7").report.notes, "a “b” c");
  EXPECT_EQ(setupFrom("#", {"Camera.Pixel_Size=“0,4 mm”"}).camera.pixelSize, 0.0004);
  EXPECT_EQ(setupFrom("[input]\nunit = 'celsius'").input.text.unit, "°C");
}

TEST(SetupFile, SaysWhenACodePageIsAssumed) {
  const std::string text = "[report]\noperator = 'Dvo\xF8\xE1k'\n";
  EXPECT_THAT(setupFrom(text).warnings, ::testing::ElementsAre(HasSubstr("input.encoding")));
  for (const auto& setup :
       {setupFrom(text + "[input]\nencoding = 'windows-1250'"), setupFrom(text, {"input.encoding=cp1250"})}) {
    EXPECT_EQ(setup.report.operatorName, "Dvořák");
    EXPECT_THAT(setup.warnings, ::testing::IsEmpty());
  }
}

TEST(SetupFile, TheLastOverrideOfAKeyCounts) {
  const auto setup = setupFrom(
      setupVersion1, {"camera.frame_rate=25Hz", "camera.frame_rate = \"50 Hz\"", "report.serial=0010",
                      "layers.1.thickness=3mm", "layers.2.lateral_conductivity=['1 W/mK', '3 W/mK']"});
  EXPECT_EQ(setup.camera.frameRate, 50);
  EXPECT_EQ(setup.given.at("camera.frame_rate"), "50 Hz");
  EXPECT_EQ(setup.report.serial, "0010");
  EXPECT_EQ(setup.specimen.layers[0].thickness, 0.003);
  EXPECT_FALSE(setup.specimen.layers[0].thicknessSought);
  EXPECT_EQ(setup.specimen.layers[1].material->lateralConductivity, (std::array{1.0, 3.0}));
}

TEST(SetupFile, SuggestsTheKeyThatWasMeant) {
  EXPECT_THAT(
      setupRefusal("[camera]\nframerate = '5 Hz'"),
      HasSubstr("shot.toml, line 2: camera.framerate is not a setup key; did you mean camera.frame_rate?"));
  EXPECT_THAT(setupRefusal("[camra]\ncount = '1 K'"), HasSubstr("did you mean camera.count?"));
  EXPECT_THAT(setupRefusal("frame_rate = '5 Hz'"), HasSubstr("did you mean camera.frame_rate?"));
  EXPECT_THAT(setupRefusal("[[layer]]\nthickness = '1 mm'"), HasSubstr("did you mean layers?"));
  EXPECT_THAT(setupRefusal(setupVersion1, {"layers.2.thicknes=1mm"}), HasSubstr("mean layers.2.thickness?"));
  EXPECT_THAT(setupRefusal(setupVersion1, {"layers.0.thickness=1mm"}), HasSubstr("mean layers.1.thickness?"));
  EXPECT_THAT(setupRefusal("[camera]\nlens = 1"), HasSubstr("[camera] has frame_rate, pixel_size"));
}

TEST(SetupFile, RefusesWhatItWouldNotHonour) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"version = 2\nfuture = 1", "reads up to version 1"},
      {"[acceptance]\nmax_diametre = '5 mm'", "mean acceptance.max_diameter?"},
      {"[acceptance]\nmax_area = '5 mm'", "an area"},
      {"[acceptance]\nmin_thickness = '5 mm'\nmax_thickness = '4 mm'", "is not below"},
      {"[layers]\nthickness = '1 mm'", "double brackets"},
      {"[[camera]]\ncount = '1 K'", "single brackets"},
      {"[[layers]]", "is empty"},
      {"[camera]\nframe_rate = 50", "has no unit"},
      {"[camera]\nframe_rate = '50 Hz", "line 2: this is not valid TOML"},
      {"[camera]\ncount = '1 K'\nCount = '2 K'", "another letter case"},
      {"[input]\nunit = 'mm'", "choose counts, K, mK, °C or °F"},
      {"[input]\nencoding = 'runes'", "name an encoding"},
      {"[camera]\nframe_rate = '0 Hz'", "out of range"},
      {"[camera]\nemissivity = 95", "from 0.01 to 1"},
      {"[camera]\nemissivity = nan", "finite number"},
      {"[camera]\npixel_size = ['1 mm', '2 mm']", "several values"},
      {"[excitation]\nkind = 'laser'", "choose flash, long-pulse, step or periodic"},
      {"[excitation]\nfrequency = '1 Hz'", "belongs to periodic heating"},
      {"[excitation]\nkind = 'step'\nduration = '1 s'", "long-pulse"},
      {"[report]\nserial = 1.10", "quotation marks"},
      {"[[layers]]\nthickness = '-1 mm'", "out of range"},
      {"[[layers]]\nmaterial = 'mild stel'", "did you mean mild-steel?"},
      {"[[layers]]\ndiffusivity = '1 mm2/s'\n[[layers]]\nmaterial = 'steel'",
       "layer 1 has only a diffusivity"},
  };
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(setupRefusal(text), HasSubstr(cause)) << text;
  }
  EXPECT_THAT(setupRefusal("version = 1", {"layers.2.thickness=1mm"}), HasSubstr("skips layer 1"));
}

TEST(Layers, EverySufficientSetGivesTheSameMaterial) {
  for (const std::string& keys :
       {steelKeys, steelKeys + ", diffusivity = '15 mm2/s'",
        std::string("diffusivity = '15 mm2/s', conductivity = '60 W/(m K)'"),
        std::string("diffusivity = '15 mm2/s', density = '8000 kg/m3', specific_heat = '500 J/(kg K)'"),
        "material = 'paint', " + steelKeys}) {
    const Material material = layerMaterial(keys);
    EXPECT_DOUBLE_EQ(material.conductivity, 60) << keys;
    EXPECT_DOUBLE_EQ(material.heatCapacity, 4e6) << keys;
    EXPECT_FALSE(material.diffusivityOnly);
  }
}

TEST(Layers, ADiffusivityAloneIsMarked) {
  const Material material = layerMaterial("diffusivity = '15 mm2/s'");
  EXPECT_DOUBLE_EQ(material.diffusivity(), 15e-6);
  EXPECT_TRUE(material.diffusivityOnly);
}

TEST(Layers, AKeyChangesOnlyItsPartOfALibraryMaterial) {
  const Material denser = layerMaterial("material = 'mild steel', density = '8000 kg/m3'");
  EXPECT_EQ(denser.conductivity, 63.6);
  EXPECT_EQ(denser.heatCapacity, 8000 * 580);
  const Material measured = layerMaterial("material = 'cfrp', diffusivity = '0.4 mm2/s'");
  EXPECT_DOUBLE_EQ(measured.diffusivity(), 0.4e-6);
  EXPECT_EQ(measured.heatCapacity, 1575 * 753);
  EXPECT_EQ(measured.lateralConductivity, (std::array{5.0, 5.0}));
  EXPECT_DOUBLE_EQ(layerMaterial("material = 'al2024', conductivity = '250 W/(m K)'").diffusivity(), 98e-6);
  EXPECT_DOUBLE_EQ(layerMaterial("material = 'al2024', diffusivity = '98 mm2/s'").conductivity, 250);
}

TEST(Scale, ComesFromTwoPointsAndTheirDistance) {
  const std::string points = "[camera]\nscale_points = [[10, 20], [40, 60]]\n";
  const std::string ruler = points + "scale_distance = '25 mm'";
  EXPECT_DOUBLE_EQ(*setupFrom(ruler).camera.pixelSize, 0.5e-3);
  EXPECT_DOUBLE_EQ(*setupFrom(ruler, {"camera.pixel_size=2mm"}).camera.pixelSize, 2e-3);
  EXPECT_DOUBLE_EQ(*setupFrom("camera.pixel_size = '2 mm'",
                              {"camera.scale_points=[[0,0],[0,10]]", "camera.scale_distance=1cm"})
                        .camera.pixelSize,
                   1e-3);
  EXPECT_THAT(setupRefusal(points), HasSubstr("needs camera.scale_distance"));
  EXPECT_THAT(setupRefusal(ruler + "\npixel_size = '1 mm'"), HasSubstr("both give the scale"));
  EXPECT_THAT(setupRefusal(ruler, {"camera.scale_points=[[1,1],[1,1]]"}), HasSubstr("further apart"));
  EXPECT_THAT(setupRefusal(ruler, {"camera.scale_points=[1,1]"}), HasSubstr("not two points"));
}

TEST(Layers, AnOverrideIsNotDefeatedByTheFile) {
  EXPECT_EQ(layerMaterial(steelKeys, {"layers.1.material=copper"}).conductivity, 380);
  EXPECT_DOUBLE_EQ(layerMaterial(steelKeys, {"layers.1.diffusivity=10mm2/s"}).conductivity, 40);
}

TEST(Layers, RefusesContradictoryAndInsufficientSets) {
  EXPECT_THAT(layerRefusal(steelKeys + ", diffusivity = '16.5 mm2/s'"), HasSubstr("give 15 mm2/s"));
  EXPECT_THAT(layerRefusal("conductivity = '60 W/(m K)'"), HasSubstr("lacks density and specific_heat"));
  EXPECT_THAT(layerRefusal("diffusivity = '1 mm2/s', lateral_conductivity = '2 W/(m K)'"),
              HasSubstr("add conductivity"));
  EXPECT_THAT(layerRefusal("material = 'al2024', density = '2780 kg/m3'"), HasSubstr("give both"));
  EXPECT_THAT(layerRefusal("material = 'steel', density = '7.850 kg/m3'"), HasSubstr("density of a gas"));
  EXPECT_THAT(layerRefusal(steelKeys + ", lateral_conductivity = []"), HasSubstr("has 0 values"));
}

}  // namespace
}  // namespace heatwake
