#pragma once

#include <filesystem>

#include "heatwake/core/data/sequence.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

class Registry;

/// Opens a file, a folder of frames or a pattern with the readers that recognise them, and lets the setup
/// override what they say.
SequencePtr openSequence(const std::filesystem::path& input, const Setup& setup, const Registry& registry);

/// The same for the files that a shell has made of a pattern. If there are none, `input` is opened; otherwise
/// it only names them.
SequencePtr openSequence(const std::filesystem::path& input,
                         const std::vector<std::filesystem::path>& listedFiles, const Setup& setup,
                         const Registry& registry);

/// Frames that came from no file, with the setup's frame rate, pixel size and count.
SequencePtr applySetup(const SequencePtr& frames, const Setup& setup);

}  // namespace heatwake
