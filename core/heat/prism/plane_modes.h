#pragma once

#include <Eigen/Core>

#include "heatwake/core/heat/prism/outline_mesh.h"

namespace heatwake {

/// A few dozen patterns that span the temperature in any plane of an evenly heated part, round a flaw with
/// this outline and upright walls. They are orthonormal, and each diffuses by itself like a plane wave. They
/// depend on the outline alone, so one set serves every depth, material and kind of flaw.
struct PlaneModes {
  OutlineMesh mesh;
  /// The square of each mode's wavenumber, in the mesh's units. The first mode is uniform.
  Eigen::VectorXd spectrum;
  /// The amplitude of the first mode in a field of ones.
  double uniform = 0;

  /// Columns: orthonormal combinations of the modes that vanish on and beyond the outline.
  Eigen::MatrixXd enclosed;
  /// The modes of the outside alone, which no heat leaves across the outline, and their amplitudes (rows) in
  /// each mode of the plane (columns).
  Eigen::VectorXd outsideSpectrum;
  Eigen::MatrixXd toOutside;

  /// The value of each mode (rows) at each node (columns).
  Eigen::MatrixXf atInsideNodes;
  Eigen::MatrixXf atOutsideNodes;
};

PlaneModes modesOf(OutlineMesh mesh);

}  // namespace heatwake
