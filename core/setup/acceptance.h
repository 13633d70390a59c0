#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

struct AcceptanceLimit {
  double value = 0;
  std::string spelling;  ///< as the user wrote it
};

/// [acceptance]: the user's limits. heatwake has none of its own.
struct Acceptance {
  using Limit = std::optional<AcceptanceLimit>;

  Limit maxDiameter;
  Limit maxLength;
  Limit maxArea;
  Limit minDepth;  ///< for material loss, the least remaining wall
  Limit maxTotalArea;
  Limit maxCount;
  Limit ignoreBelow;  ///< a diameter
  Limit minThickness;
  Limit maxThickness;
  Limit maxOutOfTolerance;  ///< a share of the area

  bool limitsFlaws() const {
    return maxDiameter || maxLength || maxArea || minDepth || maxTotalArea || maxCount;
  }
  bool limitsThickness() const { return minThickness || maxThickness; }
};

/// "acceptance.max_diameter", ...
std::vector<std::string> acceptanceKeys();

/// Throws InputError unless the entry, which has one of those keys, is a value for it.
void checkAcceptanceLimit(const Entry& entry);

/// Throws InputError if the limits contradict each other, or one lacks another that it qualifies.
Acceptance acceptanceOf(const Setup& setup);

}  // namespace heatwake
