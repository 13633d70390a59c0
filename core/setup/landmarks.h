#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/geometry/space.h"
#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

inline constexpr const char* meshKey = "specimen.mesh";

enum class ShapeKind { flat, cylinder, mesh };

/// The inspected surface.
struct PartShape {
  ShapeKind kind = ShapeKind::flat;
  double radius = 0;  ///< of a cylinder; negative if it is seen from inside
  std::filesystem::path mesh;
  double meshUnit = 1e-3;
  std::optional<int> axis;  ///< of the mesh, along which its maps are drawn
};

/// One of the [[landmarks]].
struct StatedLandmark {
  int number = 0;
  Point pixel;
  Point3 at;  ///< z is zero except on a mesh
};

struct StatedGeometry {
  PartShape shape;
  std::vector<StatedLandmark> landmarks;
};

/// "specimen.shape", "landmarks.1.pixel", ...
std::vector<std::string> geometryKeys();

/// From entries with such keys. Throws InputError.
StatedGeometry geometryFrom(const std::vector<Entry>& entries);

StatedGeometry geometryOf(const Setup& setup);

}  // namespace heatwake
