// Cameras' files on their way through the plugins and the inspect recipe.

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/registry.h"
#include "heatwake/core/pipeline/run.h"
#include "heatwake/core/pipeline/save.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/locations.h"
#include "support/camera_files.h"
#include "support/input_refusal.h"
#include "support/inspection.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;

/// As a camera would have recorded a surface of this emissivity at these temperatures.
std::string asSeq(const Sequence& shot, double emissivity) {
  const SequenceInfo& info = shot.info();
  std::vector<float> pixels(info.pixelsPerFrame());
  std::string seq;
  for (int index = 0; index < info.frames; ++index) {
    FlirFrame frame{.width = info.width, .height = info.height, .emissivity = emissivity};
    frame.milliseconds += std::lround(1e3 * info.times[index]);
    const double mirrored = (1 - emissivity) * frame.countsOfBlackBody(frame.reflectedTemperature);
    shot.read(index, pixels);
    for (const float kelvin : pixels) {
      const long count =
          std::lround(std::min(emissivity * frame.countsOfBlackBody(kelvin) + mirrored, 65535.0));
      frame.payload += static_cast<char>(count % 256);
      frame.payload += static_cast<char>(count / 256);
    }
    seq += frame.block();
  }
  return seq;
}

class CameraFormats : public ::testing::Test {
 protected:
  std::string refusalOf(const std::string& content) const {
    return inputRefusal(
        [&] { openSequence(folder.write("shot.seq", content + std::string(200, '\0')), {}, registry); });
  }

  /// The demo as an SEQ, and a setup that leaves its times and calibration to the file.
  std::pair<SequencePtr, heatwake::Setup> demoAsSeq(std::optional<double> emissivity) const {
    heatwake::Setup own = setup;
    own.camera = {.pixelSize = setup.camera.pixelSize, .emissivity = emissivity};
    return {openSequence(folder.write("demo.seq", asSeq(*tiff, 0.75)), own, registry), own};
  }

  /// A pixel soon after the flash, as the inspect recipe has it after the emissivity step.
  float correctedPixel(const SequencePtr& shot, const heatwake::Setup& given,
                       const std::filesystem::path& map = {}) const {
    PlanOptions options;
    if (!map.empty()) {
      options.overrides.push_back(parseAssignment("emissivity.map=" + map.string()));
    }
    const Plan whole = planRecipe(findRecipe("inspect"), registry, options);
    const auto last =
        std::ranges::find(whole, "emissivity", [](const PlannedStep& planned) { return planned.step.name; });
    const Workspace workspace = runPlan({whole.begin() + 1, last + 1}, {.input = "shot", .setup = given},
                                        registry, {.keepStacks = true}, {.products = {{"sequence", shot}}});
    const Stack& stack = *workspace.find<Stack>("stack");
    return stack.frame(stack.count() / 4).back();
  }

  ScratchFolder folder;
  Registry registry = loadPlugins();
  heatwake::Setup setup = readSetup(shareFolder() / "demo/coating-disbonds.toml");
  SequencePtr tiff = openSequence(shareFolder() / "demo/coating-disbonds.tif", setup, registry);
};

TEST_F(CameraFormats, TheDemoAsSeqGivesTheDefectsOfItsTiff) {
  const Inspection expected = inspect(tiff, setup);
  const auto [seq, own] = demoAsSeq({});
  EXPECT_THAT(seq->info().warnings, ::testing::IsEmpty());
  const Inspection found = inspect(seq, own);
  ASSERT_FALSE(expected.indications().empty());
  ASSERT_EQ(found.indications().size(), expected.indications().size());
  for (const Indication& flaw : expected.indications()) {
    const Indication& same = found.nearest(flaw.centre());
    EXPECT_NEAR(same.centre().x, flaw.centre().x, 0.05) << flaw;
    EXPECT_NEAR(same.centre().y, flaw.centre().y, 0.05) << flaw;
    EXPECT_NEAR(same.diameter() / flaw.diameter(), 1, 0.005) << flaw;
    // Rounding to the camera's counts is fresh noise.
    EXPECT_NEAR(same.depth, flaw.depth, flaw.depthSigma) << flaw;
    EXPECT_EQ(same.kind, flaw.kind) << flaw;
  }
}

