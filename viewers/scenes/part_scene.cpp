#include "heatwake/viewers/scenes/part_scene.h"

#include <algorithm>
#include <cmath>

#include <vtkCellArray.h>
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
  vtkNew<vtkPoints> points;
  vtkNew<vtkCellArray> strip;
  strip->InsertNextCell(static_cast<int>(2 * first.size()));
  for (std::size_t index = 0; index < first.size(); ++index) {
    strip->InsertCellPoint(points->InsertNextPoint(first[index].data()));
    strip->InsertCellPoint(points->InsertNextPoint(second[index].data()));
  }
  vtkNew<vtkPolyData> sides;
  sides->SetPoints(points);
  sides->SetStrips(strip);
  return {linesThrough({first, second}, zoneColour), actorOf(sides, zoneColour, 0.18)};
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
double stretchFor(const Indications& flaws, double thickness, double length) {
  double deepest = 0;
  for (const Level& sheet : sheetsOf(flaws, 1)) {
    deepest = std::max(deepest, sheet.depth);
  }
  const double wanted = deepest > 0 ? length / 7 / deepest : 0;
  return std::max(1.0, std::round(std::clamp(wanted, length / 5 / thickness, length / 3 / thickness)));
}

}  // namespace

void PartScene::addCutAway(vtkActor* actor) {
  if (isCut_) {
    actor->GetMapper()->AddClippingPlane(cut_);
  }
  add(actor);
}

void PartScene::addBody(const ViewState& state, const std::vector<double>& interfaces, double stretch) {
  const Ground ground(state);
  const double bottom = -interfaces.back() * stretch;
  for (const double level : interfaces) {
    // Just under its level, so that a disbond in an interface lies on top of it.
    const std::vector<Place> rim = ground.rimAt(-level * stretch - ground.longerSide() / 500);
    const bool isBack = level == interfaces.back();
    const auto sheet = sheetThrough({rim.begin() + 1, rim.end()}, materialColour, isBack ? 0.4 : 0.07);
    if (isBack) {
      sheet->ForceOpaqueOn();  // so that it is blended between the flaws and the drape, in that order
      add(sheet);
    } else if (!draped) {
      addCutAway(sheet);
    }
    if (level > 0 && level < interfaces.back()) {
      addCutAway(linesThrough({rim}, materialColour));
    }
  }
  const std::vector<Place> rim = ground.rimAt(0);
  for (std::size_t side = 0; side < 4; ++side) {
    const auto& [from, to] = std::tie(rim[side], rim[side + 1]);
    // Only the far sides are drawn, as a backdrop.
    const auto wall = sheetThrough({from, to, {to[0], to[1], bottom}, {from[0], from[1], bottom}},
                                   materialColour, side % 2 == 0 ? 0.3 : 0.22);
    wall->GetProperty()->BackfaceCullingOn();
    wall->ForceOpaqueOn();
    addCutAway(wall);
  }
  for (const Zone& zone : structureOf(state.workspace())) {
    for (const auto& actor : bodyOf(zone, ground, stretch, bottom)) {
      addCutAway(actor);
    }
  }
}

void PartScene::addCut(const ViewState& state, const std::vector<double>& interfaces, double stretch) {
  const Ground ground(state);
  // The ruler is drawn out to the part's edges.
  const Place one = ground.at(state.line()[0], 0);
  const Place other = ground.at(state.line()[1], 0);
  double first = -std::numeric_limits<double>::infinity();
  double last = -first;
  for (const auto& [axis, low, high] :
       {std::tuple{0, ground.left, ground.right}, {1, ground.front, ground.back}}) {
    if (const double run = other[axis] - one[axis]; run != 0) {
      first = std::max(first, ((run > 0 ? low : high) - one[axis]) / run);
      last = std::min(last, ((run > 0 ? high : low) - one[axis]) / run);
    }
  }
  const auto at = [&](double share, double depth) {
    return Place{std::lerp(one[0], other[0], share), std::lerp(one[1], other[1], share), -depth * stretch};
  };
  const double wall = interfaces.back();
  cutFace_ = {at(first, 0), at(last, wall)};
  cut_->SetOrigin(one.data());
  cut_->SetNormal(other[1] - one[1], one[0] - other[0], 0);
  add(sheetThrough({at(first, 0), at(last, 0), at(last, wall), at(first, wall)}, sectionColour, 0.13));
  std::vector<std::vector<Place>> lines = {{at(first, 0), at(first, wall)}, {at(last, 0), at(last, wall)}};
  for (const double level : interfaces) {
    lines.push_back({at(first, level), at(last, level)});
  }
  add(linesThrough(lines, sectionColour, 2));
}

/// The rim of each level, and a leader from it to its depth.
void PartScene::addLevels(const Ground& ground, const Indication& flaw, double stretch, bool labelled) {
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
  const Ground ground(state);
  const ColourScale scale = state.depthScale();
  for (const Indication& flaw : state.indications()) {
    const auto surface = surfaceOf(flaw, state, stretch);
    add(colouredActorOf(surface, scale));
    if (isCut_) {
      add(cutThrough(surface, cut_));
    }
    addLevels(ground, flaw, stretch, isCaptioned(flaw));
  }
  const auto* map = state.workspace().find<Map>("depth");
  const auto heightOf = [&](const Indication& flaw, Point place) {
    // No one depth belongs to the outline round several levels, so that lies on the surface.
    return levelsOf(flaw).empty() ? -stretch * std::fmax(depthUnder(flaw, map, place), 0) : 0;
  };
  add(outlinesOf(state, heightOf, [&](const Indication& flaw) {
    const bool hasOneDepth = std::isfinite(flaw.depth) && levelsOf(flaw).empty();
    return std::to_string(flaw.id) +
           (hasOneDepth && isCaptioned(flaw) ? ": " + depthInWords(flaw.depth) : "");
  }));
}

std::pair<double, double> PartScene::build(const ViewState& state) {
  const Ground ground(state);
  const std::vector<double> interfaces = interfacesIn(state);
  double thickest = interfaces.back();
  for (const Zone& zone : structureOf(state.workspace())) {
    thickest = std::fmax(thickest, 1e3 * zone.thickness);
  }
  const double stretch =
      exaggeration.value_or(stretchFor(state.indications(), thickest, ground.longerSide()));
  const double bottom = -interfaces.back() * stretch;
  isCut_ = section && state.line()[0] != state.line()[1];
  if (isCut_) {
    addCut(state, interfaces, stretch);
  }
  addFlaws(state, stretch);
  addBody(state, interfaces, stretch);
  drape_.lay(state, seeThrough ? sheetsOf(state.indications(), stretch) : std::vector<Level>());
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
  add(noticeOf(notice, ground.ink));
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
    cut_->SetNormal(-cut_->GetNormal()[0], -cut_->GetNormal()[1], 0);
  }
}

std::optional<double> PartScene::heightOnCut(double x, double y) const {
  const auto [near, far] = rayAt(x, y);
  double share = 0;
  Place hit{};
  if (!isCut_ || cut_->IntersectWithLine(near.data(), far.data(), share, hit.data()) == 0) {
    return std::nullopt;
  }
  const auto isWithin = [&](int axis) {
    return (hit[axis] - cutFace_[0][axis]) * (hit[axis] - cutFace_[1][axis]) <= 1e-6;
  };
  return isWithin(0) && isWithin(1) && isWithin(2) ? std::optional(hit[2]) : std::nullopt;
}

}  // namespace heatwake::viewer
