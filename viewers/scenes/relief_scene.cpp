#include "heatwake/viewers/scenes/relief_scene.h"

#include <algorithm>
#include <cmath>

#include <opencv2/imgproc.hpp>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkPointData.h>

#include "heatwake/filters/support/matrix_view.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/viewers/scenes/props.h"

namespace heatwake::viewer {
namespace {

Image blockMeans(const Image& image, int side) {
  Image means(std::max(image.width / side, 2), std::max(image.height / side, 2));
  const cv::Rect whole(0, 0, std::min(means.width * side, image.width),
                       std::min(means.height * side, image.height));
  cv::resize(viewOf(image)(whole), viewOf(means), {means.width, means.height}, 0, 0, cv::INTER_AREA);
  return means;
}

}  // namespace

std::pair<double, double> ReliefScene::build(const ViewState& state) {
  const Ground ground(state);
  add(axesOf(ground, 0, height * ground.longerSide()));
  return {0, height * ground.longerSide()};
}

Props ReliefScene::movingProps(const ViewState& state) {
  const Picture& picture = state.picture;
  if (picture.values.width < 2 || picture.values.height < 2) {
    return {noticeOf("A relief needs an image.", inkOf(state))};
  }
  constexpr int mostAcross = 130;  // which software rendering can still play
  const int stride = std::max(picture.values.width, picture.values.height) / mostAcross + 1;
  const Image values = smoothed(blockMeans(picture.values, stride), stride == 1 ? 1 : 0.5);
  const Ground ground(state);
  const double top = height * ground.longerSide();
  const auto heightOfValue = [&](double value) {
    return std::isfinite(value) ? top * std::clamp(picture.scale.positionOf(value), 0.0, 1.0) : 0;
  };
  const auto valueAt = [&](Point place) {
    const double x = std::clamp((place.x + 0.5) / stride - 0.5, 0.0, values.width - 1.001);
    const double y = std::clamp((place.y + 0.5) / stride - 0.5, 0.0, values.height - 1.001);
    const auto inRow = [&](int row) {
      return std::lerp(values(x, row), values(x + 1, row), x - std::floor(x));
    };
    return std::lerp(inRow(y), inRow(y + 1), y - std::floor(y));
  };

  vtkNew<vtkPoints> points;
  vtkNew<vtkFloatArray> scalars;
  vtkNew<vtkFloatArray> normals;
  vtkNew<vtkCellArray> quads;
  normals->SetNumberOfComponents(3);
  for (int y = 0; y < values.height; ++y) {
    for (int x = 0; x < values.width; ++x) {
      const auto rise = [&](int dx, int dy) {
        return heightOfValue(values.contains(x + dx, y + dy) ? values(x + dx, y + dy) : values(x, y));
      };
      const vtkIdType id = points->InsertNextPoint(
          ground.at({(x + 0.5) * stride - 0.5, (y + 0.5) * stride - 0.5}, rise(0, 0)).data());
      scalars->InsertNextValue(values(x, y));
      normals->InsertNextTuple3(rise(-1, 0) - rise(1, 0), rise(0, 1) - rise(0, -1), ground.unit(2 * stride));
      if (x > 0 && y > 0) {
        quads->InsertNextCell({id - 1, id, id - values.width, id - values.width - 1});
      }
    }
  }
  vtkNew<vtkPolyData> surface;
  surface->SetPoints(points);
  surface->SetPolys(quads);
  surface->GetPointData()->SetScalars(scalars);
  surface->GetPointData()->SetNormals(normals);

  const std::string title = picture.unit.label(picture.quantity);
  const double room = std::clamp(height * 18, 1.0, 6.0);
  std::vector<Tick> ticks = ticksBetween(picture.scale.low, picture.scale.high,
                                         roundStep((picture.scale.high - picture.scale.low) / room));
  std::ranges::for_each(ticks, [&](Tick& tick) { tick.value = heightOfValue(tick.value); });
  Props props = outlinesOf(state, ground, [&](const Indication&, Point place) {
    return heightOfValue(valueAt(place)) + top / 60;
  });
  // The colour bar beside this axis bears its title.
  std::ranges::copy(heightAxisOf(ground, top, ticks, "").front().props, std::back_inserter(props));
  props.emplace_back(colouredActorOf(surface, picture.scale));
  props.push_back(colourBarOf(picture.scale, title, inkOf(state)));
  return props;
}

}  // namespace heatwake::viewer