TEST_F(CameraFormats, NoEmissivityIsAppliedTwice) {
  const float surface = correctedPixel(tiff, setup);
  ASSERT_GT(surface, FlirFrame{}.reflectedTemperature + 5) << "or a second correction would hardly show";
  const auto [seq, own] = demoAsSeq(0.75);
  EXPECT_NEAR(correctedPixel(seq, own), surface, 0.01);

  const SequenceInfo& info = tiff->info();
  const std::filesystem::path map = folder / "map.npy";
  saveSequence(*sequenceInMemory({.width = info.width, .height = info.height, .frames = 1},
                                 std::vector<float>(info.pixelsPerFrame(), 0.75)),
               map, writerFor(map, registry));
  EXPECT_THAT(inputRefusal([&, shot = seq, given = own] { correctedPixel(shot, given, map); }),
              HasSubstr("set camera.emissivity to 1"));
  auto [apparent, black] = demoAsSeq(1);
  black.camera.reflectedTemperature = FlirFrame{}.reflectedTemperature;
  // The step works in a band of its own, which is not quite that of the invented camera.
  EXPECT_NEAR(correctedPixel(apparent, black, map), surface, 0.2);
}

TEST_F(CameraFormats, AnExportIsNotCorrectedForEmissivityAgain) {
  const auto [seq, own] = demoAsSeq(0.75);
  const float surface = correctedPixel(seq, own);
  for (const char* name : {"a.tif", "a.npy", "a.h5", "a.nrrd", "a.csv"}) {
    SCOPED_TRACE(name);
    saveSequence(*asCalibrated(seq), folder / name, writerFor(name, registry));
    const SequencePtr copy = openSequence(folder / name, own, registry);
    EXPECT_THAT(copy->info().warnings,
                ::testing::ElementsAre(HasSubstr("camera.emissivity cannot be applied")));
    EXPECT_EQ(correctedPixel(copy, own), surface);
    EXPECT_THAT(openSequence(folder / name, {}, registry)->info().warnings, ::testing::IsEmpty());
    EXPECT_THAT(inputRefusal([&] { correctedPixel(copy, {.camera = {.emissivity = 1}}, folder / "a.tif"); }),
                HasSubstr("before it was exported"));
  }
}

TEST_F(CameraFormats, AnExportOfCountsOrOfApparentTemperaturesCanStillBeCorrected) {
  const std::filesystem::path file = folder / "a.tif";
  for (const bool counts : {true, false}) {
    saveSequence(counts ? *asCounts(demoAsSeq(0.75).first) : *asCalibrated(demoAsSeq(1).first), file,
                 writerFor(file, registry));
    EXPECT_FALSE(openSequence(file, {}, registry)->info().emissivityApplied);
  }
}

TEST_F(CameraFormats, AirAndWindowKeysWarnUnlessTheyAreApplied) {
  const heatwake::Setup given{.camera = {.distance = 2, .windowTransmission = 0.9}};
  EXPECT_THAT(openSequence(shareFolder() / "demo/coating-disbonds.tif", given, registry)->info().warnings,
              ::testing::ElementsAre(HasSubstr("camera.distance and camera.window_transmission cannot be")));
  const FlirFrame frame{.width = 2, .height = 1, .payload = "abcd"};
  EXPECT_THAT(openSequence(folder.write("one.fff", frame.block()), given, registry)->info().warnings,
              ::testing::IsEmpty());
}

TEST_F(CameraFormats, ThoseThatAreNotReadAreNamedButNotOffered) {
  using ::testing::AllOf;
  EXPECT_THAT(refusalOf("AFF"), AllOf(HasSubstr("Agema AFF"), HasSubstr("export MAT or CSV")));
  EXPECT_THAT(refusalOf("FLIR ATS-US File"), AllOf(HasSubstr("FLIR ATS"), HasSubstr("as SFMOV")));
  EXPECT_THAT(refusalOf("TC\x05\x0C"), HasSubstr("Telops HCC"));
  EXPECT_THAT(refusalOf("TC1;TC2"), AllOf(HasSubstr("PTW"), ::testing::Not(HasSubstr("unread"))));
}

}  // namespace
}  // namespace heatwake::testing
