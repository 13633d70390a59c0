#pragma once

#include <vector>

#include "heatwake/core/pipeline/format.h"

namespace heatwake {

/// Applies input.unit where the reader has not, and warns of each key under [input] that the recording has no
/// use for.
SequencePtr withInputKeys(SequencePtr recording, const Setup& setup);

/// The readers with that done to all that they open. It is for the built-in ones: what a plugin's reader
/// makes of a key is not known.
std::vector<Reader> mindingInputKeys(std::vector<Reader> readers);

}  // namespace heatwake
