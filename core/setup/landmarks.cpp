#include "heatwake/core/setup/landmarks.h"

#include <algorithm>

#include "heatwake/core/setup/listed_keys.h"
#include "heatwake/core/setup/regions.h"

namespace heatwake {
namespace {

PartShape shapeFrom(const std::vector<Entry>& entries) {
  const auto given = [&](std::string_view key) {
    const auto found = std::ranges::find(entries, key, &Entry::key);
    return found == entries.end() ? nullptr : &*found;
  };
  const Entry* kind = given("specimen.shape");
  PartShape shape{kind == nullptr ? ShapeKind::flat
                                  : static_cast<ShapeKind>(kind->choice({"flat", "cylinder", "mesh"}))};
  const auto of = [&](ShapeKind owner, std::string_view key, bool isNeeded) {
    const Entry* entry = given(key);
    if (entry != nullptr && shape.kind != owner) {
      throw entry->refusal(
          fmt::format(R"(belongs to another shape; set specimen.shape to "{}", or remove it.)",
                      owner == ShapeKind::mesh ? "mesh" : "cylinder"));
    }
    if (entry == nullptr && kind != nullptr && shape.kind == owner && isNeeded) {
      throw kind->refusal(fmt::format("needs {}; give it.", key));
    }
    return entry;
  };
  if (const Entry* radius = of(ShapeKind::cylinder, "specimen.radius", true)) {
    shape.radius = radius->quantity(Dimension::length, -1e3, 1e3);
    if (std::abs(shape.radius) < 1e-4) {
      throw radius->refusal(
          "is too small; give that of the inspected surface, negative if it is seen from inside.");
    }
  }
  if (const Entry* mesh = of(ShapeKind::mesh, meshKey, true)) {
    shape.mesh = mesh->folder / mesh->text();
  }
  if (const Entry* unit = of(ShapeKind::mesh, "specimen.mesh_unit", false)) {
    shape.meshUnit = unit->quantity(Dimension::length, 1e-7, 10);
  }
  if (const Entry* axis = of(ShapeKind::mesh, "specimen.axis", false)) {
    shape.axis = static_cast<int>(axis->choice({"x", "y", "z"}));
  }
  return shape;
}

Point3 placeFrom(const Entry& entry, ShapeKind kind) {
  const std::vector<Entry> values = entry.values();
  if (values.size() != (kind == ShapeKind::mesh ? 3 : 2)) {
    throw entry.refusal(kind == ShapeKind::mesh
                            ? R"(must be a place on the mesh; write it as ["13 mm", "19 mm", "4 mm"].)"
                            : R"(must be a place on the part; write it as ["13 mm", "19 mm"].)");
  }
  const auto along = [&](std::size_t axis) {
    return axis < values.size() ? values[axis].quantity(Dimension::length, -200, 200) : 0;
  };
  return {along(0), along(1), along(2)};
}

}  // namespace

std::vector<std::string> geometryKeys() {
  return {"specimen.shape", "specimen.radius",   meshKey,         "specimen.mesh_unit",
          "specimen.axis",  "landmarks.1.pixel", "landmarks.1.at"};
}

StatedGeometry geometryFrom(const std::vector<Entry>& entries) {
  StatedGeometry geometry{shapeFrom(entries)};
  for (const auto& [number, table] : tablesOfList(entries, "landmarks")) {
    const Entry* pixel = table.find("pixel");
    const Entry* at = table.find("at");
    if (pixel == nullptr || at == nullptr) {
      throw table.refusal(R"(is half of a landmark; give both pixel = [x, y] and at = ["13 mm", "19 mm"].)");
    }
    geometry.landmarks.push_back({number, pointFrom(*pixel, 1e5), placeFrom(*at, geometry.shape.kind)});
  }
  return geometry;
}

StatedGeometry geometryOf(const Setup& setup) { return geometryFrom(entriesOfGiven(setup.given)); }

}  // namespace heatwake
