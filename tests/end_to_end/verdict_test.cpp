// An accept claims that a flaw beyond the limits would have been seen, everywhere in the judged area.

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/result/limit_reach.h"
#include "heatwake/io/result/ruling.h"
#include "support/inspection.h"
#include "support/properties.h"
#include "support/simulated_shot.h"

namespace heatwake::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

/// A shot, and what the inspector says of it.
struct Examination {
  Scene scene{.width = 56, .height = 40, .frames = 140};
  Lens lens;
  Setup setup;
  std::map<std::string, std::string> settings;
  std::function<void(SequenceInfo&, std::vector<float>&)> spoil = [](SequenceInfo&, std::vector<float>&) {};

  explicit Examination(const std::function<void(Scene&)>& change = [](Scene&) {}) {
    change(scene);
    setup = setupOf(scene);
    setup.given = {{"layers.1.conductivity", "stated"}, {"acceptance.max_diameter", "8 mm"}};
  }

  Inspection inspection() const {
    const SequencePtr shot = film(scene, solve(scene), lens);
    SequenceInfo info = shot->info();
    std::vector<float> pixels(info.pixelsPerFrame() * info.frames);
    for (int frame = 0; frame < info.frames; ++frame) {
      shot->read(frame, std::span(pixels).subspan(frame * info.pixelsPerFrame(), info.pixelsPerFrame()));
    }
    spoil(info, pixels);
    pixels.resize(info.pixelsPerFrame() * info.frames);
    info.times.resize(info.frames);
    return inspect(sequenceInMemory(info, pixels), setup, settings);
  }
  Ruling rulingOn(const Inspection& found) const { return *rulingOf(found.workspace, {.setup = setup}); }
  Ruling ruling() const { return rulingOn(inspection()); }

  void freeze(int first, int end) {
    spoil = [=](SequenceInfo& info, std::vector<float>& pixels) {
      const auto size = static_cast<std::ptrdiff_t>(info.pixelsPerFrame());
      for (int frame = first; frame < end; ++frame) {
        std::copy_n(pixels.begin() + (first - 1) * size, size, pixels.begin() + frame * size);
      }
    };
  }
  void stretchClock(double factor) {
    spoil = [=](SequenceInfo& info, std::vector<float>&) {
      std::ranges::for_each(info.times, [=](double& time) { time *= factor; });
    };
  }
  void misstateScale(double factor) {
    spoil = [=](SequenceInfo& info, std::vector<float>&) { *info.pixelSize *= factor; };
  }
};

Polygon everywhere() { return box({-9, -9}, {99, 99}); }

std::function<double(Point)> withLampOut(double share) {
  return [=](Point place) { return std::lerp(share, 1.0, 1 / (1 + std::exp((place.x - 30) / 2))); };
}

/// A plate of laminate, plastic or steel, filmed for about the time that heat takes to cross it.
Examination drawnPart() {
  const int kind = static_cast<int>(drawBetween(0, 3));
  Examination part([&](Scene& scene) {
    scene.conductivity = std::array{0.64, 0.2, 45.0}.at(kind) * drawBetween(0.8, 1.2);
    scene.lateralConductivity = scene.conductivity * (kind == 0 ? drawBetween(1, 3) : 1);
    scene.heatCapacity = kind == 2 ? 3.7e6 : 1.7e6;
    scene.thickness = drawBetween(1.5e-3, 2.5e-3);
    scene.layerSpacing = scene.thickness / 16;
    scene.energy = scene.heatCapacity * scene.thickness * drawBetween(2, 4);
    scene.frameRate = scene.frames * scene.conductivity / scene.heatCapacity / std::pow(scene.thickness, 2) /
                      drawBetween(0.6, 1);
    scene.start = 8.4 / scene.frameRate;
    scene.absorption = [tilt = drawBetween(-0.006, 0.006)](Point place) { return 1 + tilt * (place.x - 28); };
  });
  // The part is as stated only to within the spread of what is stated.
  part.scene.conductivity *= drawBetween(0.97, 1.03);
  part.lens.seed = static_cast<unsigned>(drawBetween(1, 1e4));
  return part;
}

void drawFlawBeyondLimit(Scene& scene) {
  const bool fillsPicture = drawBetween(0, 1) < 0.25;
  SimulatedFlaw flaw{
      fillsPicture ? everywhere() : blob({drawBetween(14, 44), drawBetween(14, 26)}, drawBetween(6, 10)),
      scene.thickness * drawBetween(0.2, 0.75)};
  if (drawBetween(0, 1) < 0.4) {
    flaw.kind = SimulatedFlaw::Kind::cavity;
  } else {
    flaw.resistance = flaw.depth / scene.conductivity * std::exp(drawBetween(-1, 3));
  }
  scene.flaws = {flaw};
}

