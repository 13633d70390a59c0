#pragma once

#include "heatwake/core/pipeline/registry.h"

namespace heatwake {

/// Whether a reader would try the file. One that cannot be read at all would not be.
bool isRecognised(const std::filesystem::path& file, const Setup& setup, const Registry& registry);

/// One file as its reader gives it.
SequencePtr openFile(const std::filesystem::path& file, const Setup& setup, const Registry& registry);

/// The same. `failures` gets a sentence for each reader that threw when it was shown the file.
SequencePtr openFile(const std::filesystem::path& file, const Setup& setup, const Registry& registry,
                     std::vector<std::string>& failures);

}  // namespace heatwake
