#pragma once

#include <span>
#include <vector>

#include "heatwake/core/heat/solver/lattice.h"

namespace heatwake {

/// The longest step that is stable in this block. With three directions the scheme has a limit wherever the
/// material changes sideways.
double longestStepIn(const FlawedBlock& block);

/// Conducts heat through a lattice by the alternating directions of Douglas (1962): implicit, of second
/// order, and conserving. It damps what is quick only while the steps are short, so they must grow gradually.
class AdiStepper {
 public:
  explicit AdiStepper(Lattice lattice);

  /// Puts this energy per area into the heated cells at once.
  void deposit(double energy);
  /// One step, in which this energy per area arrives.
  void advance(double step, double energy);

  const Lattice& lattice() const { return lattice_; }
  std::span<const float> rise() const { return rise_; }

 private:
  void findGains(int layer, float step, float energy);
  void sweepDown(int firstColumn, float halfStep);
  void sweepSideways(int layer, float halfStep);

  Lattice lattice_;
  std::vector<float> capacity_;  ///< never 0
  // As [layer][column][row], so that lines along x are solved side by side too.
  std::vector<float> turnedCapacity_;
  std::vector<float> turnedAlongX_;
  std::vector<float> rise_;
  std::vector<float> change_;
};

}  // namespace heatwake
