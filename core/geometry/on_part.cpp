#include "heatwake/core/geometry/on_part.h"

#include <algorithm>

#include "heatwake/core/data/extent.h"
#include "heatwake/core/data/levels.h"
#include "heatwake/core/data/outline_geometry.h"

namespace heatwake {
namespace {

Record scaledRecord(const Record& record, double factor) {
  Record scaled;
  for (Record::Field field : record.fields()) {
    const double own = field.dimension == Dimension::pixels      ? factor
                       : field.dimension == Dimension::pixelArea ? factor * factor
                                                                 : 1;
    if (auto* number = std::get_if<double>(&field.value)) {
      *number *= own;
    } else if (auto* series = std::get_if<std::vector<double>>(&field.value)) {
      std::ranges::for_each(*series, [=](double& value) { value *= own; });
    }
    scaled.set(field.name, field.value, field.dimension);
  }
  return scaled;
}

/// Each vertex keeps its direction and its distance along the surface from the middle, as in an azimuthal
/// equidistant map. That errs in area by a twelfth of the squared ratio of the radii.
Polygon unfolded(const Polygon& outline, Point middle, double reach, const Placement& placement) {
  const Point3 centre = placement.inSpace(middle);
  const Point3 inwards = placement.footprintAt(middle, reach).inwards();
  const Point3 up = inwards * (placement.isMirrored() ? -1 : 1);
  const Point3 alongY = up.cross({1, 0, 0}).unit();
  const Point3 alongX = alongY.cross(up);
  Polygon flat = subdivided(outline);
  for (Point& vertex : flat) {
    const Point3 chord = placement.inSpace(vertex) - centre;
    const double halfTurn =
        std::asin(std::fmin(std::abs(chord.dot(inwards)) / std::max(chord.length(), 1e-12), 0.9));
    const double stretch = halfTurn > 1e-6 ? 2 * halfTurn / std::sin(2 * halfTurn) : 1;
    vertex = {centre.x + stretch * chord.dot(alongX), centre.y + stretch * chord.dot(alongY)};
  }
  return flat;
}

}  // namespace

Indication rescaled(Indication flaw, double factor, const std::function<Polygon(const Polygon&)>& moved) {
  std::vector<Level> levels = levelsOf(flaw);
  for (auto& [method, record] : flaw.estimates) {
    const Point thinnest{record.number("thinnest_x"), record.number("thinnest_y")};
    record = scaledRecord(record, factor);
    if (std::isfinite(thinnest.x + thinnest.y)) {
      const Point place = moved({thinnest}).front();
      record.set("thinnest_x", place.x, Dimension::pixels).set("thinnest_y", place.y, Dimension::pixels);
    }
  }
  std::ranges::for_each(levels, [&](Level& level) { level.outline = moved(level.outline); });
  setLevels(flaw, levels);
  flaw.outline = moved(flaw.outline);
  flaw.diameterSigma *= factor;
  setExtent(flaw);
  return flaw;
}

Indication flawOnPart(const Indication& flaw, const Placement& placement, double pixelSize) {
  if (!(flaw.area() > 0)) {
    return flaw;
  }
  const auto moved = [&](Polygon outline) {
    // As a result stores it, so that the smallest rectangle is the same one when that is read again.
    for (Point& vertex : outline) {
      vertex = {std::round(1e3 * vertex.x) / 1e3, std::round(1e3 * vertex.y) / 1e3};
    }
    return stretched(placement.isMesh()
                         ? unfolded(outline, flaw.centre(), std::max(flaw.diameter() / 2, 1.0), placement)
                         : placement.onPart(outline),
                     1 / pixelSize, 1 / pixelSize);
  };
  return rescaled(flaw, std::sqrt(areaOf(moved(flaw.outline)) / flaw.area()), moved);
}

}  // namespace heatwake
