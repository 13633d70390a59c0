#pragma once

#include <complex>
#include <span>
#include <vector>

#include "heatwake/core/heat/specimen.h"

namespace heatwake {

/// Turns the transform F(p) of a flash response into the response to any excitation: the real part of the sum
/// of weight * F(node). One set of nodes serves all times, which matters where each F is a costly solve.
class ResponseContour {
 public:
  /// Good at these times and near them, to about this share of the response.
  ResponseContour(const Excitation& excitation, std::span<const double> times, double tolerance);

  /// Of periodic heating: only the oscillation that remains when the part has settled.
  static ResponseContour steady(const Excitation& excitation);

  const std::vector<std::complex<double>>& nodes() const { return nodes_; }
  /// In the units of surfaceRise().
  std::vector<std::complex<double>> weightsAt(double time) const;

 private:
  explicit ResponseContour(const Excitation& excitation) : excitation_(excitation) {}

  Excitation excitation_;
  std::vector<std::complex<double>> nodes_;  // ends with i w for periodic heating
  std::vector<std::complex<double>> steps_;  // of the quadrature
};

}  // namespace heatwake
