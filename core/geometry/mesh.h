#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include "heatwake/core/geometry/space.h"

namespace heatwake {

using Facet = std::array<Point3, 3>;

/// The triangles of an STL file, binary or text, or of an OBJ file, in that file's unit. Throws InputError.
std::vector<Facet> readMesh(const std::filesystem::path& file);

}  // namespace heatwake
