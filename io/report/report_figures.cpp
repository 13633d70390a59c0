#include "heatwake/io/report/report_figures.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/io/report/colour_bars.h"
#include "heatwake/io/report/report_sections.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/result_maps.h"
#include "heatwake/io/result/result_unit.h"
#include "heatwake/io/result/structure.h"

namespace heatwake {
namespace {

Colour partGrey(double brightness) {
  const auto level =
      static_cast<std::uint8_t>(std::lround(std::lerp(196, 232, std::clamp(brightness, 0.0, 1.0))));
  return {level, level, level};
}

bool hasValues(const ResultMap& map) {
  return !map.mask && std::ranges::any_of(map.image.pixels, [](float value) { return std::isfinite(value); });
}

class FigureMaker {
 public:
  FigureMaker(const Workspace& workspace, const Job& job, LengthUnit unit)
      : workspace_(workspace),
        unit_(unit),
        pixelSize_(pixelSizeOf(workspace, job)),
        axes_(mapAxesOf(workspace, job)),
        maps_(resultMaps(workspace)) {
    for (ResultMap& map : maps_) {
      if (map.unit == millimetres.symbol) {
        map.unit = unit.symbol;
        std::ranges::for_each(map.image.pixels,
                              [=](float& value) { value *= unit.perMetre / millimetres.perMetre; });
      }
      // What lies beside the part must not set the colours.
      if (map.name == "depth" || map.name == "peak_contrast" || map.name == "heating") {
        blankUninspected(map.image, noPixel);
      }
    }
    std::erase_if(maps_, [](const ResultMap& map) {
      return !hasValues(map) || map.name.starts_with("part_") || map.name == "scale_sigma";
    });
  }

  std::vector<MapFigure> inspectionFigures() const {
    std::vector<MapFigure> figures;
    if (const ResultMap* contrast = find("peak_contrast")) {
      figures.push_back(contrastFigure(*contrast));
    }
    if (const ResultMap* contrast = find("phase_contrast")) {
      figures.push_back(colouredFigure(*contrast, contrastBar(contrast->image)));
    }
    if (const ResultMap* shadow = find("shadow")) {
      figures.push_back(colouredFigure(*shadow, contrastBar(shadow->image)));
      if (const ResultMap* diffusivity = find("diffusivity")) {
        figures.insert(figures.begin(), plainFigure(*diffusivity));
      }
    }
    if (const ResultMap* depth = find("depth")) {
      figures.insert(pixelSize_ ? figures.begin() : figures.end(), depthFigure(*depth));
    }
    if (const ResultMap* thickness = find("thickness")) {
      figures.insert(figures.begin(), plainFigure(*thickness));
    }
    return figures;
  }

  std::optional<MapFigure> coverage() const {
    const ResultMap* smallest = find("smallest_flaw");
    const ResultMap* map = smallest != nullptr ? smallest : find("depth_reached");
    if (map == nullptr) {
      return std::nullopt;
    }
    // Like a depth, a size that hardly varies must not get a whole palette.
    MapFigure figure = colouredFigure(*map, depthBar(map->image, {}, unit_));
    figure.colourBar->label = fmt::format("{} ({})", smallest != nullptr ? "Diameter" : "Depth", map->unit);
    figure.width = 480;
    figure.height = 300;
    figure.caption = "Weak heating, a shiny surface and clutter each make a place less sensitive.";
    explainHatching(figure, "Not judged, or none would show");
    return figure;
  }

  std::vector<MapFigure> everyMap() const {
    std::vector<MapFigure> figures;
    figures.reserve(maps_.size());
    for (const ResultMap& map : maps_) {
      figures.push_back(map.name == "peak_contrast" ? contrastFigure(map) : plainFigure(map));
    }
    std::ranges::stable_partition(figures, [](const MapFigure& figure) {
      return figure.name == "thickness" || figure.name == "diffusivity" || figure.name == "phase";
    });
    return figures;
  }

