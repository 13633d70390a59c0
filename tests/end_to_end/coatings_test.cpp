// Thickness, diffusivity and lock-in, on shots made from closed forms.

#include <algorithm>

#include <gmock/gmock.h>

#include "heatwake/core/pipeline/save.h"
#include "support/coated_shot.h"
#include "support/fine_shot.h"
#include "support/input_refusal.h"
#include "support/inspection.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

using std::numbers::pi;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::SizeIs;
using Course = std::function<double(double)>;
using Settings = std::map<std::string, std::string>;

constexpr std::array coatings = {0.2e-3, 0.4e-3, 0.7e-3};

std::vector<Course> forEachCoating(const std::function<double(const Zirconia&, double)>& rise) {
  std::vector<Course> courses;
  courses.reserve(coatings.size());
  for (const double thickness : coatings) {
    courses.emplace_back([=](double time) { return rise({thickness}, time); });
  }
  return courses;
}

/// NaN unless nearly all of the band's pixels have a value.
double medianOfBand(const Image& map, std::size_t band) {
  std::vector<float> values;
  for (int y = 0; y < map.height; ++y) {
    std::copy_if(&map(12 * band + 3, y), &map(12 * band + 9, y), std::back_inserter(values),
                 [](float value) { return std::isfinite(value); });
  }
  std::ranges::sort(values);
  return values.size() < 66 ? noValue : values[values.size() / 2];
}

void expectCoatings(const Inspection& result, double share) {
  for (std::size_t band = 0; band < coatings.size(); ++band) {
    const double found = medianOfBand(result.map("thickness"), band);
    EXPECT_NEAR(found / coatings.at(band), 1, share) << band;
    EXPECT_NEAR(found, coatings.at(band), 2 * medianOfBand(result.map("thickness_sigma"), band)) << band;
  }
}

const Record& readingOf(const Inspection& result, const std::string& graph, std::size_t index = 0) {
  return result.workspace.find<Graph>(graph)->readings.at(index).values;
}

SequencePtr flashShot(int frames = 250) {
  return filmBands(
      forEachCoating([](const Zirconia& part, double time) { return 6e3 * part.flash(time - 0.074); }), 100,
      frames);
}

SequencePtr stepShot() {
  return filmBands(
      forEachCoating([](const Zirconia& part, double time) { return 2e4 * part.step(time - 0.074); }), 100,
      400);
}

/// Settled long ago, under the flux 1 - cos wt, on a part that still warms.
Course oscillation(std::complex<double> wave, double frequency) {
  return [=](double time) {
    return 0.8 * std::sqrt(time + 30) - (wave * std::polar(1.0, 2 * pi * frequency * time)).real();
  };
}

SequencePtr steadyShot(double frequency, double lampPhase = 0) {
  return filmBands(forEachCoating([=](const Zirconia& part, double time) {
                     return oscillation(std::polar(6e3, lampPhase) * part.wave(frequency), frequency)(time);
                   }),
                   30 * frequency, 400);
}

Setup periodicSetup(double frequency) {
  return Zirconia::setup(
      {.kind = ExcitationKind::periodic, .frequency = frequency, .start = -100 / frequency});
}

std::string saved(const ScratchFolder& folder, const std::string& name, const Sequence& shot) {
  saveSequence(shot, folder / name, writerFor(name, loadPlugins()));
  return (folder / name).string();
}

TEST(Thickness, IsMappedUnderAFlashAStepAndALongPulse) {
  const Inspection whole = inspect(flashShot(), Zirconia::setup());
  expectCoatings(whole, 0.01);
  EXPECT_FALSE(whole.indications().empty());
  for (const Indication& band : whole.indications()) {
    EXPECT_TRUE(band.hasFlag("thickness-change")) << band;
  }

  expectCoatings(inspect(stepShot(), Zirconia::setup({ExcitationKind::step}), {}, "thickness"), 0.01);
  const auto pulse = [](const Zirconia& part, double time) {
    return 2e4 * (part.step(time - 0.074) - part.step(time - 1.074));
  };
  expectCoatings(inspect(filmBands(forEachCoating(pulse), 100, 300),
                         Zirconia::setup({ExcitationKind::longPulse, 1}), {}, "thickness"),
                 0.01);
}

