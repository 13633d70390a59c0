#pragma once

#include <span>

#include "heatwake/core/heat/buried_flaw.h"
#include "heatwake/core/heat/prism/plane_modes.h"

namespace heatwake {

/// The surface contrast over a flaw of any outline and one depth, after a unit flash on the whole surface:
/// the Laplace transform of each mode's amplitude (rows) at each node p (columns).
///
/// Through the thickness each mode is solved exactly, as in the layered medium; the modes mix only at the
/// flaw. `unit` is the length of the mesh's unit. Slabs count with their lateralConductivity(), so for an
/// orthotropic part the outline must be stretched first. The walls of a cavity lose no heat.
Eigen::MatrixXcd prismContrast(const PlaneModes& modes, double unit, const LayeredMedium& medium,
                               const BuriedFlaw& flaw, std::span<const std::complex<double>> nodes);

}  // namespace heatwake
