#pragma once

#include "heatwake/core/setup/standard.h"
#include "heatwake/io/result/stored_result.h"

namespace heatwake {

/// A shot of a reference standard, held against what that is known to hold.
struct CheckOutcome {
  StandardCheck check;
  std::vector<std::string> failures;
  int falseCalls = 0;

  std::string headline() const { return failures.empty() ? "The system passes" : "The system fails"; }
};

/// The panel may lie in any position and at any turn. Throws InputError unless the result is of an inspection
/// with a scale.
CheckOutcome checkAgainst(const Standard& standard, const StoredResult& result);

/// Adds it to the standard's history, which it returns. A recording that was checked before keeps its time,
/// so that an old shot cannot renew a check.
std::vector<StandardCheck> recordCheck(const Standard& standard, StandardCheck& check);

}  // namespace heatwake
