#pragma once

#include "heatwake/core/pipeline/workspace.h"
#include "heatwake/core/setup/acceptance.h"

namespace heatwake {

/// Shares of the measured region, or of a point radiometer's curves.
struct ThicknessShares {
  std::string_view whole = "area";
  double pixels = 0;  ///< in the region
  double thin = 0;    ///< as measured
  double thick = 0;
  double surelyOut = 0;    ///< beyond the guard band, and beyond what noise puts there
  double possiblyOut = 0;  ///< unless within the limits by the guard band
  double unknown = 0;
};

/// Empty if the workspace has no thickness.
std::optional<ThicknessShares> thicknessSharesOf(const Workspace& workspace, const Acceptance& limits);

}  // namespace heatwake
