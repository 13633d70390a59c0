#pragma once

#include <vector>

#include "heatwake/core/heat/buried_flaw.h"
#include "heatwake/core/heat/solver/depth_cells.h"

namespace heatwake {

/// The cells under one square of the surface, which flaws change. Call moveFaceTo() first, and cut() last.
class LatticeColumn {
 public:
  LatticeColumn(const LayeredMedium& medium, const std::vector<double>& faces, double cellSize);

  /// Puts the nearest inner face at this depth.
  void moveFaceTo(double depth);
  /// A crack on the face nearest to its depth, whose edge lies `inside` cells beyond the column's centre.
  void addCrack(double depth, double resistance, double inside);
  /// `facingX` is the square of the x component of its edge's normal.
  void addInsert(const BuriedFlaw& insert, double share, double facingX);
  /// Removes this share of the material below `wall`.
  void cut(double wall, double share);

  /// How many cells have their middles above this depth.
  int layersAbove(double depth) const;
  const std::vector<DepthCell>& cells() const { return cells_; }
  /// The conductance from a cell to the one below.
  double down(std::size_t layer) const { return down_[layer]; }
  /// The conductance from a cell to the surroundings behind the part.
  double backLoss(std::size_t layer) const { return backLoss_[layer]; }

 private:
  void join();
  std::size_t nearestFace(double depth) const;
  /// The resistance that the surroundings offer to heat which passes a flaw's edge through one cell's face.
  double spreadingResistance(std::size_t layer) const;
  /// The conductance under a cell if a share of that face has another.
  double mixedDown(std::size_t layer, double conductance, double share) const;

  const LayeredMedium* medium_;
  std::vector<double> faces_;
  double cellSize_;
  std::vector<DepthCell> cells_;
  std::vector<double> down_;
  std::vector<double> backLoss_;
};

}  // namespace heatwake
