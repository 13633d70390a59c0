#pragma once

#include <string_view>

#include "heatwake/core/heat/specimen.h"
#include "heatwake/core/support/error.h"

namespace heatwake {

inline void requireLongPulseDuration(const Excitation& excitation) {
  if (excitation.kind == ExcitationKind::longPulse && excitation.duration.value_or(0) <= 0) {
    throw InputError("excitation.duration is missing, and a long pulse needs it; give it as, say, \"5 s\".");
  }
}

/// For a key of the excitation that means nothing on a clock of frames.
[[noreturn]] inline void refuseUnplaceable(std::string_view recording, std::string_view key) {
  throw InputError("{} has no time stamps, so excitation.{} cannot be placed; give --frame-rate.", recording,
                   key);
}

}  // namespace heatwake
