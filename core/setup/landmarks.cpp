#include "heatwake/core/setup/landmarks.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "heatwake/core/setup/regions.h"

namespace heatwake {
namespace {

/// The N of "landmarks.N.pixel" or "landmarks.N.at"; 0 for any other key.
int landmarkOf(const std::string& key) {
  constexpr std::string_view table = "landmarks.";
  int number = 0;
  if (key.starts_with(table)) {
    std::from_chars(key.data() + table.size(), key.data() + key.size(), number);
  }
  const bool isKnown =
      key == fmt::format("landmarks.{}.pixel", number) || key == fmt::format("landmarks.{}.at", number);
  return isKnown ? std::max(number, 0) : 0;
}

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

bool isGeometryKey(const std::string& key) {
  return landmarkOf(key) > 0 || std::ranges::count(geometryKeys(), key) > 0;
}

StatedGeometry geometryFrom(const std::vector<Entry>& entries) {
  StatedGeometry geometry{shapeFrom(entries)};
  std::map<int, std::vector<Entry>> byNumber;
  for (const Entry& entry : entries) {
    if (const int number = landmarkOf(entry.key); number > 0) {
      byNumber[number].push_back(entry);
    }
  }
  for (auto& [number, own] : byNumber) {
    if (own.size() != 2) {
      throw own.front().refusal(
          R"(is half of a landmark; give both pixel = [x, y] and at = ["13 mm", "19 mm"].)");
    }
    std::ranges::sort(own, {}, &Entry::key);
    geometry.landmarks.push_back({number, pointFrom(own[1], 1e5), placeFrom(own[0], geometry.shape.kind)});
  }
  return geometry;
}

StatedGeometry geometryOf(const Setup& setup) {
  std::vector<Entry> entries;
  entries.reserve(setup.given.size());
  for (const auto& [key, spelling] : setup.given) {
    entries.push_back({.key = key, .spelling = spelling, .origin = "Setup"});
  }
  return geometryFrom(entries);
}

}  // namespace heatwake
