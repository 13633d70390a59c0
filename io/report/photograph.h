#pragma once

#include <filesystem>

#include "heatwake/core/data/raster.h"
#include "heatwake/io/report/colour.h"

namespace heatwake {

/// A PNG or JPEG, upright and no larger than a page needs. Throws InputError.
Raster<Colour> readPhotograph(const std::filesystem::path& file);

}  // namespace heatwake
