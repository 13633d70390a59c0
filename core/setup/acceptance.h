#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

struct AcceptanceLimit {
  double value = 0;
  std::string spelling;  ///< as the user wrote it
  std::string rule;      ///< the name of the one that sets it; empty for a general limit

  std::string inWords() const { return rule.empty() ? spelling : spelling + " for “" + rule + "”"; }
};

struct LimitRule;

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
  Limit minSeparation;      ///< flaws that are closer count as one
  Limit minEdgeDistance;
  Limit minFastenerDistance;
  Limit window;  ///< the side of a square
  Limit maxWindowShare;
  std::vector<LimitRule> rules;

  bool limitsFlaws() const;
  bool limitsThickness() const { return minThickness || maxThickness; }
};

/// One of the [[limits]]. For the flaws that it surely covers, its limits replace the general ones of the
/// same name.
struct LimitRule {
  std::string name;
  std::string zone;  ///< the name of one; empty for any
  Polygon area;      ///< on the part, in metres; empty for all of it
  std::string kind;  ///< as a result spells it; empty for any
  Acceptance limits;
};

inline bool Acceptance::limitsFlaws() const {
  return maxDiameter || maxLength || maxArea || minDepth || maxTotalArea || maxCount || minEdgeDistance ||
         minFastenerDistance || maxWindowShare || !rules.empty();
}

/// "limits.1.name", ...
std::vector<std::string> limitRuleKeys();

/// "acceptance.max_diameter", ...
std::vector<std::string> acceptanceKeys();

/// Throws InputError unless the entry, which has one of those keys, is a value for it.
void checkAcceptanceLimit(const Entry& entry);

/// Throws InputError if the limits contradict each other, or one lacks another that it qualifies.
Acceptance acceptanceOf(const Setup& setup);

}  // namespace heatwake
