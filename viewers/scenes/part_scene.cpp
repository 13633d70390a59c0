#include "heatwake/viewers/scenes/part_scene.h"

#include <algorithm>
#include <cmath>

#include <vtkCutter.h>
#include <vtkMapper.h>
#include <vtkProperty.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/viewers/scenes/flaw_surface.h"
#include "heatwake/viewers/scenes/props.h"

namespace heatwake::viewer {
namespace {

constexpr Colour materialColour{120, 150, 185};
constexpr Colour zoneColour{20, 120, 110};
constexpr Colour sectionColour{0, 150, 110};

/// The depths of the interfaces and the back face, in millimetres. A part of unknown thickness ends below its
/// flaws.
std::vector<double> interfacesIn(const ViewState& state) {
  std::vector<double> levels = {0};
  const auto& layers = state.analysis->job.setup.specimen.layers;
  for (auto layer = layers.begin(); layer != layers.end() && layer->thickness; ++layer) {
    levels.push_back(levels.back() + 1e3 * *layer->thickness);
  }
  if (layers.empty() || levels.size() <= layers.size()) {
    double deepest = levels.back();
    for (const Indication& flaw : state.indications()) {
      deepest = std::fmax(deepest, 1e3 * flaw.depth);
    }
    levels.push_back(deepest > 0 ? 1.3 * deepest : 1);
  }
  return levels;
}

/// A fastener runs through the wall, and a thicker zone stands behind it, whose back is at `wall`.
std::array<vtkSmartPointer<vtkActor>, 2> bodyOf(const Zone& zone, const Ground& ground, double stretch,
                                                double wall) {
  const bool goesThrough = zone.kind == ZoneKind::fastener || zone.kind == ZoneKind::excluded;
  const std::vector<Place> first = ground.ringOf(zone.outline, goesThrough ? 0 : wall);
  const std::vector<Place> second =
      ground.ringOf(zone.outline, std::isnan(zone.thickness) ? wall : -1e3 * zone.thickness * stretch);
  return {linesThrough({first, second}, zoneColour), actorOf(bandBetween(first, second), zoneColour, 0.18)};
}

vtkSmartPointer<vtkActor> cutThrough(vtkPolyData* surface, vtkPlane* plane) {
  vtkNew<vtkCutter> cutter;
  cutter->SetCutFunction(plane);
  cutter->SetInputData(surface);
  cutter->Update();
  auto actor = actorOf(cutter->GetOutput(), sectionColour);
  actor->GetProperty()->SetLineWidth(4);
  actor->GetProperty()->LightingOff();
  return actor;
}

std::string depthInWords(double depth) { return displayUnit(Dimension::length).spell(1e3 * depth, 3); }

/// Each flaw or level under the surface, with its depth as it is drawn.
std::vector<Level> sheetsOf(const Indications& flaws, double stretch) {
  std::vector<Level> sheets;
  for (const Indication& flaw : flaws) {
    const std::vector<Level> levels = levelsOf(flaw);
    for (const Level& level :
         levels.empty() ? std::vector<Level>{{flaw.depth, noValue, flaw.outline}} : levels) {
      if (level.depth > 0) {
        sheets.push_back({1e3 * level.depth * stretch, noValue, level.outline});
      }
    }
  }
  return sheets;
}

/// The part becomes a fifth as thick as it is long, or up to a third if its flaws would be crowded at the
/// top.
double stretchFor(const ViewState& state, double thickness, const Ground& ground) {
  const double length = ground.longerSide();
  double deepest = 0;
  for (const Level& sheet : sheetsOf(state.indications(), 1)) {
    deepest = std::max(deepest, sheet.depth);
  }
  const double wanted = deepest > 0 ? length / 7 / deepest : 0;
  // A curved wall must stay well short of its centre, or the flaws would shrink to nothing.
  const Point middle{state.width / 2.0, state.height / 2.0};
  const double curvature =
      ground.placement() == nullptr ? 0 : ground.placement()->curvatureAt(middle, state.width / 8.0) / 1e3;
  const double most = 0.25 / std::abs(curvature) / thickness;
  return std::max(
      1.0, std::round(std::fmin(std::clamp(wanted, length / 5 / thickness, length / 3 / thickness), most)));
}

/// The line of the cross-section, drawn out to the part's edges.
Polygon traceOf(const ViewState& state, const Placement* placement) {
  const auto [one, other] = state.line();
  double first = -std::numeric_limits<double>::infinity();
  double last = -first;
  for (const auto& [axis, count] : {std::pair{&Point::x, state.width}, {&Point::y, state.height}}) {
    if (const double run = other.*axis - one.*axis; run != 0) {
      first = std::max(first, ((run > 0 ? -0.5 : count - 0.5) - one.*axis) / run);
      last = std::min(last, ((run > 0 ? count - 0.5 : -0.5) - one.*axis) / run);
    }
  }
  const int steps = placement == nullptr ? 1 : 64;
  Polygon trace;
  for (int step = 0; step <= steps && std::isfinite(last - first); ++step) {
    const Point pixel = between(one, other, std::lerp(first, last, 1.0 * step / steps));
    const Point nearest = state.nearestPixel(pixel);
    if (placement == nullptr ||
        placement->isPlaced(static_cast<int>(nearest.x), static_cast<int>(nearest.y))) {
      trace.push_back(pixel);
    }
  }
  return trace;
}

}  // namespace

void PartScene::addCutAway(vtkActor* actor) {
  if (isCut_) {
    actor->GetMapper()->AddClippingPlane(cut_);
  }
  add(actor);
}

void PartScene::addBody(const ViewState& state, const std::vector<double>& interfaces, double stretch) {
  const double bottom = -interfaces.back() * stretch;
  for (const double level : interfaces) {
    // Just under its level, so that a disbond in an interface lies on top of it.
    const double z = -level * stretch - ground().longerSide() / 500;
    const bool isBack = level == interfaces.back();
    const auto sheet = sheetOf(ground().sheetAt(z, ground().placement() == nullptr ? 1 : 48), materialColour,
                               isBack ? 0.4 : 0.07);
    if (isBack) {
      sheet->ForceOpaqueOn();  // so that it is blended between the flaws and the drape, in that order
      add(sheet);
    } else if (!draped) {
      addCutAway(sheet);
    }
    if (level > 0 && !isBack) {
      addCutAway(linesThrough({ground().rimAt(z)}, materialColour));
    }
  }
  // Only the far sides are drawn, as a backdrop.
  const auto sides = sheetOf(bandBetween(ground().rimAt(0), ground().rimAt(bottom)), materialColour, 0.26);
  sides->GetProperty()->BackfaceCullingOn();
  sides->ForceOpaqueOn();
  addCutAway(sides);
  for (const Zone& zone : structureOf(state.workspace())) {
    for (const auto& actor : bodyOf(zone, ground(), stretch, bottom)) {
      addCutAway(actor);
    }
  }
}

void PartScene::addCut(const ViewState& state, const std::vector<double>& interfaces, double stretch) {
  const Polygon trace = traceOf(state, ground().placement());
  if (trace.size() < 2) {
    isCut_ = false;
    return;
  }
  const auto lineAt = [&](double depth) {
    std::vector<Place> line(trace.size());
    std::ranges::transform(trace, line.begin(),
                           [&](Point pixel) { return ground().at(pixel, -depth * stretch); });
    return line;
  };
  const std::vector<Place> top = lineAt(0);
  const std::vector<Place> bottom = lineAt(interfaces.back());
  const Point3 normal =
      (toPoint3(top.back()) - toPoint3(top.front())).cross(ground().upAt(trace[trace.size() / 2]));
  cut_->SetOrigin(top[top.size() / 2].data());
  cut_->SetNormal(normal.x, normal.y, normal.z);
  cutFace_ = sheetOf(bandBetween(top, bottom), sectionColour, 0.13);
  add(cutFace_);
  std::vector<std::vector<Place>> lines = {{top.front(), bottom.front()}, {top.back(), bottom.back()}};
  std::ranges::transform(interfaces, std::back_inserter(lines), lineAt);
  add(linesThrough(lines, sectionColour, 2));
}

/// The rim of each level, and a leader from it to its depth.
void PartScene::addLevels(const Indication& flaw, double stretch, bool labelled) {
  const Ground& ground = this->ground();
  // Each label is lower and further forward than the last, so that none hides another in any standard view.
  const double spacing = ground.longerSide() / 36;
  Place end = ground.at({boundsOf(flaw.outline).right, flaw.centre().y}, spacing);
  end = {end[0] + 2.5 * spacing, end[1] + 2 * spacing, end[2]};
  for (const Level& level : levelsOf(flaw)) {
    const std::vector<Place> ring = ground.ringOf(level.outline, -1e3 * level.depth * stretch);
    add(linesThrough({ring}, inkColour, 1.2));
    if (labelled) {
      const Place tip = std::ranges::max(ring);
      end = {end[0], end[1] - spacing, std::min(tip[2], end[2] - spacing)};
      add(linesThrough({{tip, end}}, ground.ink));
      add(badgeAt(end, depthInWords(level.depth), inkColour));
    }
  }
}

void PartScene::addFlaws(const ViewState& state, double stretch) {
  constexpr std::size_t mostCaptions = 12;
  const auto isCaptioned = [&](const Indication& flaw) {
    return flaw.id == state.selected || state.indications().size() <= mostCaptions;
  };
  const ColourScale scale = state.depthScale();
  for (const Indication& flaw : state.indications()) {
    const auto surface = surfaceOf(flaw, state, ground(), stretch);
    add(colouredActorOf(surface, scale));
    if (isCut_) {
      add(cutThrough(surface, cut_));
    }
    addLevels(flaw, stretch, isCaptioned(flaw));
  }
  const auto* map = state.workspace().find<Map>("depth");
  const auto heightOf = [&](const Indication& flaw, Point place) {
    // No one depth belongs to the outline round several levels, so that lies on the surface.
    return levelsOf(flaw).empty() ? -stretch * std::fmax(depthUnder(flaw, map, place), 0) : 0;
  };
  add(outlinesOf(state, ground(), heightOf, [&](const Indication& flaw) {
    const bool hasOneDepth = std::isfinite(flaw.depth) && levelsOf(flaw).empty();
    return std::to_string(flaw.id) +
           (hasOneDepth && isCaptioned(flaw) ? ": " + depthInWords(flaw.depth) : "");
  }));
}

std::pair<double, double> PartScene::build(const ViewState& state) {
  const Ground& ground = this->ground();
  const std::vector<double> interfaces = interfacesIn(state);
  double thickest = interfaces.back();
  for (const Zone& zone : structureOf(state.workspace())) {
    thickest = std::fmax(thickest, 1e3 * zone.thickness);
  }
  const double stretch = exaggeration.value_or(stretchFor(state, thickest, ground));
  const double bottom = -interfaces.back() * stretch;
  isCut_ = section;
  if (isCut_) {
    addCut(state, interfaces, stretch);
  }
  addFlaws(state, stretch);
  addBody(state, interfaces, stretch);
  drape_.lay(state, ground, seeThrough ? sheetsOf(state.indications(), stretch) : std::vector<Level>());
  if (isCut_) {
    drape_.actor()->GetMapper()->AddClippingPlane(cut_);
  }

  const auto measured = std::ranges::count_if(
      state.indications(), [](const Indication& flaw) { return std::isfinite(flaw.depth); });
  const auto& layers = state.analysis->job.setup.specimen.layers;
  if (measured > 0 || (!layers.empty() && layers.front().thickness)) {
    const double room = std::clamp(-bottom / ground.longerSide() * 22, 1.0, 6.0);
    auto ticks = ticksBetween(0, interfaces.back(), roundStep(interfaces.back() / room));
    std::ranges::for_each(ticks, [=](Tick& tick) { tick.value *= -stretch; });
    add(heightAxisOf(ground, 0, ticks, "Depth (mm)"));
  }
  add(axesOf(ground, bottom, 0));
  if (measured > 0) {
    add(colourBarOf(state.depthScale(), "Depth (mm)", ground.ink));
  }
  std::string notice = state.pixelSize() && stretch != 1
                           ? fmt::format("Depths are drawn {:g} times as large.\n", stretch)
                           : "";
  if (!state.analysis->complete) {
    notice += state.analysis->outdated ? "Working..." : "Inspect the recording to see its flaws in the part.";
  } else if (measured < std::ssize(state.indications())) {
    notice += "Grey indications have no depth, and are drawn on the surface.";
  }
  add(noticeOf((isCut_ ? "Drag the green face to move the cut.\n" : "") + notice, ground.ink));
  return {-thickest * stretch, 0};
}

Props PartScene::movingProps(const ViewState& state) {
  const Picture& picture = state.picture;
  if (!draped || picture.values.size() == 0) {
    return {};
  }
  drape_.paint(picture);
  Props props =
      smallColourBarOf(picture.scale, "Surface: " + picture.unit.label(picture.quantity), inkOf(state));
  props.emplace_back(drape_.actor());
  return props;
}

void PartScene::followCamera() {
  vtkCamera& camera = *renderer()->GetActiveCamera();
  drape_.openTowards(camera);
  // What lies beyond the plane stays, from whichever side it is seen.
  if (isCut_ && cut_->EvaluateFunction(camera.GetPosition()) > 0) {
    cut_->SetNormal(-cut_->GetNormal()[0], -cut_->GetNormal()[1], -cut_->GetNormal()[2]);
  }
}

std::optional<Place> PartScene::placeOnCut(double x, double y) const {
  return isCut_ ? pick(x, y, cutFace_) : std::nullopt;
}

std::optional<Point> PartScene::draggedTo(Place held, double x, double y) const {
  const auto [near, far] = rayAt(x, y);
  const Point3 up = ground().upAt(ground().pixelNear(held));
  const Point3 ray = toPoint3(far) - toPoint3(near);
  const Point3 place = toPoint3(near) + ray * ((toPoint3(held) - toPoint3(near)).dot(up) / ray.dot(up));
  return std::isfinite(place.length()) ? std::optional(ground().pixelNear({place.x, place.y, place.z}))
                                       : std::nullopt;
}

}  // namespace heatwake::viewer
