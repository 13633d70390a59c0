#pragma once

#include <string_view>

#include "heatwake/core/support/error.h"
#include "heatwake/core/text/notes.h"

namespace heatwake {

/// Throws InputError if the notes of two frames name different presets. A camera that cycles through presets
/// gives each its own integration time, so their counts are no one series.
inline void requireOnePreset(const Notes& first, const Notes& other, std::string_view recording) {
  const auto ofFirst = first.find({"preset"});
  const auto ofOther = other.find({"preset"});
  if (ofFirst && ofOther && ofFirst != ofOther) {
    throw InputError(
        "{} mixes frames of the camera's presets {} and {}, whose values cannot be compared; export "
        "one preset alone.",
        recording, *ofFirst, *ofOther);
  }
}

}  // namespace heatwake
