#pragma once

#include <optional>
#include <span>
#include <vector>

#include "heatwake/core/heat/buried_flaw.h"

namespace heatwake {

/// A flaw that is the same all round its axis.
struct RoundFlaw {
  BuriedFlaw body;
  double radius = 0;                   ///< at its top
  std::optional<double> radiusAtBack;  ///< of a cavity that tapers
};

struct RadialOptions {
  /// Divides the size of every cell and time step.
  double fineness = 1;
  /// Of the part's insulated rim. Without it the part is as good as endless.
  std::optional<double> rim;
  /// The flaw is an endless groove or strip, and radii are distances from its middle line.
  bool planar = false;
};

/// Surface temperature rises, in the units of surfaceRise().
struct RadialRise {
  std::vector<double> times;
  std::vector<double> radii;                  ///< rising, and closest together at the flaw's edge
  std::vector<double> sound;                  ///< [time], of the part without the flaw
  std::vector<std::vector<double>> contrast;  ///< [time][radius], beyond that

  /// Interpolated; level beyond the first and the last radius.
  double contrastAt(std::size_t time, double radius) const;
  /// The full width at half of the contrast on the axis; NaN without contrast.
  double fwhm(std::size_t time) const;
};

/// The response of an evenly heated part at these rising times after the heating began, by finite volumes.
/// An orthotropic slab counts with its lateralConductivity().
RadialRise solveAxisymmetric(const LayeredMedium& medium, const Excitation& excitation, const RoundFlaw& flaw,
                             std::span<const double> times, const RadialOptions& options = {});

}  // namespace heatwake
