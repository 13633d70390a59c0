#include "heatwake/viewers/scenes/drape.h"

#include <algorithm>
#include <cmath>

#include <opencv2/imgproc.hpp>
#include <vtkPlaneSource.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkTexture.h>

namespace heatwake::viewer {
namespace {

// As shares of the picture's longer side: the clear margin round a flaw, and the fade beyond it.
constexpr double clearMargin = 0.015;
constexpr double fadeWidth = 0.05;

cv::Mat_<cv::Vec4b> matrixOf(vtkImageData& texels) {
  return {texels.GetDimensions()[1], texels.GetDimensions()[0],
          static_cast<cv::Vec4b*>(texels.GetScalarPointer())};
}

}  // namespace

Drape::Drape() : actor_(actorOf(vtkNew<vtkPolyData>(), {255, 255, 255})) {
  vtkNew<vtkTexture> texture;
  texture->SetInputData(texels_);
  texture->InterpolateOn();
  texture->EdgeClampOn();
  texture->RepeatOff();
  actor_->SetTexture(texture);
  actor_->GetProperty()->LightingOff();
  // It is drawn after the flaws, and blended over them. As a translucent prop it would be averaged with the
  // sheets under it, and its colours would no longer match their bar.
  actor_->ForceOpaqueOn();
}

void Drape::lay(const ViewState& state, std::vector<Level> beneath) {
  const Ground ground(state);
  // Just under the surface, so that what is drawn on that does not flicker.
  const double z = -ground.longerSide() / 2000;
  vtkNew<vtkPlaneSource> plane;
  plane->SetOrigin(ground.left, ground.back, z);
  plane->SetPoint1(ground.right, ground.back, z);
  plane->SetPoint2(ground.left, ground.front, z);
  plane->Update();
  actor_->GetMapper()->SetInputDataObject(plane->GetOutput());
  actor_->GetMapper()->RemoveAllClippingPlanes();
  texels_->SetDimensions(state.width, state.height, 1);
  texels_->AllocateScalars(VTK_UNSIGNED_CHAR, 4);
  matrixOf(*texels_) = cv::Vec4b(0, 0, 0, 255);
  beneath_ = std::move(beneath);
  perPixel_ = ground.unit.scale;
  openedFor_.reset();
}

void Drape::paint(const Picture& picture) {
  cv::Mat_<cv::Vec4b> texels = matrixOf(*texels_);
  for (int y = 0; y < texels.rows; ++y) {
    for (int x = 0; x < texels.cols; ++x) {
      const float value = picture.values.contains(x, y) ? picture.values(x, y) : noPixel;
      const Colour colour = std::isfinite(value) ? picture.scale.palette[paletteIndex(picture.scale, value)]
                                                 : Colour{150, 158, 170};
      texels(y, x) = {colour.red, colour.green, colour.blue, texels(y, x)[3]};
    }
  }
  texels_->Modified();
}

void Drape::openTowards(vtkCamera& camera) {
  std::array<Place, 2> view{};
  camera.GetPosition(view[0].data());
  camera.GetViewPlaneNormal(view[1].data());
  if (beneath_.empty() || std::exchange(openedFor_, view) == view) {
    return;
  }
  cv::Mat_<cv::Vec4b> texels = matrixOf(*texels_);
  cv::Mat_<std::uint8_t> closed(texels.size(), 1);
  const double side = std::max(texels.rows, texels.cols);
  for (const Level& level : beneath_) {
    std::vector<cv::Point> window;
    for (const Point vertex : level.outline) {
      const Place sight = camera.GetParallelProjection() != 0
                              ? view[1]
                              : Place{view[0][0] - perPixel_ * vertex.x, view[0][1] + perPixel_ * vertex.y,
                                      view[0][2] + level.depth};
      // From below or level with it, the surface hides nothing, and the window goes far off.
      const double run = level.depth / perPixel_ / std::max(sight[2], 1e-9);
      window.emplace_back(cvRound(std::clamp(vertex.x + run * sight[0], -side, 2 * side)),
                          cvRound(std::clamp(vertex.y - run * sight[1], -side, 2 * side)));
    }
    cv::fillPoly(closed, std::vector<std::vector<cv::Point>>{window}, 0);
  }
  cv::Mat_<float> distance;
  cv::distanceTransform(closed, distance, cv::DIST_L2, cv::DIST_MASK_5);
  for (int y = 0; y < texels.rows; ++y) {
    for (int x = 0; x < texels.cols; ++x) {
      const double share = std::clamp((distance(y, x) / side - clearMargin) / fadeWidth, 0.0, 1.0);
      texels(y, x)[3] = cv::saturate_cast<std::uint8_t>(255 * share * share * (3 - 2 * share));
    }
  }
  texels_->Modified();
}

}  // namespace heatwake::viewer