 private:
  const ResultMap* find(std::string_view name) const {
    const auto found = std::ranges::find(maps_, name, &ResultMap::name);
    return found == maps_.end() ? nullptr : &*found;
  }

  MapFigure colouredFigure(const ResultMap& map, MapFigure::ColourBar bar) const {
    MapFigure figure{.title = map.title,
                     .picture = {map.image.width, map.image.height},
                     .pixelSize = pixelSize_,
                     .unit = unit_,
                     .name = map.name,
                     .axes = axes_};
    // A figure may be seen without its report.
    if (outcomeOf(workspace_) == Outcome::inconclusive) {
      figure.title += " (inconclusive shot)";
    }
    std::ranges::transform(map.image.pixels, figure.picture.pixels.begin(),
                           [&](float value) { return bar.scale.colourOf(value); });
    bar.label = map.unit.empty() ? map.title : fmt::format("{} ({})", map.title, map.unit);
    figure.colourBar = std::move(bar);
    for (const Zone& zone : structureOf(workspace_)) {
      figure.structure.push_back({zone.outline, zone.kind == ZoneKind::fastener ? "" : zone.name});
    }
    for (const Indication& flaw : indicationsOf(workspace_)) {
      if (flaw.area() > 0) {
        figure.outlines.push_back({flaw.outline, std::to_string(flaw.id), anchorOfFlaw(flaw.id)});
      }
    }
    return figure;
  }

  template <class Pixel>
  void blankUninspected(Raster<Pixel>& raster, Pixel blank) const {
    const auto* inspected = workspace_.find<Mask>("inspected");
    if (inspected != nullptr && inspected->size() == raster.size()) {
      for (std::size_t i = 0; i < inspected->size(); ++i) {
        raster[i] = (*inspected)[i] == 0 ? blank : raster[i];
      }
    }
  }

  static void explainHatching(MapFigure& figure, std::string label) {
    if (std::ranges::count(figure.picture.pixels, transparent) > 0) {
      figure.keys.push_back({transparent, std::move(label)});
    }
  }

  /// The heating shows the part's edges and marks, by which an inspector finds a place on it.
  Raster<Colour> greyPart(int width, int height) const {
    Raster<Colour> part(width, height, partGrey(0.5));
    const ResultMap* heating = find("heating");
    if (heating != nullptr && heating->image.size() == part.size()) {
      const ColourScale scale = linearBar(heating->image).scale;
      std::ranges::transform(heating->image.pixels, part.pixels.begin(), [&](float value) {
        return partGrey(std::isfinite(value) ? scale.positionOf(value) : 0.5);
      });
    }
    return part;
  }

  void shadeStructure(MapFigure& figure, const Image& depths) const {
    const auto shaded = [](Colour own) {
      return Colour{static_cast<std::uint8_t>(0.86 * own.red), static_cast<std::uint8_t>(0.95 * own.green),
                    static_cast<std::uint8_t>(0.94 * own.blue)};
    };
    for (const Zone& zone : structureOf(workspace_)) {
      const Mask inside = rasterise({zone.outline}, depths.width, depths.height);
      for (std::size_t i = 0; i < inside.size(); ++i) {
        figure.picture[i] =
            inside[i] != 0 && std::isnan(depths[i]) ? shaded(figure.picture[i]) : figure.picture[i];
      }
    }
    if (!figure.structure.empty()) {
      figure.keys.push_back({shaded(partGrey(0.5)), "Structure"});
    }
  }

  MapFigure depthFigure(const ResultMap& map) const {
    MapFigure figure = colouredFigure(map, depthBar(map.image, indicationsOf(workspace_), unit_));
    figure.caption =
        "Depth runs from the inspected surface to the flaw; for material loss it is the remaining wall.";
    if (std::ranges::any_of(indicationsOf(workspace_),
                            [](const Indication& flaw) { return std::isnan(flaw.depth); })) {
      figure.caption += " An empty outline is an indication without a depth.";
    }
    const Raster<Colour> part = greyPart(map.image.width, map.image.height);
    for (std::size_t i = 0; i < part.size(); ++i) {
      figure.picture[i] = figure.picture[i] == transparent ? part[i] : figure.picture[i];
    }
    figure.keys.push_back({partGrey(0.5), "Inspected"});
    shadeStructure(figure, map.image);
    blankUninspected(figure.picture, transparent);
    explainHatching(figure, "Not inspected");
    return figure;
  }

