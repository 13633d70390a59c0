#include "heatwake/viewers/scenes/drape.h"

#include <algorithm>
#include <cmath>

#include <opencv2/imgproc.hpp>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkTexture.h>

namespace heatwake::viewer {
namespace {

// As shares of the picture's longer side: the clear margin round a flaw, and the fade beyond it.
constexpr double clearMargin = 0.015;
constexpr double fadeWidth = 0.05;
/// The cosine of the angle beyond which a window would lie far from its flaw.
constexpr double leastFacing = 0.2;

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

void Drape::lay(const ViewState& state, const Ground& ground, const std::vector<Level>& beneath) {
  // Just under the surface, so that what is drawn on that does not flicker.
  actor_->GetMapper()->SetInputDataObject(
      ground.sheetAt(-ground.longerSide() / 1000, ground.placement() == nullptr ? 1 : 96));
  actor_->GetMapper()->RemoveAllClippingPlanes();
  texels_->SetDimensions(state.width, state.height, 1);
  texels_->AllocateScalars(VTK_UNSIGNED_CHAR, 4);
  matrixOf(*texels_) = cv::Vec4b(0, 0, 0, 255);
  beneath_.clear();
  for (const Level& level : beneath) {
    std::ranges::transform(level.outline, std::back_inserter(beneath_.emplace_back()), [&](Point pixel) {
      const Point3 surface = toPoint3(ground.at(pixel, 0));
      const Point3 across = toPoint3(ground.at({pixel.x + 1, pixel.y}, 0)) - surface;
      const Point3 down = toPoint3(ground.at({pixel.x, pixel.y + 1}, 0)) - surface;
      const Point3 up = ground.upAt(pixel);
      const double perArea = 1 / across.cross(down).dot(up);
      return Vertex{pixel,
                    level.depth,
                    surface - up * level.depth,
                    up,
                    down.cross(up) * perArea,
                    up.cross(across) * perArea};
    });
  }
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
  for (const std::vector<Vertex>& outline : beneath_) {
    std::vector<cv::Point> window;
    for (const Vertex& vertex : outline) {
      const Point3 sight =
          camera.GetParallelProjection() != 0 ? toPoint3(view[1]) : toPoint3(view[0]) - vertex.place;
      if (sight.unit().dot(vertex.up) < leastFacing) {
        continue;
      }
      const Point3 run = sight * (vertex.depth / sight.dot(vertex.up));
      window.emplace_back(cvRound(std::clamp(vertex.pixel.x + run.dot(vertex.perColumn), -side, 2 * side)),
                          cvRound(std::clamp(vertex.pixel.y + run.dot(vertex.perRow), -side, 2 * side)));
    }
    if (window.size() > 2) {
      cv::fillPoly(closed, std::vector<std::vector<cv::Point>>{window}, 0);
    }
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
