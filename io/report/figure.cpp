#include "heatwake/io/report/figure.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/io/report/figure_style.h"
#include "heatwake/io/report/labels.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

using Anchor = Drawing::Anchor;
using Box = Drawing::Box;
using namespace figure_style;

Drawing::Lines hatchingOf(const Box& box) {
  constexpr double spacing = 7;
  Drawing::Lines lines{.pen = {{150, 158, 172}, 1}};
  for (int i = 1; i * spacing < box.width + box.height; ++i) {
    const double reach = i * spacing;
    lines.runs.push_back(
        {{box.left + std::min(reach, box.width), box.top + std::max(0.0, reach - box.width)},
         {box.left + std::max(0.0, reach - box.height), box.top + std::min(reach, box.height)}});
  }
  return lines;
}

class MapLayout {
 public:
  explicit MapLayout(const MapFigure& figure)
      : figure_(figure),
        zoom_(std::min(figure.width / figure.picture.width, figure.height / figure.picture.height)),
        plot_{58, 38, zoom_ * figure.picture.width, zoom_ * figure.picture.height},
        unitsPerPixel_(ImageUnit(figure.pixelSize, figure.unit).perPixel),
        unit_(ImageUnit(figure.pixelSize, figure.unit).symbol) {}

  Drawing draw() && {
    const double legendLine = plot_.top + std::max(plot_.height, barHeight()) + 62;
    addPicture();
    addAxes();
    addStructure();
    addOutlines();
    const double barEnd = figure_.colourBar ? addColourBar(*figure_.colourBar) : plot_.right();
    const double legendEnd = addKeys(addScaleBar(legendLine), legendLine);
    // A small flaw's link must lie over that of a large one round it.
    std::ranges::stable_sort(links_, std::greater(),
                             [](const Drawing::Link& link) { return areaOf(link.area); });
    add(Drawing::Text{figure_.title, {plot_.left, 18}, Anchor::start, 15, ink, true});
    const double titleEnd = plot_.left + 1.4 * roughWidthOf(figure_.title);

    return {figure_.title,
            std::ceil(std::max({barEnd, legendEnd, titleEnd}) + 8),
            std::ceil(legendLine + 16),
            paper,
            std::move(shapes_),
            plot_,
            std::move(links_)};
  }

 private:
  void add(auto shape) { shapes_.emplace_back(std::move(shape)); }

  void addText(std::string text, Point at, Anchor anchor, bool upwards = false) {
    add(Drawing::Text{std::move(text), at, anchor, 12, softInk, false, upwards});
  }

  double tickSpacing() const { return std::min(55.0, std::max(plot_.width, plot_.height) / 5); }
  double barHeight() const { return figure_.colourBar ? std::max(plot_.height, 150.0) : 0; }

  Point onPlot(Point pixel) const {
    return {std::clamp(plot_.left + zoom_ * (pixel.x - figure_.origin.x + 0.5), plot_.left, plot_.right()),
            std::clamp(plot_.top + zoom_ * (pixel.y - figure_.origin.y + 0.5), plot_.top, plot_.bottom())};
  }

  void addPicture() {
    if (std::ranges::count(figure_.picture.pixels, transparent) > 0) {
      add(hatchingOf(plot_));
    }
    add(Drawing::Picture{plot_, figure_.picture});
    add(Drawing::Rectangle{plot_, transparent, thinRule});
  }

  void addAxes() {
    const MapAxes& axes = figure_.axes;
    const auto ticksAlong = [&](double first, double last) {
      return ticksBetween(unitsPerPixel_ * std::min(first, last), unitsPerPixel_ * std::max(first, last),
                          roundStep(tickSpacing() / zoom_ * unitsPerPixel_));
    };
    const Point first = figure_.origin;
    Drawing::Lines marks{.pen = thinRule};
    for (const Tick& tick : ticksAlong(axes.x(first.x), axes.x(first.x + figure_.picture.width - 0.5))) {
      const double x = onPlot({tick.value / unitsPerPixel_ - axes.origin.x, 0}).x;
      marks.runs.push_back({{x, plot_.bottom()}, {x, plot_.bottom() + 5}});
      addText(tick.label, {x, plot_.bottom() + 15}, Anchor::middle);
    }
    for (const Tick& tick : ticksAlong(axes.y(first.y), axes.y(first.y + figure_.picture.height - 0.5))) {
      const double y = onPlot({0, axes.ySign * (tick.value / unitsPerPixel_ - axes.origin.y)}).y;
      marks.runs.push_back({{plot_.left - 5, y}, {plot_.left, y}});
      addText(tick.label, {plot_.left - 9, y}, Anchor::end);
    }
    add(std::move(marks));
    addText(fmt::format("x ({})", unit_), {plot_.left + plot_.width / 2, plot_.bottom() + 35},
            Anchor::middle);
    addText(fmt::format("y ({})", unit_), {12, plot_.top + plot_.height / 2}, Anchor::middle, true);
  }

