#pragma once

#include <string>
#include <utility>

#include "heatwake/core/data/sequence.h"

namespace heatwake {

inline constexpr const char* cutShortDetail = "cut_short";

inline constexpr const char* cutShortGap =
    "The recording is cut short or damaged, so frames are missing that might have shown a flaw; copy or "
    "export "
    "it again.";

/// Warns that frames are lost, and marks the recording so that no verdict accepts it.
inline void warnCutShort(SequenceInfo& info, std::string sentence) {
  info.details[cutShortDetail] = "yes";
  info.warnings.push_back(std::move(sentence));
}

inline bool isCutShort(const SequenceInfo& info) { return info.details.contains(cutShortDetail); }

}  // namespace heatwake
