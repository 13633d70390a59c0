#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include <gtest/gtest.h>

#include "heatwake/core/heat/axisymmetric.h"
#include "heatwake/core/heat/volume.h"
#include "support/simulated_shot.h"

namespace heatwake {
namespace {

using std::numbers::pi;
constexpr double noEnd = std::numeric_limits<double>::infinity();
constexpr double mm = 1e-3;

const Slab steelSheet{3 * mm, 50, 3.6e6};
const LayeredMedium insulatedPlate{{steelSheet}};
const LayeredMedium lossyPlate{{steelSheet}, 200, 500};
const LayeredMedium coatedBlock{{{0.2 * mm, 2, 2.5e6, 2e-5}, {noEnd, 50, 3.6e6}}, 10, 10};

const BuriedFlaw openCrack{FlawForm::crack, 1 * mm};
const BuriedFlaw tightCrack{FlawForm::crack, 1 * mm, 4e-5};
const BuriedFlaw flatHole{FlawForm::cavity, 1 * mm};
const BuriedFlaw ceramicInsert{.form = FlawForm::insert, .depth = 1 * mm, .filling = {0.4 * mm, 8, 3e6}};

const std::vector<Excitation> everyHeating = {{},
                                              {ExcitationKind::flash, 0.03},
                                              {ExcitationKind::longPulse, 0.25},
                                              {ExcitationKind::step},
                                              {ExcitationKind::periodic, std::nullopt, 3}};
const std::vector<double> moments = {0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.26, 0.3, 0.45, 0.7};

/// The greatest difference over the greatest expected magnitude. NaN stays.
class Misfit {
 public:
  void add(double found, double expected) {
    const double off = std::abs(found - expected);
    worst_ = std::isnan(off) || off > worst_ ? off : worst_;
    peak_ = std::max(peak_, std::abs(expected));
  }
  double ofPeak() const { return worst_ / peak_; }

