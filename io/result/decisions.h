#pragma once

#include <string>
#include <vector>

#include "heatwake/core/pipeline/workspace.h"

namespace heatwake {

/// A `review` step that took effect.
struct PersonsDecision {
  std::string action;
  int id = 0;  ///< of the indication; 0 for the part, and where a result of version 0.1 does not say
  std::string kind;
  std::string person;
  std::string time;
  std::string note;

  bool hasReason() const { return note.find_first_not_of(" \t") != std::string::npos; }
  /// "Inspector 7 accepted indication 3 (2026-03-02T10:15:00+01:00): within the repair limit."
  std::string sentence() const;
};

/// In the order in which they were made.
std::vector<PersonsDecision> decisionsIn(const Workspace& workspace);

/// Whether a person has accepted or rejected it, or called it a surface mark.
bool isDecided(const Indication& indication);
bool isPersonsMark(const Indication& indication);

}  // namespace heatwake
