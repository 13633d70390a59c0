#include "heatwake/io/report/line_figure.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "heatwake/io/report/figure_style.h"
#include "heatwake/io/report/ticks.h"

namespace heatwake {
namespace {

using namespace figure_style;

constexpr Colour curveColour{31, 103, 178};
constexpr Colour markColour{204, 85, 22};
constexpr std::array<Colour, 3> comparisonColours{{markColour, {27, 135, 96}, {128, 78, 160}}};

/// From zero to a round end a little beyond the greatest value.
struct RoundAxis {
  double step;
  double end;

  explicit RoundAxis(double greatest)
      : step(roundStep((greatest > 0 ? greatest : 1) / 8)),
        end(step * std::max(std::ceil(1.06 * greatest / step), 1.0)) {}
};

double greatestIn(const LineFigure& figure, double Point::*coordinate) {
  double greatest = 0;
  for (const Point& point : figure.curve) {
    greatest = std::fmax(greatest, point.*coordinate);
  }
  for (const LineFigure::Mark& mark : figure.marks) {
    greatest = std::fmax(greatest, mark.at.*coordinate);
  }
  for (const LineFigure::Comparison& comparison : figure.comparisons) {
    for (const Point& point : comparison.curve) {
      greatest = std::fmax(greatest, point.*coordinate);
    }
  }
  return greatest;
}

class LineLayout {
 public:
  explicit LineLayout(const LineFigure& figure)
      : figure_(figure), x_(greatestIn(figure, &Point::x)), y_(greatestIn(figure, &Point::y)) {}

  Drawing draw() && {
    shapes_.emplace_back(
        Drawing::Text{figure_.title, {plot.left, 18}, Drawing::Anchor::start, 15, ink, true});
    addText(figure_.subtitle, {plot.left, 39}, Drawing::Anchor::start);
    addAxes();
    addCurve();
    for (std::size_t index = 0; index < figure_.comparisons.size(); ++index) {
      addComparison(figure_.comparisons[index], comparisonColours.at(index % comparisonColours.size()));
    }
    for (const LineFigure::Mark& mark : figure_.marks) {
      addDot(onPlot(mark.at), 5, markColour);
      addDot(addKey(mark.label), 5, markColour);
    }
    const double right = std::max({plot.right() + 16, plot.left + roughWidthOf(figure_.subtitle), keyEnd_});
    return {figure_.title, std::ceil(right), keyLine + 16, paper, std::move(shapes_)};
  }

 private:
  static constexpr Drawing::Box plot{62, 56, 640, 360};
  static constexpr double keyLine = plot.top + plot.height + 62;

  Point onPlot(Point value) const {
    return {plot.left + plot.width * value.x / x_.end, plot.bottom() - plot.height * value.y / y_.end};
  }

  void addText(std::string text, Point at, Drawing::Anchor anchor, bool upwards = false) {
    shapes_.emplace_back(Drawing::Text{std::move(text), at, anchor, 12, softInk, false, upwards});
  }

  void addDot(Point at, double radius, Colour colour) {
    shapes_.emplace_back(
        Drawing::Rectangle{{at.x - radius, at.y - radius, 2 * radius, 2 * radius}, colour, {}, radius});
  }

  void addCross(Point at) {
    shapes_.emplace_back(Drawing::Lines{
        {{{at.x - 4, at.y - 4}, {at.x + 4, at.y + 4}}, {{at.x - 4, at.y + 4}, {at.x + 4, at.y - 4}}},
        {curveColour, 1.6}});
  }

  /// Returns the place for its symbol.
  Point addKey(const std::string& label) {
    const Point symbol{keyEnd_ + 5, keyLine};
    addText(label, {symbol.x + 12, keyLine}, Drawing::Anchor::start);
    keyEnd_ += roughWidthOf(label) + 30;
    return symbol;
  }

  void addAxes() {
    Drawing::Lines grid{.pen = {{226, 230, 236}, 1}};
    for (const Tick& tick : ticksBetween(0, x_.end, x_.step)) {
      grid.runs.push_back({onPlot({tick.value, 0}), onPlot({tick.value, y_.end})});
      addText(tick.label, {grid.runs.back().front().x, plot.bottom() + 13}, Drawing::Anchor::middle);
    }
    for (const Tick& tick : ticksBetween(0, y_.end, y_.step)) {
      grid.runs.push_back({onPlot({0, tick.value}), onPlot({x_.end, tick.value})});
      addText(tick.label, {plot.left - 7, grid.runs.back().front().y}, Drawing::Anchor::end);
    }
    shapes_.emplace_back(std::move(grid));
    shapes_.emplace_back(Drawing::Rectangle{plot, transparent, thinRule});
    addText(figure_.xLabel, {plot.left + plot.width / 2, plot.bottom() + 35}, Drawing::Anchor::middle);
    addText(figure_.yLabel, {14, plot.top + plot.height / 2}, Drawing::Anchor::middle, true);
  }

  void addCurve() {
    Drawing::Lines line{.pen = {curveColour, 2}};
    bool joined = false;
    for (const Point point : figure_.curve) {
      if (std::isnan(point.y)) {
        addCross({onPlot({point.x, 0}).x, plot.top + 10});
      } else {
        (joined ? line.runs.back() : line.runs.emplace_back()).push_back(onPlot(point));
        addDot(onPlot(point), 3, curveColour);
      }
      joined = !std::isnan(point.y);
    }
    shapes_.emplace_back(std::move(line));
    addDot(addKey(figure_.curveLabel), 3, curveColour);
    if (std::ranges::any_of(figure_.curve, [](Point point) { return std::isnan(point.y); })) {
      addCross(addKey(figure_.gapLabel));
    }
  }

  void addComparison(const LineFigure::Comparison& comparison, Colour colour) {
    const Point key = addKey(comparison.label);
    Drawing::Lines line{{{{key.x - 7, key.y}, {key.x + 7, key.y}}, {}}, {colour, 2}};
    for (const Point point : comparison.curve) {
      line.runs.back().push_back(onPlot(point));
    }
    shapes_.emplace_back(std::move(line));
  }

  const LineFigure& figure_;
  RoundAxis x_;
  RoundAxis y_;
  double keyEnd_ = plot.left;
  std::vector<Drawing::Shape> shapes_;
};

}  // namespace

Drawing layOut(const LineFigure& figure) { return LineLayout(figure).draw(); }

}  // namespace heatwake
