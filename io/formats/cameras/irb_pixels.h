#pragma once

#include "heatwake/io/formats/support/frame_layout.h"

namespace heatwake {

/// Numbered as in an image's header.
enum class IrbCompression { none, runLength, differences };

/// The 16-bit values of one image, from all that follows its header. Throws InputError if they do not unpack.
StoredFrame decodeIrbPixels(const Bytes& payload, IrbCompression compression, const FrameLayout& layout,
                            const std::filesystem::path& file);

}  // namespace heatwake
