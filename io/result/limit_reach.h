#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>

#include "heatwake/core/data/wall_evidence.h"
#include "heatwake/core/pipeline/workspace.h"
#include "heatwake/core/setup/acceptance.h"
#include "heatwake/io/result/length_unit.h"

namespace heatwake {

/// How deep the smallest flaw that can fail the limits would have shown, at the least sensitive place.
struct LimitReach {
  double diameter = 0;  ///< zero if flaws of any size count
  double depth = noValue;
  bool isEnough = true;  ///< for an accept
  std::string sentence;  ///< empty if such a flaw shows at every depth that matters
};

/// Empty without limits on flaws, or if the analysis does not say which sizes would have shown.
std::optional<LimitReach> limitReachOf(const Workspace& workspace, const Acceptance& limits);

/// The kind of unit in which the user wrote the limit.
LengthUnit unitOfLimit(const AcceptanceLimit& limit);

/// As `coverage` in result.json names them.
inline constexpr auto wallFields = std::to_array<std::pair<const char*, double WallEvidence::*>>(
    {{"stated_wall", &WallEvidence::stated},
     {"wall", &WallEvidence::thickness},
     {"wall_sigma", &WallEvidence::sigma},
     {"thinnest_wall", &WallEvidence::thinnest}});

/// Null if no step has assessed the wall.
const WallEvidence* wallEvidenceOf(const Workspace& workspace);

}  // namespace heatwake
