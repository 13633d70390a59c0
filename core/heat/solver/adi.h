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

  int plane() const { return lattice_.plane(); }
  /// Zero without material.
  std::span<const float> capacity() const { return lattice_.capacity; }
  std::span<const float> rise() const { return std::span(rise_).subspan(plane(), change_.size()); }

 private:
  Lattice lattice_;  ///< its links begin with a plane of zeros
  std::vector<float> capacity_;
  std::vector<float> turnedCapacity_;
  std::vector<float> turnedAlongX_;
  std::vector<float> rise_;  ///< between two planes of zeros
  std::vector<float> change_;
};

}  // namespace heatwake
