#pragma once

#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

/// Whether the lamp is on the far side of the part. Throws InputError.
inline bool isHeatedFromBehind(const Setup& setup) {
  const auto side = setup.given.find("excitation.side");
  return side != setup.given.end() &&
         Entry{.key = side->first, .spelling = side->second, .origin = "Setup"}.choice({"front", "back"}) ==
             1;
}

}  // namespace heatwake
