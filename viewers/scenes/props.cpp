#include "heatwake/viewers/scenes/props.h"

#include <algorithm>

#include <vtkBillboardTextActor3D.h>
#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkScalarBarActor.h>
#include <vtkTextActor.h>
#include <vtkTextProperty.h>

#include "heatwake/core/data/levels.h"
#include "heatwake/core/data/outline_geometry.h"

namespace heatwake::viewer {
namespace {

void styleText(vtkTextProperty& text, Colour colour, bool bold) {
  text.SetColor(colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0);
  text.SetFontSize(13);
  text.SetLineSpacing(1.3);
  text.SetBold(bold ? 1 : 0);
  text.ItalicOff();
  text.ShadowOff();
}

vtkSmartPointer<vtkPolyData> cellsThrough(const std::vector<std::vector<Place>>& cells, bool filled) {
  vtkNew<vtkPoints> points;
  vtkNew<vtkCellArray> array;
  for (const auto& cell : cells) {
    array->InsertNextCell(static_cast<int>(cell.size()));
    for (const Place& place : cell) {
      array->InsertCellPoint(points->InsertNextPoint(place.data()));
    }
  }
  auto shape = vtkSmartPointer<vtkPolyData>::New();
  shape->SetPoints(points);
  filled ? shape->SetPolys(array) : shape->SetLines(array);
  return shape;
}

vtkSmartPointer<vtkBillboardTextActor3D> labelAt(Place place, const std::string& text, Colour colour,
                                                 bool bold = false) {
  vtkNew<vtkBillboardTextActor3D> label;
  label->SetInput(text.c_str());
  label->SetPosition(place.data());
  label->PickableOff();
  label->ForceOpaqueOn();  // or each picture would need a pass for what is translucent
  styleText(*label->GetTextProperty(), colour, bold);
  label->GetTextProperty()->SetJustificationToCentered();
  label->GetTextProperty()->SetVerticalJustificationToCentered();
  return label;
}

struct Ticks {
  explicit Ticks(const Ground& ground) : reach(ground.longerSide() / 70), ink(ground.ink) {}

  double reach;
  Colour ink;
  std::vector<std::vector<Place>> lines;
  Props labels;

