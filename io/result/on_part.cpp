#include "heatwake/io/result/on_part.h"

#include "heatwake/core/geometry/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/structure.h"

namespace heatwake {
namespace {

template <class Pixel, class Sample>
Raster<Pixel> resampled(const Raster<Point>& sources, Pixel none, const Sample& sample) {
  Raster<Pixel> raster(sources.width, sources.height, none);
  for (std::size_t cell = 0; cell < raster.size(); ++cell) {
    raster[cell] = std::isnan(sources[cell].x) ? none : sample(sources[cell]);
  }
  return raster;
}

Product onGrid(const Product& product, const Raster<Point>& sources) {
  if (const auto* map = std::get_if<std::shared_ptr<const Map>>(&product)) {
    const Map& own = **map;
    // A depth between those of two levels would be of neither.
    const auto sample = own.title == "Depth" ? valueNear<float> : valueBetween;
    return std::make_shared<const Map>(
        Map{resampled(sources, noPixel, [&](Point pixel) { return sample(own.image, pixel); }), own.dimension,
            own.title});
  }
  if (const auto* mask = std::get_if<std::shared_ptr<const Mask>>(&product)) {
    return std::make_shared<const Mask>(
        resampled(sources, std::uint8_t{}, [&](Point pixel) { return valueNear(**mask, pixel); }));
  }
  return product;
}

}  // namespace

Indications indicationsOnPart(const Workspace& workspace, const Job& job) {
  Indications flaws = indicationsOf(workspace);
  if (const Placement* placement = placementOf(workspace)) {
    const double pixelSize = pixelSizeOf(workspace, job).value_or(noValue);
    std::ranges::for_each(flaws, [&](Indication& flaw) { flaw = flawOnPart(flaw, *placement, pixelSize); });
  }
  return flaws;
}

Structure structureOnPart(const Workspace& workspace, const Job& job) {
  Structure structure = structureOf(workspace);
  if (const Placement* placement = placementOf(workspace)) {
    const double perMetre = 1 / pixelSizeOf(workspace, job).value_or(noValue);
    for (Zone& zone : structure) {
      zone.cellSize *= perMetre * placement->footprintAt(centroidOf(zone.outline)).size();
      zone.outline = stretched(placement->onPart(zone.outline), perMetre, perMetre);
    }
  }
  return structure;
}

std::optional<StoredResult> unrolled(const StoredResult& result) {
  const Placement* placement = placementOf(result.workspace);
  if (placement == nullptr || isMerged(result.workspace)) {
    return std::nullopt;
  }
  const PartGrid grid = PartGrid::round(boundsOnPart(*placement), result.pixelSize().value_or(noValue),
                                        placement->isMirrored());
  Raster<Point> sources(grid.width, grid.height, {noValue, noValue});
  forEachCellSeen(*placement, grid, [&](std::size_t cell, Point pixel) { sources[cell] = pixel; });
  StoredResult flat = result;
  auto& products = flat.workspace.products;
  for (auto& [name, product] : products) {
    product = onGrid(product, sources);
  }
  const auto moved = [&](const Polygon& outline) { return grid.cellsOf(placement->onPart(outline)); };
  if (products.contains("indications")) {
    Indications flaws = indicationsOf(result.workspace);
    std::ranges::for_each(flaws, [&](Indication& flaw) { flaw = rescaled(flaw, 1, moved); });
    products["indications"] = std::make_shared<const Indications>(std::move(flaws));
  }
  Structure structure = structureOf(result.workspace);
  std::ranges::for_each(structure, [&](Zone& zone) { zone.outline = moved(zone.outline); });
  products["structure"] = std::make_shared<const std::any>(std::move(structure));
  placeOnGrid(flat.workspace, grid, placement->radius());
  return flat;
}

MapAxes mapAxesOf(const Workspace& workspace, const Job& job) {
  const Placement* placement = placementOf(workspace);
  if (placement == nullptr) {
    return {};
  }
  // The middle is taken, since a mesh may leave the corner without a place.
  const Point middle{placement->width() / 2.0, placement->height() / 2.0};
  const Point place = placement->onPart(middle);
  const double step = pixelSizeOf(workspace, job).value_or(noValue);
  const double sign = placement->isMirrored() ? -1 : 1;
  return {{place.x / step - middle.x, place.y / step - sign * middle.y}, sign};
}

bool isMerged(const Workspace& workspace) {
  return std::ranges::count(workspace.history, "merge", &StepRun::step) > 0;
}

}  // namespace heatwake
