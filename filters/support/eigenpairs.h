#pragma once

#include "heatwake/core/data/raster.h"

namespace heatwake {

struct Eigenpair {
  double value = 0;
  std::vector<double> vector;  ///< of length one
};

/// The largest eigenvalues of a positive semi-definite matrix, in falling order. Far quicker than finding
/// them all, but of several that are exactly equal it may give only one.
std::vector<Eigenpair> leadingEigenpairs(const Raster<double>& matrix, int count);

}  // namespace heatwake