TEST(Thickness, ForgivesASubstrateThatIsStatedRoughly) {
  heatwake::Setup setup = Zirconia::setup();
  setup.specimen.layers[1].material->conductivity *= 1.25;
  expectCoatings(inspect(flashShot(), setup, {}, "thickness"), 0.015);
}

TEST(Thickness, GivesNoNumberWhereTheHeatHasNotCrossedTheCoating) {
  const Inspection result = inspect(flashShot(26), Zirconia::setup(), {}, "thickness");
  EXPECT_NEAR(medianOfBand(result.map("thickness"), 0) / coatings[0], 1, 0.03);
  EXPECT_GT(
      std::ranges::count_if(result.map("thickness").pixels, [](float value) { return std::isnan(value); }),
      130);
  EXPECT_THAT(result.workspace.warnings, Contains(HasSubstr("greater than this shot")));
}

TEST(Thickness, IsThatOfAPlatesWallEvenUnderAnotherLayer) {
  const Zirconia plate{.thickness = 0.5e-3, .reflection = 1};
  heatwake::Setup setup = Zirconia::setup();
  setup.specimen.layers.pop_back();
  const SequencePtr shot =
      filmBands({[&](double time) { return 6e3 * plate.flash(time - 0.074); }}, 100, 150);
  EXPECT_NEAR(medianOfBand(inspect(shot, setup, {}, "thickness").map("thickness"), 0), 0.5e-3, 0.005e-3);

  // The same plate, stated as a known layer over an unknown one.
  setup.specimen.layers.insert(setup.specimen.layers.begin(), {setup.specimen.layers[0].material, 0.1e-3});
  EXPECT_NEAR(medianOfBand(inspect(shot, setup, {}, "thickness").map("thickness"), 0), 0.4e-3, 0.005e-3);
}

TEST(Thickness, AllowsForATranslucentCoating) {
  // Lau's equation 15 for the direct wave; the echoes come too late to tell where the light was absorbed.
  constexpr double depth = 25e-6;
  const Course translucent = [](double time) {
    const Zirconia part{0.6e-3};
    const double x = std::sqrt(Zirconia::diffusivity * std::max(time, 0.0)) / depth;
    const double direct = x < 20 ? std::sqrt(pi) * x * std::exp(x * x) * std::erfc(x) : 1 - 1 / (2 * x * x);
    return time > 0 ? 6e3 * (part.flash(time) + (direct - 1) * Zirconia{1}.flash(time)) : 0;
  };
  const SequencePtr table = tableOf({translucent}, -0.049, 200, 500);
  heatwake::Setup setup = Zirconia::setup({.start = 0.049});
  const Record opaque = readingOf(inspect(table, setup, {}, "thickness"), "thickness_fit");
  const Record allowed = readingOf(
      inspect(table, setup, {{"thickness.absorption_depth", "25 um"}}, "thickness"), "thickness_fit");
  EXPECT_NEAR(allowed.number("thickness"), 0.6e-3, 0.006e-3);
  EXPECT_FALSE(opaque.number("misfit") < 10 * allowed.number("misfit"));
}

TEST(Thickness, OfCurvesFromASlowDetector) {
  constexpr double lag = 0.03;
  const auto lagging = [](const Zirconia& part, double time) {
    double sum = 0;
    for (int slice = 0; slice < 100; ++slice) {
      sum += part.step(time + lag * std::log1p(-(slice + 0.5) / 100)) / 100;
    }
    return 2e4 * sum;
  };
  const SequencePtr table = tableOf(forEachCoating(lagging), -0.1, 100, 250);
  const heatwake::Setup setup = Zirconia::setup({.kind = ExcitationKind::step, .start = 0.1});
  const Inspection result = inspect(table, setup, {{"remove-lag.lag", "30 ms"}}, "thickness");
  for (std::size_t curve = 0; curve < coatings.size(); ++curve) {
    EXPECT_NEAR(readingOf(result, "thickness_fit", curve).number("thickness") / coatings.at(curve), 1, 0.02);
  }
  EXPECT_THAT(result.workspace.find<Graph>("thickness_fit")->curves, SizeIs(6));
  EXPECT_FALSE(
      std::abs(readingOf(inspect(table, setup, {}, "thickness"), "thickness_fit").number("thickness") /
                   coatings[0] -
               1) < 0.04);
}

