#pragma once

#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/findings_log.h"

namespace heatwake {

/// Holds each flaw, each group of close ones, and all together against the limits and the rules. Returns each
/// one's decision by its id.
std::map<int, Decision> judgeFlaws(const Workspace& workspace, const Job& job, const Acceptance& limits,
                                   const std::vector<PersonsDecision>& decisions, FindingsLog& log);

}  // namespace heatwake