  void addStructure() {
    for (const auto& [polygon, label, anchor] : figure_.structure) {
      Polygon drawn = polygon;
      std::ranges::transform(polygon, drawn.begin(), [&](Point vertex) { return onPlot(vertex); });
      add(Drawing::Lines{{drawn}, {structureColour, 1}, true});
      if (const auto [left, right, top, bottom] = boundsOf(drawn); !label.empty()) {
        // At the zone's end, where it is least likely to hide a flaw.
        const bool upright = right - left < roughWidthOf(label) + 12;
        add(Drawing::Text{label,
                          upright ? Point{left + 9, bottom - 6}
                                  : Point{left + 5, bottom - top > right - left ? top + 10 : bottom - 10},
                          Anchor::start, 10, structureColour, true, upright});
      }
    }
  }

  void addOutlines() {
    std::vector<Polygon> outlines;
    int longestLabel = 0;
    for (const MapFigure::Outline& outline : figure_.outlines) {
      Polygon& polygon = outlines.emplace_back(outline.polygon);
      std::ranges::transform(polygon, polygon.begin(), [&](Point vertex) { return onPlot(vertex); });
      longestLabel = std::max(longestLabel, characterCount(outline.label));
    }
    const bool crowded = outlines.size() > 30;
    add(Drawing::Lines{outlines, {{255, 255, 255, 200}, crowded ? 2.2 : 3.2}, true});
    add(Drawing::Lines{outlines, {ink, crowded ? 0.9 : 1.3}, true});

    const double size = crowded ? 9 : 12;
    const double height = 1.5 * size;
    const double width = std::max(height, size * (0.66 * longestLabel + 0.4));
    const std::vector<Box> boxes = placeLabels(outlines, width, height, plot_);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      if (const auto& [polygon, label, anchor] = figure_.outlines[i]; !anchor.empty()) {
        const Box& box = boxes[i];
        links_.push_back({outlines[i], anchor});
        links_.push_back({{{box.left, box.top},
                           {box.right(), box.top},
                           {box.right(), box.bottom()},
                           {box.left, box.bottom()}},
                          anchor});
      }
      if (figure_.outlines[i].label.empty()) {
        continue;
      }
      add(Drawing::Rectangle{boxes[i], ink, {paper, 0.8}, height / 2});
      add(Drawing::Text{figure_.outlines[i].label,
                        {boxes[i].left + width / 2, boxes[i].top + height / 2},
                        Anchor::middle,
                        size,
                        paper,
                        true});
    }
  }

  /// This and the two below return where they end on the right.
  double addColourBar(const MapFigure::ColourBar& bar) {
    const Box box{plot_.right() + 20, plot_.top, 16, barHeight()};
    Raster<Colour> ramp(1, 256);
    for (int y = 0; y < ramp.height; ++y) {
      ramp(0, y) = bar.scale.colourAt(1 - (y + 0.5) / ramp.height);
    }
    add(Drawing::Picture{box, std::move(ramp)});
    add(Drawing::Rectangle{box, transparent, thinRule});

    Drawing::Lines marks{.pen = thinRule};
    double labelWidth = 0;
    for (const Tick& tick : bar.ticks) {
      const double y = box.bottom() - bar.scale.positionOf(tick.value) * box.height;
      marks.runs.push_back({{box.right(), y}, {box.right() + 5, y}});
      addText(tick.label, {box.right() + 9, y}, Anchor::start);
      labelWidth = std::max(labelWidth, roughWidthOf(tick.label));
    }
    add(std::move(marks));
    const double labelLine = box.right() + std::max(labelWidth, 40.0) + 22;
    addText(bar.label, {labelLine, box.top + box.height / 2}, Anchor::middle, true);
    return labelLine + 6;
  }

  double addScaleBar(double y) {
    const double length = roundStep(tickSpacing() / zoom_ * unitsPerPixel_);
    const Box bar{plot_.left, y - 2, length / unitsPerPixel_ * zoom_, 4};
    const std::string label = fmt::format("{:g} {}", length, unit_);
    add(Drawing::Rectangle{bar, ink});
    addText(label, {bar.right() + 8, y}, Anchor::start);
    return bar.right() + 8 + roughWidthOf(label);
  }

  double addKeys(double x, double y) {
    for (const MapFigure::Key& key : figure_.keys) {
      const Box swatch{x + 26, y - 7, 22, 14};
      if (key.colour == transparent) {
        add(hatchingOf(swatch));
      }
      add(Drawing::Rectangle{swatch, key.colour, thinRule});
      addText(key.label, {swatch.right() + 8, y}, Anchor::start);
      x = swatch.right() + 8 + roughWidthOf(key.label);
    }
    return x;
  }

  const MapFigure& figure_;
  double zoom_;
  Box plot_;
  double unitsPerPixel_;
  std::string_view unit_;
  std::vector<Drawing::Shape> shapes_;
  std::vector<Drawing::Link> links_;
};

}  // namespace

Drawing layOut(const MapFigure& figure) { return MapLayout(figure).draw(); }

}  // namespace heatwake
