#include "heatwake/viewers/scenes/scene.h"

#include <vtkBoundingBox.h>
#include <vtkCamera.h>
#include <vtkCellPicker.h>
#include <vtkCommand.h>
#include <vtkLightKit.h>
#include <vtkNew.h>

#include "heatwake/viewers/scenes/props.h"

namespace heatwake::viewer {

Scene::Scene() : renderer_(vtkSmartPointer<vtkRenderer>::New()) {
  renderer_->AddObserver(vtkCommand::StartEvent, this, &Scene::beforeDrawing);
  vtkNew<vtkLightKit> lights;
  lights->SetKeyLightWarmth(0.5);
  lights->SetFillLightWarmth(0.5);
  lights->SetKeyLightIntensity(0.8);
  lights->AddLightsToRenderer(renderer_);
}

Scene::~Scene() { renderer_->RemoveObservers(vtkCommand::StartEvent); }

void Scene::beforeDrawing() {
  marker_.follow(*renderer_);
  const double* sight = renderer_->GetActiveCamera()->GetViewPlaneNormal();
  for (const auto& [along, props] : axes_) {
    const bool isEndOn = std::abs(along.dot({sight[0], sight[1], sight[2]})) > 0.98;
    std::ranges::for_each(props, [=](const auto& prop) { prop->SetVisibility(isEndOn ? 0 : 1); });
  }
  followCamera();
}

void Scene::add(vtkProp* prop) { renderer_->AddViewProp(prop); }

void Scene::add(const Props& props) {
  std::ranges::for_each(props, [this](const auto& prop) { add(prop); });
}

void Scene::add(const std::vector<SceneAxis>& axes) {
  for (const SceneAxis& axis : axes) {
    add(axes_.emplace_back(axis).props);
  }
}

bool Scene::follow(const ViewState& state) {
  std::ranges::for_each(moving_, [this](const auto& prop) { renderer_->RemoveViewProp(prop); });
  moving_ = movingProps(state);
  add(moving_);
  return !moving_.empty();
}

void Scene::show(const ViewState& state) {
  renderer_->RemoveAllViewProps();
  axes_.clear();
  ground_ = groundOf(state);
  state.dark ? renderer_->SetBackground(34 / 255.0, 38 / 255.0, 46 / 255.0)
             : renderer_->SetBackground(1, 1, 1);
  const auto [bottom, top] = build(state);
  marker_.addTo(*renderer_, downwards(), inkOf(state));
  follow(state);
  const std::array bounds = {ground_.left, ground_.right,           ground_.front,
                             ground_.back, ground_.lowest + bottom, ground_.highest + top};
  const bool otherShot = bounds[1] != bounds_[1] || bounds[2] != bounds_[2];
  bounds_ = bounds;
  if (otherShot) {
    resetCamera();
  }
  renderer_->ResetCameraClippingRange();
}

void Scene::resetCamera(Viewpoint viewpoint) {
  // Never quite along the normal, about which the view turns.
  constexpr auto directions =
      std::to_array<Place>({{-0.35, -1, 0.72}, {0, -1e-3, 1}, {0, -1, 0}, {-1, 0, 0}, {0.35, -1, -0.72}});
  vtkCamera& camera = *renderer_->GetActiveCamera();
  camera.SetViewAngle(22);
  camera.SetParallelProjection(viewpoint == Viewpoint::oblique || viewpoint == Viewpoint::back ? 0 : 1);
  camera.SetFocalPoint(0, 0, 0);
  Place direction = directions.at(static_cast<std::size_t>(viewpoint));
  // A curved part is seen from higher up, or it would hide its far side.
  direction[2] *= 1 + 8 * (ground_.highest - ground_.lowest) / ground_.longerSide();
  camera.SetPosition(direction.data());
  camera.SetViewUp(0, 0, 1);
  frame(bounds_);
}

void Scene::closeIn(const Polygon& outline) {
  vtkBoundingBox box;
  for (const double z : {0.0, bounds_[4] - ground_.lowest}) {
    std::ranges::for_each(ground_.ringOf(outline, z), [&](Place place) { box.AddPoint(place.data()); });
  }
  const double margin = 0.2 * std::max(box.GetLength(0), box.GetLength(1));
  box.Inflate(margin, margin, 0);
  std::array<double, 6> bounds{};
  box.GetBounds(bounds.data());
  frame(bounds);
}

void Scene::frame(const std::array<double, 6>& bounds) {
  vtkCamera& camera = *renderer_->GetActiveCamera();
  // VTK would turn an upward direction that is this close to the line of sight.
  camera.SetViewUp(0, std::abs(camera.GetViewPlaneNormal()[2]) > 0.99 ? 1 : 0, 0.1);
  renderer_->ResetCamera(bounds.data());
  camera.SetViewUp(0, 0, 1);
  // The fit is for a sphere, which leaves a flat part small.
  const double flatness =
      (bounds[5] - bounds[4]) / std::max({bounds[1] - bounds[0], bounds[3] - bounds[2], 1e-9});
  const int* size = renderer_->GetSize();
  const double aspect = size[1] > 0 ? static_cast<double>(size[0]) / size[1] : 1.6;
  const double closer = std::min(std::clamp(1.4 - 0.85 * flatness, 0.9, 1.3), 0.68 * std::max(aspect, 1.0));
  camera.Dolly(closer);
  camera.SetParallelScale(camera.GetParallelScale() / std::min(closer, 1.1));
  camera.SetWindowCenter(0.06, -0.08);
  renderer_->ResetCameraClippingRange();
}

std::array<Place, 2> Scene::rayAt(double x, double y) const {
  std::array<Place, 2> ends{};
  for (std::size_t end = 0; end < 2; ++end) {
    renderer_->SetDisplayPoint(x, y, static_cast<double>(end));
    renderer_->DisplayToWorld();
    const double* place = renderer_->GetWorldPoint();
    ends[end] = {place[0] / place[3], place[1] / place[3], place[2] / place[3]};
  }
  return ends;
}

std::optional<Place> Scene::pick(double x, double y, vtkProp* prop) const {
  vtkNew<vtkCellPicker> picker;
  picker->SetTolerance(0.002);
  if (prop != nullptr) {
    prop->PickableOn();
    picker->AddPickList(prop);
    picker->PickFromListOn();
  }
  const bool isHit = picker->Pick(x, y, 0, renderer_) != 0;
  if (prop != nullptr) {
    prop->PickableOff();
  }
  Place place{};
  picker->GetPickPosition(place.data());
  return isHit ? std::optional(place) : std::nullopt;
}

std::optional<Point> Scene::pixelAt(double x, double y) const {
  auto place = pick(x, y, nullptr);
  place = place || backdrop() == nullptr ? place : pick(x, y, backdrop());
  return place ? std::optional(ground_.pixelNear(*place)) : std::nullopt;
}

}  // namespace heatwake::viewer