  void add(Place foot, double dx, double dy, const std::string& text) {
    lines.push_back({foot, {foot[0] + reach * dx, foot[1] + reach * dy, foot[2]}});
    labels.emplace_back(
        labelAt({foot[0] + 3.6 * reach * dx, foot[1] + 3.6 * reach * dy, foot[2]}, text, ink));
  }
  void addTitle(Place place, const std::string& text) {
    labels.emplace_back(labelAt(place, text, ink, true));
  }
  Props props() const {
    Props all = labels;
    all.emplace_back(linesThrough(lines, {130, 138, 150}));
    return all;
  }
};

}  // namespace

vtkSmartPointer<vtkActor> actorOf(vtkPolyData* shape, Colour colour, double opacity) {
  vtkNew<vtkPolyDataMapper> mapper;
  mapper->SetInputData(shape);
  mapper->ScalarVisibilityOff();
  auto actor = vtkSmartPointer<vtkActor>::New();
  actor->SetMapper(mapper);
  actor->GetProperty()->SetColor(colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0);
  actor->GetProperty()->SetOpacity(opacity);
  actor->PickableOff();
  return actor;
}

vtkSmartPointer<vtkActor> linesThrough(const std::vector<std::vector<Place>>& lines, Colour colour,
                                       float width) {
  auto actor = actorOf(cellsThrough(lines, false), colour);
  actor->GetProperty()->SetLineWidth(width);
  actor->GetProperty()->LightingOff();
  return actor;
}

vtkSmartPointer<vtkActor> sheetOf(vtkPolyData* shape, Colour colour, double opacity) {
  auto actor = actorOf(shape, colour, opacity);
  actor->GetProperty()->LightingOff();
  return actor;
}

vtkSmartPointer<vtkPolyData> bandBetween(const std::vector<Place>& upper, const std::vector<Place>& lower) {
  std::vector<std::vector<Place>> quadrilaterals;
  for (std::size_t next = 1; next < upper.size(); ++next) {
    quadrilaterals.push_back({upper[next - 1], upper[next], lower[next], lower[next - 1]});
  }
  return cellsThrough(quadrilaterals, true);
}

vtkSmartPointer<vtkProp> noticeOf(const std::string& text, Colour ink) {
  vtkNew<vtkTextActor> notice;
  notice->SetInput(text.c_str());
  notice->GetPositionCoordinate()->SetCoordinateSystemToNormalizedViewport();
  notice->SetPosition(0.012, 0.975);
  styleText(*notice->GetTextProperty(), ink, false);
  notice->GetTextProperty()->SetVerticalJustificationToTop();
  return notice;
}

vtkSmartPointer<vtkTextActor> badgeAt(Place place, const std::string& text, Colour ground) {
  auto badge = vtkSmartPointer<vtkTextActor>::New();
  badge->SetInput((' ' + text + ' ').c_str());
  badge->GetPositionCoordinate()->SetCoordinateSystemToWorld();
  badge->GetPositionCoordinate()->SetValue(place.data());
  vtkTextProperty& style = *badge->GetTextProperty();
  styleText(style, {255, 255, 255}, true);
  style.SetBackgroundColor(ground.red / 255.0, ground.green / 255.0, ground.blue / 255.0);
  style.SetBackgroundOpacity(0.9);
  style.SetJustificationToCentered();
  style.SetVerticalJustificationToCentered();
  return badge;
}

vtkSmartPointer<vtkActor> colouredActorOf(vtkPolyData* shape, const ColourScale& scale) {
  auto actor = actorOf(shape, inkColour);
  actor->GetMapper()->ScalarVisibilityOn();
  actor->GetMapper()->SetLookupTable(lookupTableOf(scale));
  actor->GetMapper()->UseLookupTableScalarRangeOn();
  // Enough of its own light that the colours can still be read off the bar.
  actor->GetProperty()->SetAmbient(0.55);
  actor->GetProperty()->SetDiffuse(0.5);
  actor->PickableOn();
  return actor;
}

vtkSmartPointer<vtkLookupTable> lookupTableOf(const ColourScale& scale) {
  auto table = vtkSmartPointer<vtkLookupTable>::New();
  table->SetNumberOfTableValues(std::ssize(scale.palette));
  for (vtkIdType index = 0; index < std::ssize(scale.palette); ++index) {
    const Colour colour = scale.palette[index];
    table->SetTableValue(index, colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0);
  }
  table->SetTableRange(scale.low, scale.high);
  table->SetNanColor(0.7, 0.72, 0.75, 1);
  return table;
}

vtkSmartPointer<vtkProp> colourBarOf(const ColourScale& scale, const std::string& title, Colour ink) {
  vtkNew<vtkDoubleArray> values;
  for (const Tick& tick : ticksBetween(scale.low, scale.high, roundStep((scale.high - scale.low) / 6))) {
    values->InsertNextValue(tick.value);
  }
  vtkNew<vtkScalarBarActor> bar;
  bar->SetLookupTable(lookupTableOf(scale));
  bar->SetMaximumNumberOfColors(256);
  bar->SetCustomLabels(values);
  bar->UseCustomLabelsOn();
  bar->SetLabelFormat(" %g");
  // On two lines, so that it stays within the window.
  std::string lines = title;
  if (const auto unit = lines.rfind(" ("); unit != std::string::npos) {
    lines[unit] = '\n';
  }
  bar->SetTitle(lines.c_str());
  bar->SetVerticalTitleSeparation(10);
  bar->UnconstrainedFontSizeOn();
  bar->SetPosition(0.905, 0.1);
  bar->SetWidth(0.08);
  bar->SetHeight(0.8);
  bar->SetMaximumWidthInPixels(60);
  bar->SetBarRatio(0.28);
  styleText(*bar->GetTitleTextProperty(), ink, false);
  styleText(*bar->GetLabelTextProperty(), ink, false);
  return bar;
}

Props smallColourBarOf(const ColourScale& scale, const std::string& title, Colour ink) {
  auto prop = colourBarOf(scale, "", ink);
  vtkScalarBarActor& bar = *vtkScalarBarActor::SafeDownCast(prop);
  bar.SetOrientationToHorizontal();
  bar.SetPosition(0.62, 0.89);
  bar.SetWidth(0.25);
  bar.SetHeight(0.05);
  bar.SetMaximumWidthInPixels(VTK_INT_MAX);
  const auto heading = noticeOf(title, ink);
  vtkTextActor::SafeDownCast(heading)->SetPosition(0.62, 0.975);
  return {prop, heading};
}

std::vector<SceneAxis> axesOf(const Ground& ground, double bottom, double top) {
  Ticks edges(ground);
  edges.lines = {ground.rimAt(bottom), ground.rimAt(top)};
  for (const Point corner :
       ground.placement() == nullptr ? ground.rim() : Polygon{ground.rim().front(), ground.frontRight()}) {
    edges.lines.push_back({ground.at(corner, bottom), ground.at(corner, top)});
  }
  const auto placeOf = [&](Point pixel) {
    const Point place = ground.placement() == nullptr ? pixel : ground.placement()->onPart(pixel);
    const double scale = ground.placement() == nullptr ? ground.unit.scale : 1e3;
    return Point{scale * place.x, scale * place.y};
  };
  // A curved surface would hide the ticks under it.
  const double level = ground.highest - ground.lowest > ground.longerSide() / 50 ? top : bottom;
  // A tick stands where the part's coordinate passes a round value along that edge.
  const auto axisOf = [&](Point from, Point to, double Point::*coordinate, Point away, const char* name) {
    Ticks axes(ground);
    const double first = placeOf(from).*coordinate;
    const double last = placeOf(to).*coordinate;
    for (const Tick& tick :
         ticksBetween(std::min(first, last), std::max(first, last), roundStep(ground.longerSide() / 7))) {
      double share = (tick.value - first) / (last - first);
      for (int pass = 0; pass < 6; ++pass) {
        share += (tick.value - placeOf(between(from, to, share)).*coordinate) / (last - first) / 1.5;
      }
      axes.add(ground.at(between(from, to, share), level), away.x, away.y, tick.label);
    }
    const Place middle = ground.at(between(from, to, 0.5), level);
    axes.addTitle({middle[0] + 14 * axes.reach * away.x, middle[1] + 10 * axes.reach * away.y, middle[2]},
                  ground.unit.label(name));
    return SceneAxis{{-away.y, -away.x}, axes.props()};
  };
  const Point frontLeft = ground.rim().front();
  const Point backLeft = std::ranges::min(ground.rim(), {}, [](Point pixel) { return pixel.x + pixel.y; });
  return {{{}, edges.props()},
          axisOf(frontLeft, ground.frontRight(), &Point::x, {0, -1}, "x"),
          axisOf(backLeft, between(backLeft, frontLeft, 0.93), &Point::y, {-1, 0}, "y")};
}

std::vector<SceneAxis> heightAxisOf(const Ground& ground, double top, const std::vector<Tick>& heights,
                                    const std::string& title) {
  Ticks axis(ground);
  for (const Tick& tick : heights) {
    axis.add(ground.at(ground.frontRight(), tick.value), 1.1, -0.3, tick.label);
  }
  const Place corner = ground.at(ground.frontRight(), top);
  axis.addTitle({corner[0] + 8 * axis.reach, corner[1] - axis.reach, corner[2] + 4.5 * axis.reach}, title);
  return {{ground.upAt(ground.frontRight()), axis.props()}};
}

Props outlinesOf(const ViewState& state, const Ground& ground,
                 const std::function<double(const Indication&, Point)>& heightOf,
                 const std::function<std::string(const Indication&)>& captionOf) {
  Props props;
  for (const Indication& flaw : state.indications()) {
    std::vector<Place> ring;
    for (std::size_t index = 0; index <= flaw.outline.size(); ++index) {
      const Point vertex = flaw.outline[index % flaw.outline.size()];
      ring.push_back(ground.at(vertex, heightOf(flaw, vertex)));
    }
    const bool selected = flaw.id == state.selected;
    props.emplace_back(linesThrough({ring}, selected ? selectionColour : ground.ink, selected ? 3.5 : 1.2));
    Place above = std::ranges::max(ring, {}, [](const Place& place) { return place[1]; });
    const Point heart = heartOf(flaw);
    above[2] = std::max(above[2], ground.at(heart, heightOf(flaw, heart))[2]) + ground.longerSide() / 35;
    above[1] += ground.longerSide() / 60;
    props.emplace_back(badgeAt(above, captionOf ? captionOf(flaw) : std::to_string(flaw.id),
                               selected ? selectionColour : inkColour));
  }
  return props;
}

}  // namespace heatwake::viewer
