#pragma once

#include <filesystem>
#include <string>

#include "heatwake/core/data/raster.h"
#include "heatwake/io/report/colour.h"

namespace heatwake {

std::string pngOf(const Raster<Colour>& picture);

/// Throws InputError unless the file is a PNG of at most 8192 pixels a side.
Raster<Colour> readPngPicture(const std::filesystem::path& file);

}  // namespace heatwake
