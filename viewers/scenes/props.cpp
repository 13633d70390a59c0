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

Ground::Ground(const ViewState& state)
    : unit(lateralUnit(state.pixelSize())),
      left(unit(-0.5)),
      right(unit(state.width - 0.5)),
      front(-unit(state.height - 0.5)),
      back(unit(0.5)),
      ink(inkOf(state)) {}

std::vector<Place> Ground::ringOf(const Polygon& outline, double z) const {
  std::vector<Place> ring;
  for (std::size_t index = 0; index <= outline.size(); ++index) {
    ring.push_back(at(outline[index % outline.size()], z));
  }
  return ring;
}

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

vtkSmartPointer<vtkActor> sheetThrough(const std::vector<Place>& corners, Colour colour, double opacity) {
  auto actor = actorOf(cellsThrough({corners}, true), colour, opacity);
  actor->GetProperty()->LightingOff();
  return actor;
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

Props axesOf(const Ground& ground, double bottom, double top) {
  const auto& [unit, left, right, front, back, ink] = ground;
  Ticks axes(ground);
  for (const double z : {bottom, top}) {
    axes.lines.push_back(ground.rimAt(z));
  }
  for (const Place& corner : ground.rimAt(bottom)) {
    axes.lines.push_back({corner, {corner[0], corner[1], top}});
  }
  const double step = roundStep(ground.longerSide() / 7);
  for (const Tick& tick : ticksBetween(0, right, step)) {
    axes.add({tick.value, front, bottom}, 0, -1, tick.label);
  }
  for (const Tick& tick : ticksBetween(0, -front - 4 * axes.reach, step)) {
    axes.add({left, -tick.value, bottom}, -1, 0, tick.label);
  }
  axes.addTitle({(left + right) / 2, front - 10 * axes.reach, bottom}, unit.label("x"));
  axes.addTitle({left - 14 * axes.reach, (front + back) / 2, bottom}, unit.label("y"));
  return axes.props();
}

Props heightAxisOf(const Ground& ground, double top, const std::vector<Tick>& heights,
                   const std::string& title) {
  Ticks axis(ground);
  for (const Tick& tick : heights) {
    axis.add({ground.right, ground.front, tick.value}, 1.1, -0.3, tick.label);
  }
  axis.addTitle({ground.right + 8 * axis.reach, ground.front - axis.reach, top + 4.5 * axis.reach}, title);
  return axis.props();
}

Props outlinesOf(const ViewState& state, const std::function<double(const Indication&, Point)>& heightOf,
                 const std::function<std::string(const Indication&)>& captionOf) {
  const Ground ground(state);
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
    above[2] = std::max(above[2], heightOf(flaw, heartOf(flaw))) + ground.longerSide() / 35;
    props.emplace_back(badgeAt(above, captionOf ? captionOf(flaw) : std::to_string(flaw.id),
                               selected ? selectionColour : inkColour));
  }
  return props;
}

}  // namespace heatwake::viewer