TEST(DiffusivityMap, GivesTheResistanceOfACoatingOfKnownThickness) {
  heatwake::Setup setup = Zirconia::setup();
  setup.specimen.layers[0] = {Material{.conductivity = 3, .heatCapacity = 2.5e6}, coatings[1]};
  const SequencePtr shot =
      filmBands({[](double time) { return 6e3 * Zirconia{coatings[1]}.flash(time - 0.074); }}, 100, 200);
  const Inspection result = inspect(shot, setup, {}, "diffusivity-map");
  EXPECT_NEAR(medianOfBand(result.map("diffusivity"), 0) / Zirconia::diffusivity, 1, 0.03);
  EXPECT_NEAR(medianOfBand(result.map("thermal_resistance"), 0) / coatings[1], 1, 0.03);

  // Two sigmas of a tenth of the coating, whatever lies beneath; diffusivity goes with its square.
  setup.given["tolerances.thickness"] = "0.04 mm";
  const Image sigma = inspect(shot, setup, {}, "diffusivity-map").map("diffusivity_sigma");
  EXPECT_NEAR(medianOfBand(sigma, 0) / Zirconia::diffusivity, 0.1, 0.01);
}

TEST(LogSlope, StartsAtAHalfAndTurnsAtATimeThatGoesWithTheSquareOfTheThickness) {
  const auto curves = forEachCoating([](const Zirconia& part, double time) { return 2e4 * part.step(time); });
  const Inspection result = inspect(tableOf(curves, 0.004, 500, 2500),
                                    {.excitation = {.kind = ExcitationKind::step}}, {}, "log-slope");
  EXPECT_NEAR(result.workspace.find<Graph>("log_slope_curves")->curves[2].y[8], 0.5, 0.02);
  const auto timeOf = [&](std::size_t curve) {
    return readingOf(result, "log_slope_curves", curve).number("inflection_time");
  };
  EXPECT_NEAR(timeOf(2) / timeOf(0) / std::pow(coatings[2] / coatings[0], 2), 1, 0.05);

  const Graph::Curve& flash = result.workspace.find<Graph>("response_curves")->curves[1];
  for (const std::size_t bin : {10, 25, 40}) {
    EXPECT_NEAR(flash.y[bin] / (2e4 * Zirconia{coatings[1]}.flash(flash.x[bin])), 1, 0.03) << flash.x[bin];
  }
}

TEST(LogSlope, AFlashIntegratesToAStep) {
  const Course flash = [](double time) { return 6e3 * Zirconia{coatings[1]}.flash(time); };
  const Inspection result = inspect(tableOf({flash}, 0.004, 500, 1000), {}, {}, "log-slope");
  const Graph::Curve& step = result.workspace.find<Graph>("response_curves")->curves[0];
  EXPECT_NEAR(step.y.back() / (6e3 * Zirconia{coatings[1]}.step(step.x.back())), 1, 0.005);
}

TEST(Gauge, NeedsOneKnownPieceAndNoMaterial) {
  const Settings settings = {{"gauge.thickness", "0.4 mm"}, {"gauge.region", "[[15, 0], [20, 11]]"}};
  expectCoatings(inspect(flashShot(), {}, settings, "gauge"), 0.04);
  EXPECT_THAT(inputRefusal([&] { inspect(flashShot(20), {}, settings, "gauge"); }),
              HasSubstr("no inflection time"));
}

TEST(Gauge, TimesACalibrationShotByItself) {
  const ScratchFolder folder;
  const SequencePtr later =
      filmBands({[](double time) { return 6e3 * Zirconia{0.4e-3}.flash(time - 0.134); }}, 100, 250);
  Settings settings = {{"gauge.thickness", "0.4 mm"}, {"gauge.shot", saved(folder, "piece.npy", *later)}};
  expectCoatings(inspect(flashShot(), {.excitation = {.start = 0.074}}, settings, "gauge"), 0.04);

  remove(folder / "piece.npy.json");
  EXPECT_THAT(inputRefusal([&] { inspect(flashShot(), {}, settings, "gauge"); }), HasSubstr("time stamps"));
}

