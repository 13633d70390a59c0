#pragma once

#include <span>
#include <vector>

#include "heatwake/core/heat/specimen.h"

namespace heatwake {

/// Finite volumes in two dimensions, column by column, each from the surface down.
struct SheetNetwork {
  int layers = 0;
  std::vector<double> capacity;  ///< positive, even in a cell that nothing is joined to
  std::vector<double> down;      ///< conductance to the next cell of the column
  std::vector<double> across;    ///< conductance to the next column
  std::vector<double> loss;      ///< conductance to the surroundings
  std::vector<double> heated;    ///< [column], the area that takes the excitation into its top cell
};

/// The rise of the top cells, as [time][column]. It is exact in time for a network that is reduced to a few
/// dozen modes (rational Krylov projection; Ruhe, 1984), which stand for time constants from `quickest` on.
std::vector<std::vector<double>> topRise(const SheetNetwork& network, const Excitation& excitation,
                                         std::span<const double> times, double quickest);

}  // namespace heatwake
