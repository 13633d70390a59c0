#pragma once

#include "heatwake/io/formats/support/bytes.h"

namespace heatwake {

/// A file mapped into memory: read() copies nothing. The pages of a large file leave the process with the
/// Bytes that showed them, so a pass over a recording of any length holds only the frames in hand. Once
/// the file has been written to, read() throws InputError.
ByteSourcePtr mapFile(const std::filesystem::path& file);

}  // namespace heatwake