 private:
  double worst_ = 0;
  double peak_ = 0;
};

/// Holds a solver against the layered solution, for every flaw and heating.
void expectEndlessFlawsMatch(const std::function<std::vector<double>(const LayeredMedium&, const Excitation&,
                                                                     const BuriedFlaw&)>& solve) {
  int trial = 0;
  for (const LayeredMedium& medium : {lossyPlate, coatedBlock}) {
    for (const BuriedFlaw& flaw : {openCrack, tightCrack, flatHole, ceramicInsert}) {
      const Excitation& heating = everyHeating[trial++ % everyHeating.size()];
      const std::vector<double> contrast = solve(medium, heating, flaw);
      Misfit misfit;
      for (std::size_t time = 0; time < moments.size(); ++time) {
        misfit.add(contrast[time], surfaceRise(withEndlessFlaw(medium, flaw), heating, moments[time]) -
                                       surfaceRise(medium, heating, moments[time]));
      }
      EXPECT_LT(misfit.ofPeak(), 0.003) << "trial " << trial;
    }
  }
}

Misfit radialMisfit(const RadialRise& found, const RadialRise& expected) {
  Misfit misfit;
  for (std::size_t time = 0; time < expected.times.size(); ++time) {
    for (const double radius : expected.radii) {
      misfit.add(found.contrastAt(time, radius), expected.contrastAt(time, radius));
    }
  }
  return misfit;
}

/// Of a block whose corner lies on the axis, or whose one row starts at the middle line.
double misfitTo(const RadialRise& radial, const FlawedBlock& block, double fineness = 1) {
  const VolumeRise rise = solveVolume(block, {}, radial.times, {.fineness = fineness});
  Misfit misfit;
  for (std::size_t time = 0; time < radial.times.size(); ++time) {
    for (int y = 0; y < block.height; ++y) {
      for (int x = 0; x < block.width; ++x) {
        const double radius = std::hypot(x + 0.5, block.height > 1 ? y + 0.5 : 0) * block.cellSize;
        misfit.add(rise.contrast[time](x, y), radial.contrastAt(time, radius));
      }
    }
  }
  return misfit.ofPeak();
}

FlawedBlock stripBlock(const BuriedFlaw& flaw, double halfWidth, int cells) {
  const double cellSize = 12 * mm / cells;
  return {lossyPlate, cells, 1, cellSize, {{flaw, testing::box({-2, -2}, {halfWidth / cellSize - 0.5, 2})}}};
}

const RadialOptions asStrip{.rim = 12 * mm, .planar = true};

TEST(Axisymmetric, AWideFlawShowsTheLayeredSolution) {
  expectEndlessFlawsMatch([](const LayeredMedium& medium, const Excitation& heating, const BuriedFlaw& flaw) {
    const RadialRise rise = solveAxisymmetric(medium, heating, {flaw, 40 * mm}, moments);
    std::vector<double> onAxis;
    for (std::size_t time = 0; time < moments.size(); ++time) {
      onAxis.push_back(rise.contrastAt(time, 0));
    }
    EXPECT_NEAR(rise.fwhm(3), 80 * mm, 1 * mm);
    return onAxis;
  });
}

TEST(Axisymmetric, TheEnergyEndsEvenlyInWhatATaperedCavityLeaves) {
  const std::vector<double> times = {-1, 30};
  const double rim = 6 * mm;
  for (const double back : {2 * mm, 5 * mm, 1 * mm}) {
    const RadialRise rise =
        solveAxisymmetric(insulatedPlate, {}, {flatHole, 2 * mm, back}, times, {.rim = rim});
    const double frustum = 2 * mm * (4 * mm * mm + 2 * mm * back + back * back) / 3;
    const double expected = 1 / (steelSheet.heatCapacity * (3 * mm - frustum / (rim * rim)));
    EXPECT_NEAR((rise.sound[1] + rise.contrastAt(1, 0)) / expected, 1, 1e-4);
    EXPECT_NEAR((rise.sound[1] + rise.contrastAt(1, rim)) / expected, 1, 1e-4);
    EXPECT_EQ(rise.contrastAt(0, 0), 0);
    EXPECT_TRUE(std::isnan(rise.fwhm(0)));
  }
}

TEST(Axisymmetric, ConvergesUnderRefinement) {
  for (const RoundFlaw& flaw : {RoundFlaw{openCrack, 1 * mm}, RoundFlaw{flatHole, 2 * mm, 4 * mm}}) {
    const auto solve = [&](double fineness) {
      return solveAxisymmetric(lossyPlate, {}, flaw, moments, {fineness});
    };
    const RadialRise finest = solve(2);
    const double usual = radialMisfit(solve(1), finest).ofPeak();
    EXPECT_LT(usual, 0.002);
    EXPECT_GT(radialMisfit(solve(0.4), finest).ofPeak(), 3 * usual);
  }
}

TEST(Axisymmetric, ChangesSmoothlyWithDepthAndRadius) {
  const std::vector<double> times = {0.1};
  std::vector<double> values;
  for (int step = 0; step < 20; ++step) {
    const RoundFlaw flaw{{FlawForm::crack, (1 + 0.01 * step) * mm}, (3 - 0.02 * step) * mm};
    values.push_back(std::log(solveAxisymmetric(lossyPlate, {}, flaw, times).contrastAt(0, 1 * mm)));
  }
  for (std::size_t step = 2; step < values.size(); ++step) {
    EXPECT_NEAR((values[step] - values[step - 1]) / (values[step - 1] - values[step - 2]), 1, 0.03);
  }
}

TEST(Axisymmetric, AnOrthotropicPlateIsAStretchedIsotropicOne) {
  LayeredMedium fibrous = lossyPlate;
  fibrous.slabs[0].anisotropy = {4, 4};
  const RadialRise stretched = solveAxisymmetric(fibrous, {}, {openCrack, 4 * mm}, moments);
  const RadialRise plain = solveAxisymmetric(lossyPlate, {}, {openCrack, 2 * mm}, moments);
  EXPECT_NEAR(stretched.contrastAt(4, 3 * mm) / plain.contrastAt(4, 1.5 * mm), 1, 1e-3);
}

TEST(Volume, AWideFlawShowsTheLayeredSolution) {
  expectEndlessFlawsMatch([](const LayeredMedium& medium, const Excitation& heating, const BuriedFlaw& flaw) {
    const FlawedBlock block{medium, 2, 2, 1 * mm, {{flaw, testing::box({-9, -9}, {9, 9})}}};
    std::vector<double> inCell;
    for (const Image& contrast : solveVolume(block, heating, moments).contrast) {
      inCell.push_back(contrast(1, 0));
    }
    return inCell;
  });
}

TEST(Volume, UnevenHeatingSpreadsWithEachAxisOwnConductivity) {
  FlawedBlock block{lossyPlate, 32, 24, 0.4 * mm};
  block.medium.slabs[0].anisotropy = {3, 0.5};
  block.heating = Image(32, 24);
  const auto wave = [](int x, int y) {
    return 0.5 * std::cos(pi * (x + 0.5) / 32) * std::cos(pi * (y + 0.5) / 24);
  };
  for (int cell = 0; cell < 32 * 24; ++cell) {
    block.heating[cell] = 1 + wave(cell % 32, cell / 32);
  }
  const double rate =
      steelSheet.diffusivity() * std::pow(pi / block.cellSize, 2) * (3.0 / (32 * 32) + 0.5 / (24 * 24));
  const VolumeRise rise = solveVolume(block, {}, moments);
  Misfit misfit;
  for (std::size_t time = 0; time < moments.size(); ++time) {
    misfit.add(rise.contrast[time](2, 20),
               rise.sound[time] * wave(2, 20) * std::expm1(-rate * moments[time]));
  }
  EXPECT_LT(misfit.ofPeak(), 0.003);
}

TEST(Volume, TheInteriorHoldsTheEnergyOfAPulse) {
  const Polygon triangle = {{1.2, 1.7}, {9.4, 2.3}, {4.1, 8.8}};
  const auto sloping = [](Point place) { return (0.5 + 0.15 * place.x) * mm; };
  const FlawedBlock block{
      insulatedPlate,
      12,
      10,
      0.5 * mm,
      {{openCrack, triangle}, {{FlawForm::crack, 2 * mm}, testing::box({5, 4}, {20, 7})}}};
  const InteriorField field = solveVolume(block, {ExcitationKind::longPulse, 0.2}, moments,
                                          {.binning = 2, .interiorTimes = {0.1, 0.5}})
                                  .interior;
  for (const std::size_t time : {0, 1}) {
    double energy = 0;
    for (int layer = 0; layer < field.layers(); ++layer) {
      for (int pixel = 0; pixel < 30; ++pixel) {
        energy +=
            field.at(time, layer, pixel % 6, pixel / 6) * (field.depths[layer + 1] - field.depths[layer]);
      }
    }
    EXPECT_NEAR(energy * steelSheet.heatCapacity / 30, time == 0 ? 0.1 : 0.2, 2e-6);
  }

  // A plane floor removes the triangle's area times the height at its centroid.
  const FlawedBlock hollow{insulatedPlate, 12, 10, 0.5 * mm, {{flatHole, triangle, sloping}}};
  const VolumeRise late = solveVolume(hollow, {}, std::vector{0.01, 8.0});
  const double wall = 3 * mm - areaOf(triangle) / 120 * (3 * mm - sloping(centroidOf(triangle)));
  EXPECT_NEAR((late.sound[1] + late.contrast[1](5, 4)) * steelSheet.heatCapacity * wall, 1, 5e-4);
}

TEST(Volume, StaysStableLongAfterHeatHasCrossedARaggedFloor) {
  FlawedBlock block{insulatedPlate, 16, 16, 0.3 * mm};
  Image walls(16, 16);
  std::mt19937 random(5);
  double mean = 0;
  for (float& wall : walls.pixels) {
    wall = std::uniform_real_distribution(0.05 * mm, 3 * mm)(random);
    mean += wall / 256;
  }
  const auto wallAt = [&](Point place) {
    return walls(std::clamp<int>(std::lround(place.x), 0, 15), std::clamp<int>(std::lround(place.y), 0, 15));
  };
  block.flaws = {{flatHole, testing::box({-2, -2}, {18, 18}), wallAt}};
  const VolumeRise rise = solveVolume(block, {}, std::vector{0.01, 20.0});
  for (const float contrast : rise.contrast[1].pixels) {
    ASSERT_NEAR((rise.sound[1] + contrast) * steelSheet.heatCapacity * mean, 1, 1e-4);
  }
}

TEST(Volume, ConvergesToThePlanarSolver) {
  for (const BuriedFlaw& flaw : {openCrack, tightCrack, flatHole, ceramicInsert}) {
    const RadialRise strip =
        solveAxisymmetric(lossyPlate, {}, {flaw, 3.07 * mm}, std::span(moments).first(5), asStrip);
    const double fine = misfitTo(strip, stripBlock(flaw, 3.07 * mm, 240), 2);
    EXPECT_LT(fine, 0.003) << static_cast<int>(flaw.form);
    EXPECT_GT(misfitTo(strip, stripBlock(flaw, 3.07 * mm, 24)), 3 * fine);
  }
}

TEST(Volume, AgreesWithTheAxisymmetricSolverOnDiscsAndCones) {
  const std::vector<double> times = {0.01, 0.04, 0.1, 0.2};
  FlawedBlock block{lossyPlate, 44, 44, 0.2 * mm};
  for (const BuriedFlaw& flaw : {openCrack, flatHole}) {
    block.flaws = {{flaw, testing::blob({-0.5, -0.5}, 15)}};
    const double radius = std::sqrt(areaOf(block.flaws[0].outline) / pi) * block.cellSize;
    EXPECT_LT(misfitTo(solveAxisymmetric(lossyPlate, {}, {flaw, radius}, times), block), 0.007);
  }
  const auto cone = [&](Point place) {
    return std::max(1 * mm, std::hypot(place.x + 0.5, place.y + 0.5) * block.cellSize / 2);
  };
  block.flaws = {{flatHole, testing::blob({-0.5, -0.5}, 30), cone}};
  EXPECT_LT(misfitTo(solveAxisymmetric(lossyPlate, {}, {flatHole, 2 * mm, 6 * mm}, times), block), 0.007);
}

TEST(Volume, AnEdgeMovesEvenlyAcrossACell) {
  const std::vector<double> times = {0.01, 0.15};
  for (const BuriedFlaw& flaw : {openCrack, flatHole}) {
    const auto onAxis = [&](double halfWidth) {
      return solveVolume(stripBlock(flaw, halfWidth, 30), {}, times).contrast[1][0];
    };
    const double perStep = (onAxis(3.2 * mm) - onAxis(2.8 * mm)) / 8;
    for (int step = 0; step < 8; ++step) {
      const double from = (2.8 + 0.05 * step) * mm;
      EXPECT_NEAR((onAxis(from + 0.05 * mm) - onAxis(from)) / perStep, 1, 0.6);
    }
  }
}

TEST(Volume, ASlopingCrackSealsAsTheFloorOfACavityDoes) {
  // Neither lets heat through, so what lies beneath cannot matter.
  const auto sloping = [](Point place) { return (0.6 + 0.03 * place.x + 0.02 * place.y) * mm; };
  const auto solve = [&](const BuriedFlaw& flaw) {
    return solveVolume(
        {insulatedPlate, 20, 20, 0.3 * mm, {{flaw, testing::box({-1, -1}, {20, 20}), sloping}}}, {}, moments);
  };
  const VolumeRise cracked = solve(openCrack);
  const VolumeRise hollow = solve(flatHole);
  Misfit misfit;
  for (std::size_t time = 0; time < moments.size(); ++time) {
    for (std::size_t cell = 0; cell < 400; ++cell) {
      misfit.add(cracked.contrast[time][cell], hollow.contrast[time][cell]);
    }
  }
  EXPECT_LT(misfit.ofPeak(), 0.01);
}

TEST(Volume, AgreesWithAnIndependentSolverOnAnIrregularCavity) {
  testing::Scene scene{.width = 24,
                       .height = 20,
                       .pixelSize = 0.4 * mm,
                       .frameRate = 4,
                       .frames = 12,
                       .start = -0.25,
                       .energy = 1};
  const Polygon ell = {{4.5, 3.5}, {11.5, 3.5}, {11.5, 9.5}, {19.5, 9.5}, {19.5, 15.5}, {4.5, 15.5}};
  scene.flaws = {{ell, 0.6 * mm, testing::SimulatedFlaw::Kind::cavity}};
  const std::vector<Image> expected = testing::solve(scene);

  const double ratio = scene.lateralConductivity / scene.conductivity;
  const FlawedBlock block{
      {{{scene.thickness, scene.conductivity, scene.heatCapacity, 0, {ratio, ratio}}}, 10, 10},
      24,
      20,
      scene.pixelSize,
      {{{FlawForm::cavity, testing::solvedDepth(scene, scene.flaws[0])}, ell}}};
  std::vector<double> times(expected.size());
  std::ranges::generate(times, [time = 0.0]() mutable { return time += 0.25; });
  const VolumeRise rise = solveVolume(block, {}, times);
  Misfit misfit;
  for (std::size_t time = 0; time < times.size(); ++time) {
    for (std::size_t cell = 0; cell < expected[time].size(); ++cell) {
      misfit.add(rise.sound[time] + rise.contrast[time][cell], expected[time][cell]);
    }
  }
  EXPECT_LT(misfit.ofPeak(), 0.01);
}

TEST(Volume, TheLayersAreAsManyAsAskedWhateverTheWall) {
  FlawedBlock block{lossyPlate, 2, 1, 1 * mm};
  const auto depthsWithWall = [&](double wall) {
    block.flaws = {{flatHole, testing::box({-2, -2}, {4, 4}), [=](Point) { return wall; },
                    std::pair(0.5 * mm, 1.5 * mm)}};
    return solveVolume(block, {}, moments, {.layers = 14}).interior.depths;
  };
  EXPECT_NEAR(depthsWithWall(1 * mm).size(), 15, 1);
  EXPECT_EQ(depthsWithWall(0.77 * mm), depthsWithWall(1 * mm));
}

}  // namespace
}  // namespace heatwake