TEST(Gauge, TakesTheLagOutOfTheCalibrationShotToo) {
  const ScratchFolder folder;
  const SequencePtr shot =
      filmBands({[](double time) { return 4e5 * Zirconia{0.4e-3}.step(time - 0.074); }}, 100, 400);
  const Settings settings = {{"gauge.thickness", "0.4 mm"},
                             {"gauge.shot", saved(folder, "same.npy", *shot)},
                             {"remove-lag.lag", "8 ms"}};
  const Inspection result = inspect(shot, {.excitation = {.kind = ExcitationKind::step}}, settings, "gauge");
  EXPECT_NEAR(medianOfBand(result.map("thickness"), 0), 0.4e-3, 0.002e-3);
}

TEST(Thickness, WarnsOfAFrequencyUnlikeTheStatedOne) {
  EXPECT_THAT(inspect(steadyShot(0.25), periodicSetup(0.252), {}, "thickness").workspace.warnings,
              Contains(HasSubstr("shifts every phase")));
}

TEST(LockIn, AHalfSpaceLags45DegreesDespiteATrendAndAPartialPeriod) {
  // 13.7 frames a period, and 5.4 periods.
  const double frequency = 0.73;
  const SequencePtr shot = filmBands({oscillation(std::polar(2.0, -pi / 4), frequency)}, 10, 75);
  const Inspection result = inspect(shot, {.excitation = {.start = -100 / frequency}}, {}, "lock-in");
  EXPECT_NEAR(readingOf(result, "oscillation").number("frequency"), frequency, 2e-4);
  const Inspection stated = inspect(shot, periodicSetup(frequency), {}, "lock-in");
  EXPECT_NEAR(medianOfBand(stated.map("phase"), 0), -pi / 4, 0.002);
  EXPECT_NEAR(medianOfBand(stated.map("amplitude"), 0), 2, 0.03);
}

TEST(LockIn, FindsASquareWaveAndItsStartAndGivesTheThickness) {
  const double frequency = 0.31;
  const auto square = [=](const Zirconia& part, double time) {
    return 8e3 * part.squareWave(time - 1.03, frequency);
  };
  const SequencePtr shot = filmBands(forEachCoating(square), 20, 400);
  const Inspection found = inspect(shot, Zirconia::setup({ExcitationKind::periodic}), {}, "thickness");
  expectCoatings(found, 0.015);
  const Inspection stated =
      inspect(shot, Zirconia::setup({.kind = ExcitationKind::periodic, .start = 1.03}), {}, "lock-in");
  for (std::size_t band = 0; band < coatings.size(); ++band) {
    EXPECT_NEAR(medianOfBand(stated.map("phase"), band),
                std::arg(Zirconia{coatings.at(band)}.wave(frequency)), 0.01);
  }
}

TEST(LockIn, RefusesAShotThatDoesNotOscillateAsStated) {
  EXPECT_THAT(inputRefusal([] { inspect(flashShot(), {}, {}, "lock-in"); }),
              HasSubstr("no clear oscillation"));
  EXPECT_THAT(inputRefusal([] { inspect(steadyShot(0.3), periodicSetup(0.2), {}, "lock-in"); }),
              HasSubstr("oscillates at 0.3 Hz"));
}

TEST(PhaseThickness, ReportsBothUnlessARangeOrASecondFrequencySettlesIt) {
  const Inspection alone = inspect(steadyShot(0.25), periodicSetup(0.25), {}, "thickness");
  EXPECT_TRUE(std::isnan(alone.map("thickness")(30, 5)));
  EXPECT_NEAR(medianOfBand(alone.map("thickness_upper"), 2) / coatings[2], 1, 0.02);
  EXPECT_LT(medianOfBand(alone.map("thickness_lower"), 2), 0.3e-3);
  EXPECT_THAT(alone.workspace.warnings, Contains(HasSubstr("two values fit")));

  const Inspection ranged =
      inspect(steadyShot(0.25), periodicSetup(0.25), {{"thickness.least", "0.5 mm"}}, "thickness");
  EXPECT_NEAR(medianOfBand(ranged.map("thickness"), 2) / coatings[2], 1, 0.02);

  const ScratchFolder folder;
  expectCoatings(inspect(steadyShot(0.25), periodicSetup(0.25),
                         {{"thickness.second_shot", saved(folder, "fast.csv", *steadyShot(1))}}, "thickness"),
                 0.02);
}