  MapFigure contrastFigure(const ResultMap& map) const {
    MapFigure figure =
        colouredFigure(map, contrastBar(map.image, outcomeOf(workspace_) == Outcome::noIndications));
    figure.caption =
        "Red is warmer than the sound part and blue is cooler. The colour bar is stretched near zero, so "
        "that faint indications show beside strong ones.";
    explainHatching(figure, "Not inspected, or no value");
    return figure;
  }

  MapFigure plainFigure(const ResultMap& map) const {
    MapFigure figure = colouredFigure(map, linearBar(map.image));
    explainHatching(figure, "No value");
    return figure;
  }

  const Workspace& workspace_;
  LengthUnit unit_;
  std::optional<double> pixelSize_;
  MapAxes axes_;
  std::vector<ResultMap> maps_;
};

}  // namespace

std::vector<MapFigure> reportFigures(const Workspace& workspace, const Job& job, LengthUnit unit) {
  const FigureMaker maker(workspace, job, unit);
  if (outcomeOf(workspace) != Outcome::notInspected) {
    if (std::vector<MapFigure> figures = maker.inspectionFigures(); !figures.empty()) {
      return figures;
    }
  }
  return maker.everyMap();
}

std::optional<MapFigure> coverageFigure(const Workspace& workspace, const Job& job, LengthUnit unit) {
  return FigureMaker(workspace, job, unit).coverage();
}

std::optional<MapFigure> closeUpOf(const Workspace& workspace, const Job& job, const Indication& flaw,
                                   LengthUnit unit) {
  const Map* map = nullptr;
  for (const char* name : {"peak_contrast", "phase_contrast", "shadow"}) {
    map = map == nullptr ? workspace.find<Map>(name) : map;
  }
  if (map == nullptr || flaw.outline.empty()) {
    return std::nullopt;
  }
  const auto [left, right, top, bottom] = boundsOf(flaw.outline);
  const double side = 8 + 1.4 * std::max(right - left, bottom - top);
  Image part(std::min(static_cast<int>(side), map->image.width),
             std::min(static_cast<int>(side), map->image.height));
  const int x =
      std::clamp(static_cast<int>(left + right + 2 - part.width) / 2, 0, map->image.width - part.width);
  const int y =
      std::clamp(static_cast<int>(top + bottom + 2 - part.height) / 2, 0, map->image.height - part.height);
  const ResultUnit own = resultUnit(map->dimension);
  for (int row = 0; row < part.height; ++row) {
    std::transform(&map->image(x, y + row), &map->image(x, y + row) + part.width, &part(0, row),
                   [&](float value) { return own.perSi * value; });
  }
  if (std::ranges::none_of(part.pixels, [](float value) { return std::isfinite(value); })) {
    return std::nullopt;
  }
  MapFigure figure{.title = "Outline",
                   .picture = {part.width, part.height},
                   .pixelSize = pixelSizeOf(workspace, job),
                   .outlines = {{flaw.outline}},
                   .colourBar = linearBar(part),
                   .unit = unit,
                   .origin = {static_cast<double>(x), static_cast<double>(y)},
                   .width = 200,
                   .height = 150,
                   .axes = mapAxesOf(workspace, job)};
  figure.colourBar->label = own.symbol.empty() ? map->title : fmt::format("{} ({})", map->title, own.symbol);
  std::ranges::transform(part.pixels, figure.picture.pixels.begin(),
                         [&](float value) { return figure.colourBar->scale.colourOf(value); });
  return figure;
}

}  // namespace heatwake
