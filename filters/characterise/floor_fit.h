#pragma once

#include "heatwake/filters/characterise/misfit.h"
#include "heatwake/filters/characterise/model_fit.h"

namespace heatwake {

/// Lost material whose depth varies.
struct FloorFit {
  Polygon outline;           ///< where the loss exceeds a share of the greatest
  double outlinedLoss = 0;   ///< that share
  double lossTimesArea = 0;  ///< over all of the floor, in metres times square pixels
  Budget diameterBudget;
  double leastWall = 0;
  Budget leastWallBudget;
  double unevenness = 0;  ///< by which share the floor's deeper parts exceed the least wall
  Point thinnest;
  Image wall;  ///< in each sample
  PeriodCurves contrast;
  double cost = 0;  ///< chi squared, with the priors'
  Misfit misfit;
};

/// In pixels: the cells in which a floor is solved.
double floorResolutionOf(const SampleGrid& grid);

/// Starts from a flat flaw's fit, and uses the finite-volume solver. Empty for an endless part.
std::optional<FloorFit> fitFloor(const ModelFit& flat, const Observation& seen, const Shot& shot,
                                 double outlinedLoss, const Progress& progress = {});

}  // namespace heatwake