void drawMishap(Examination& part) {
  const int first = static_cast<int>(drawBetween(10, 25));
  const double factor = std::exp(drawBetween(0.7, 2.3) * (drawBetween(0, 1) < 0.5 ? 1 : -1));
  const std::vector<std::function<void()>> mishaps = {
      [] {},
      [&] { part.scene.absorption = withLampOut(drawBetween(0.02, 0.3)); },
      [&] { part.scene.energy *= drawBetween(0.03, 0.3); },
      [&] { part.freeze(first, first + static_cast<int>(drawBetween(20, 100))); },
      [&] { part.scene.frames = first + 10; },
      [&] { part.stretchClock(factor); },
      [&] { part.misstateScale(std::min(factor, 1 / factor)); },
      [&] { part.settings["diffusivity.value"] = "measured"; },
      [&] { part.setup.specimen.layers.front().material.reset(); }};
  mishaps.at(static_cast<std::size_t>(drawBetween(0, static_cast<double>(mishaps.size()))))();
}

TEST(Verdict, AFlawBeyondTheLimitIsNeverAcceptedWhateverGoesWrong) {
  holdsInTrials(30, [] {
    Examination part = drawnPart();
    drawFlawBeyondLimit(part.scene);
    drawMishap(part);
    try {
      const Ruling ruling = part.ruling();
      RC_LOG() << ::testing::PrintToString(ruling.reasons);
      RC_ASSERT(ruling.decision != Decision::accept);
    } catch (const InputError& refusal) {
      RC_SUCCEED(refusal.what());
    }
  });
}

TEST(Verdict, SoundPartsThatAreWellShotAreAcceptedNineteenTimesInTwenty) {
  std::size_t trials = 0;
  std::vector<std::string> objections;
  holdsInTrials(40, [&] {
    ++trials;
    if (const Ruling ruling = drawnPart().ruling(); ruling.decision != Decision::accept) {
      objections.push_back(ruling.reasons.front());
    }
  });
  EXPECT_LE(20 * objections.size(), trials) << ::testing::PrintToString(objections);
}

TEST(Verdict, TheStatedMaterialVouchesForTheWallAndSaysHowFar) {
  Examination part;
  const Inspection sound = part.inspection();
  const WallEvidence& wall = *wallEvidenceOf(sound.workspace);
  EXPECT_NEAR(wall.thickness, 2e-3, wall.sigma);
  EXPECT_NEAR(wall.sigma / wall.thickness, 0.015, 0.005);
  EXPECT_EQ(part.rulingOn(sound).decision, Decision::accept);
  EXPECT_THAT(part.rulingOn(sound).reasons, Contains(HasSubstr("from edge to edge would not have shown")));

  part.setup.given["acceptance.min_depth"] = "1.98 mm";
  EXPECT_THAT(part.rulingOn(sound).reasons, Contains(HasSubstr("may be below the limit of 1.98 mm")));
  part.settings["diffusivity.value"] = "measured";
  EXPECT_THAT(part.inspection().coverage().gaps, Contains(HasSubstr("a shot of a sound twin")));
}

TEST(Verdict, ADelaminationFromEdgeToEdgeIsNotTakenForTheMaterialsSpread) {
  Examination part(
      [](Scene& scene) { scene.flaws = {{.outline = everywhere(), .depth = 1e-3, .resistance = 4e-4}}; });
  part.setup.given["tolerances.diffusivity"] = "40 %";
  EXPECT_THAT(part.ruling().reasons, Contains(HasSubstr("delaminated")));
}

TEST(Verdict, CoverageIsAMapThatShowsALampOut) {
  const Examination part([](Scene& scene) { scene.absorption = withLampOut(0.04); });
  const Inspection found = part.inspection();
  const Image& smallest = found.map("smallest_flaw");
  EXPECT_FALSE(smallest(48, 20) < 1.3 * smallest(10, 20));
  EXPECT_LT(smallest(10, 20), 8e-3);
  EXPECT_EQ(part.rulingOn(found).decision, Decision::review);
}

TEST(Verdict, LostFramesRemoveTheirDepthsAndAFewDoNoHarm) {
  Examination part;
  part.freeze(40, 44);
  EXPECT_EQ(part.ruling().decision, Decision::accept);
  part.freeze(12, 100);
  const Coverage coverage = part.inspection().coverage();
  EXPECT_THAT(coverage.gaps, Contains(HasSubstr("frozen, dropped")));
  EXPECT_FALSE(coverage.shallowest < 0.7e-3 && coverage.deepest > 0.7e-3);
}

TEST(Verdict, AFileThatIsCutShortIsNeverAccepted) {
  Examination part;
  part.spoil = [](SequenceInfo& info, std::vector<float>&) { warnCutShort(info, "It is cut short."); };
  EXPECT_EQ(part.ruling().decision, Decision::review);
}

TEST(Verdict, AMistakeInTheSetupIsNamed) {
  const Examination flawed([](Scene& scene) { scene.flaws = {{blob({28, 20}, 7), 0.7e-3}}; });
  Examination part = flawed;
  part.misstateScale(0.1);
  EXPECT_THAT(part.inspection().coverage().gaps,
              Contains(::testing::ContainsRegex("a pixel were about 0.[89] mm wide, not 0.08 mm")));
  part.stretchClock(0.25);
  EXPECT_THAT(part.inspection().coverage().gaps,
              Contains(::testing::ContainsRegex(
                  "same wrong pace, so check the frame rate, which would have to be 2[45]")));
  part = flawed;
  part.setup.specimen.layers.front().thickness = 3e-3;
  EXPECT_THAT(part.inspection().coverage().gaps, Contains(HasSubstr("check the thickness first")));
}

}  // namespace
}  // namespace heatwake::testing
