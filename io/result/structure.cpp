#include "heatwake/io/result/structure.h"

#include <algorithm>

#include <fmt/format.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {

const Structure& structureOf(const Workspace& workspace) {
  static const Structure none;
  const auto* structure = std::any_cast<Structure>(workspace.find<std::any>("structure"));
  return structure == nullptr ? none : *structure;
}

std::string structureInWords(const Structure& structure) {
  constexpr std::array words = {"stringer",       "thicker wall", "fastener",
                                "honeycomb core", "stated zone",  "excluded zone"};
  std::vector<std::string> counted;
  for (std::size_t kind = 0; kind < words.size(); ++kind) {
    if (const auto count = std::ranges::count(structure, static_cast<ZoneKind>(kind), &Zone::kind);
        count > 0) {
      counted.push_back(fmt::format("{} {}{}", count, words.at(kind), count == 1 ? "" : "s"));
    }
  }
  return listed(counted, "and");
}

DefectTable structureTable(const Structure& structure, std::optional<double> pixelSize, LengthUnit unit) {
  const ImageUnit across(pixelSize, unit);
  const std::string symbol(across.symbol);
  const auto spelled = [&](double pixels) {
    return roundedTo(across.perPixel * pixels, placeOfDigit(across.perPixel, 1));
  };
  DefectTable table{{{"Zone", "", false},
                     {"x", symbol},
                     {"y", symbol},
                     {"Apparent thickness", std::string(unit.symbol)},
                     {"Remark", "", false}}};
  Polygon fasteners;
  for (const Zone& zone : structure) {
    if (zone.kind == ZoneKind::fastener) {
      fasteners.insert(fasteners.end(), zone.outline.begin(), zone.outline.end());
    }
  }
  const auto addRow = [&](const std::string& name, const Polygon& outline, double thickness,
                          const std::string& remark) {
    const auto [left, right, top, bottom] = boundsOf(outline);
    const double thick = unit.perMetre * thickness;
    table.rows.push_back({name, spelled(left < -1 ? left : std::max(left, 0.0)) + " to " + spelled(right),
                          spelled(top < -1 ? top : std::max(top, 0.0)) + " to " + spelled(bottom),
                          numberOrDash(thick, placeOfDigit(thick, 2)), remark});
  };
  for (const Zone& zone : structure) {
    if (zone.kind != ZoneKind::fastener) {
      addRow(zone.name, zone.outline, zone.thickness,
             zone.kind == ZoneKind::core ? fmt::format("Cells of {} {}.", spelled(zone.cellSize), symbol)
             : zone.kind == ZoneKind::excluded ? "Not inspected, as the setup says."
             : zone.kind == ZoneKind::stated   ? "As the setup says."
                                               : "");
    }
  }
  if (!fasteners.empty()) {
    addRow(fmt::format("{} fasteners", std::ranges::count(structure, ZoneKind::fastener, &Zone::kind)),
           fasteners, noValue, "Their heads and rims are not inspected.");
  }
  return table;
}

DefectTable levelTable(const std::vector<Level>& levels, std::optional<double> pixelSize, LengthUnit unit) {
  const ImageUnit across(pixelSize, unit);
  DefectTable table{
      {{"Level", ""}, {"Depth", std::string(unit.symbol)}, {"Area", std::string(across.symbol) + "²"}}};
  for (const Level& level : levels) {
    const double area = areaOf(level.outline) * across.perPixel * across.perPixel;
    table.rows.push_back({std::to_string(table.rows.size() + 1),
                          withSigma(unit.perMetre * level.depth, unit.perMetre * level.depthSigma),
                          roundedTo(area, placeOfDigit(area, 2))});
  }
  return table;
}

}  // namespace heatwake
