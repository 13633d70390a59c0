#include "heatwake/viewers/scenes/volume_scene.h"

#include <algorithm>
#include <cmath>

#include <vtkColorTransferFunction.h>
#include <vtkFlyingEdges3D.h>
#include <vtkGPUVolumeRayCastMapper.h>
#include <vtkImageDataGeometryFilter.h>
#include <vtkPiecewiseFunction.h>
#include <vtkProperty.h>
#include <vtkVolume.h>
#include <vtkVolumeProperty.h>

#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/viewers/scenes/props.h"

namespace heatwake::viewer {
namespace {

constexpr double depthOfBox = 0.4;  // of the image's longer side

const Channel* contrastOverTime(const ViewState& state) {
  const Channel* channel = state.channel("contrast/contrast");
  return channel != nullptr && channel->times.size() > 1 ? channel : nullptr;
}

vtkSmartPointer<vtkProp> cloudOf(vtkImageData* voxels, const ColourScale& scale, double floor) {
  vtkNew<vtkColorTransferFunction> colours;
  for (int step = 0; step <= 16; ++step) {
    const Colour colour = scale.colourAt(step / 16.0);
    colours->AddRGBPoint(std::lerp(scale.low, scale.high, step / 16.0), colour.red / 255.0,
                         colour.green / 255.0, colour.blue / 255.0);
  }
  // Clear where the part is sound.
  vtkNew<vtkPiecewiseFunction> opacity;
  for (const auto& [share, value] : {std::pair{0.04, 0.0}, {0.2, 0.25}, {1, 0.6}}) {
    opacity->AddPoint(std::lerp(floor, scale.high, share), value);
    opacity->AddPoint(-std::lerp(floor, scale.high, share), value);
  }
  const double cell = voxels->GetSpacing()[0];
  vtkNew<vtkGPUVolumeRayCastMapper> mapper;
  mapper->SetInputData(voxels);
  mapper->AutoAdjustSampleDistancesOff();
  mapper->SetSampleDistance(2.5 * cell);
  mapper->SetImageSampleDistance(2);
  mapper->UseJitteringOn();
  vtkNew<vtkVolume> cloud;
  cloud->SetMapper(mapper);
  cloud->GetProperty()->SetColor(colours);
  cloud->GetProperty()->SetScalarOpacity(opacity);
  cloud->GetProperty()->SetScalarOpacityUnitDistance(3 * cell);
  cloud->GetProperty()->SetInterpolationTypeToLinear();
  cloud->PickableOff();
  return cloud;
}

vtkSmartPointer<vtkProp> isosurfaceOf(vtkImageData* voxels, const ColourScale& scale, double value) {
  vtkNew<vtkFlyingEdges3D> contour;
  contour->SetInputData(voxels);
  contour->SetValue(0, value);
  contour->Update();
  auto actor = actorOf(contour->GetOutput(), scale.colourOf(value + 0.15 * std::copysign(scale.high, value)));
  actor->GetProperty()->SetAmbient(0.25);
  actor->PickableOn();
  return actor;
}

vtkSmartPointer<vtkProp> sliceOf(vtkImageData* voxels, const ColourScale& scale, int axis, double position) {
  std::array<int, 6> extent{};
  voxels->GetExtent(extent.data());
  const auto index = std::lround((position - voxels->GetOrigin()[axis]) / voxels->GetSpacing()[axis]);
  extent[2 * axis] = extent[2 * axis + 1] = std::clamp<int>(index, 0, extent[2 * axis + 1]);
  vtkNew<vtkImageDataGeometryFilter> sheet;
  sheet->SetInputData(voxels);
  sheet->SetExtent(extent.data());
  sheet->Update();
  auto actor = colouredActorOf(sheet->GetOutput(), scale);
  actor->GetProperty()->LightingOff();
  return actor;
}

}  // namespace

void VolumeScene::load(const Channel& channel, const ViewState& state) {
  constexpr int mostAcross = 160;
  const int stride = std::max(state.width, state.height) / mostAcross + 1;
  const int columns = (state.width - 1) / stride + 1;
  const int rows = (state.height - 1) / stride + 1;
  const int bins = static_cast<int>(channel.times.size());
  const Ground ground(state);
  const double depth = depthOfBox * ground.longerSide();
  voxels_ = vtkSmartPointer<vtkImageData>::New();
  voxels_->SetDimensions(columns, rows, bins);
  voxels_->SetSpacing(ground.unit(stride), ground.unit(stride), depth / (bins - 1));
  voxels_->SetOrigin(0, -ground.unit((rows - 1) * stride), -depth);
  voxels_->AllocateScalars(VTK_FLOAT, 1);
  const std::span voxels(static_cast<float*>(voxels_->GetScalarPointer()), voxels_->GetNumberOfPoints());
  auto voxel = voxels.begin();
  for (int bin = bins - 1; bin >= 0; --bin) {
    const Image frame = smoothed(channel.frame(bin), std::max(1.0, 0.6 * stride));
    for (int row = rows - 1; row >= 0; --row) {
      for (int column = 0; column < columns; ++column) {
        const float value = frame(column * stride, row * stride);
        *voxel++ = std::isfinite(value) ? value : 0;
      }
    }
  }
  const auto [least, most] = std::ranges::minmax(voxels);
  const double extreme = std::max({-least, most, 1e-9F});
  scale_ = {signedPalette(), -extreme, extreme};
  for (Colour& colour : scale_.palette) {
    // Darkened a little, or the sound part of a slice would be as white as the background.
    for (std::uint8_t* primary : {&colour.red, &colour.green, &colour.blue}) {
      *primary -= *primary / 9;
    }
  }
  source_ = channel.product;
  floor_ = std::min(3 * robustSigma(sampleOf(voxels)), extreme / 2);
  cloud_ = cloudOf(voxels_, scale_, floor_);
  surfaces_.clear();
}

std::pair<double, double> VolumeScene::build(const ViewState& state) {
  const Ground ground(state);
  const double bottom = -depthOfBox * ground.longerSide();
  const Channel* channel = contrastOverTime(state);
  if (channel == nullptr) {
    add(noticeOf("Inspect the recording to see its contrast over time.", inkOf(state)));
    return {bottom, 0};
  }
  if (channel->product != source_) {
    load(*channel, state);
  }
  const auto last = static_cast<double>(channel->times.size() - 1);

  const double value = std::lerp(floor_, scale_.high, level);
  if (volume) {
    add(cloud_);
  }
  if (isosurface) {
    if (surfaces_.empty() || surfacesLevel_ != level) {
      surfaces_ = {isosurfaceOf(voxels_, scale_, value), isosurfaceOf(voxels_, scale_, -value)};
      surfacesLevel_ = level;
    }
    add(surfaces_);
  }

  std::vector<Tick> ticks;
  for (int step = 0; step <= 4; ++step) {
    const auto bin = std::lround(last * step / 4);
    ticks.push_back({bottom * static_cast<double>(bin) / last,
                     DisplayUnit().spell(channel->times[bin] - state.timeline.origin, 2)});
  }
  add(axesOf(ground, bottom, 0));
  add(heightAxisOf(ground, 0, ticks, displayUnit(state.timeline.clock).label("Time")));
  add(outlinesOf(state, ground, [](const Indication&, Point) { return 0; }));
  add(colourBarOf(scale_, channel->unit.label(channel->quantity), ground.ink));
  if (isosurface) {
    add(noticeOf(fmt::format("Isosurfaces at ±{}.", channel->unit.spell(value, 2)), ground.ink));
  }
  return {bottom, 0};
}

Props VolumeScene::movingProps(const ViewState& state) {
  const Channel* channel = contrastOverTime(state);
  if (channel == nullptr) {
    return {};
  }
  const Ground ground(state);
  const double cursor = -depthOfBox * ground.longerSide() * channel->frameAt(state.time()) /
                        static_cast<double>(channel->times.size() - 1);
  Props props = {linesThrough({ground.rimAt(cursor)}, selectionColour, 1.5)};
  for (int axis = 0; slices && axis < 3; ++axis) {
    props.push_back(sliceOf(voxels_, scale_, axis, ground.at(state.probe, cursor)[axis]));
  }
  return props;
}

}  // namespace heatwake::viewer
