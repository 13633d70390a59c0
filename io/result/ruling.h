#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/pipeline/step.h"

namespace heatwake {

/// In the order in which one overrules another.
enum class Decision { accept, review, reject };

std::string_view nameOf(Decision decision);

/// A result, held against the user's [acceptance] limits and a person's decisions.
struct Ruling {
  Decision decision = Decision::accept;
  /// Sentences, those that reject first. Those of an accept say what it does not cover.
  std::vector<std::string> reasons;
  std::map<int, Decision> flaws;  ///< by number, if there are limits on flaws
  bool byPerson = false;          ///< the limits alone would give another decision, or none

  /// "Accept: within the stated limits", without a full stop.
  std::string headline() const;
};

/// A limit that lies within this many standard deviations of a value calls for a review.
inline constexpr double guardBand = 2;

/// Empty without limits, unless a person has decided on the part or rejected a flaw.
std::optional<Ruling> rulingOf(const Workspace& workspace, const Job& job);

}  // namespace heatwake