TEST(PhaseThickness, TakesTheInstrumentsPhaseFromAThickSample) {
  const ScratchFolder folder;
  const SequencePtr thick = filmBands({oscillation(std::polar(2.0, -pi / 4 - 0.6), 0.25)}, 7.5, 400);
  const Inspection result =
      inspect(steadyShot(0.25, -0.6), Zirconia::setup({.kind = ExcitationKind::periodic, .frequency = 0.25}),
              {{"thickness.reference", saved(folder, "thick.csv", *thick)}, {"thickness.least", "0.5 mm"}},
              "thickness");
  EXPECT_NEAR(medianOfBand(result.map("thickness"), 2) / coatings[2], 1, 0.02);
}

TEST(PeriodicInspection, DoesNotTakeTheHaloOfASmallFlawForItsOutline) {
  const Scene scene{.width = 56,
                    .height = 48,
                    .pixelSize = 0.55e-3,
                    .thickness = 5e-3,
                    .conductivity = 50,
                    .lateralConductivity = 50,
                    .heatCapacity = 3.7e6,
                    .flaws = {{blob({28, 24}, 4.5), 0.8e-3, SimulatedFlaw::Kind::cavity}},
                    .frameRate = 16.7,
                    .frames = 200,
                    .start = 0.45,
                    .energy = 1e4,
                    .cellsPerPixel = 2,
                    .frequency = 0.69};
  const Inspection result = inspect(film(scene, solveFinely(scene)), setupOf(scene));
  EXPECT_NEAR(result.nearest({28, 24}).diameter(), 9, 1);
}

TEST(PeriodicInspection, FindsAndSizesFlawsThroughMarks) {
  const Scene scene{.width = 80,
                    .flaws = {{blob({20, 24}, 8, 0.15), 0.5e-3, SimulatedFlaw::Kind::crack, 4e-3},
                              {blob({58, 24}, 6), 0.8e-3}},
                    .frameRate = 2.3,
                    .frames = 200,
                    .start = 2,
                    .energy = 1000,
                    .cellsPerPixel = 2,
                    .frequency = 0.08};
  const SequencePtr shot =
      film(scene, solveFinely(scene),
           {.response = [](Point place) { return std::hypot(place.x - 40, place.y - 10) < 4 ? 0.6 : 1; }});
  const Inspection result = inspect(shot, setupOf(scene));
  ASSERT_THAT(result.indications(), SizeIs(2));
  for (const SimulatedFlaw& flaw : scene.flaws) {
    const Indication& found = result.nearest(centroidOf(flaw.outline));
    EXPECT_NEAR(found.diameter() / diameterOf(flaw.outline), 1, 0.07) << found;
    EXPECT_NEAR(found.diameter(), diameterOf(flaw.outline), 2 * found.diameterSigma) << found;
    EXPECT_THAT(found.reasons.at("depth"), HasSubstr("one frequency"));
  }
  EXPECT_THAT(inspect(shot, {.excitation = {ExcitationKind::periodic}}).indications(), SizeIs(2));
}

TEST(PeriodicInspection, ASoundPlateIsInconclusiveAtItsBlindDepth) {
  const Scene scene{
      .thickness = 4e-3, .frameRate = 4, .frames = 200, .start = 2, .energy = 2000, .frequency = 0.2};
  const Inspection result = inspect(film(scene, solveFinely(scene)), setupOf(scene));
  EXPECT_THAT(result.indications(), SizeIs(0));
  EXPECT_THAT(result.coverage().gaps, Contains(HasSubstr("would not have shown at this frequency")));
}

}  // namespace
}  // namespace heatwake::testing
