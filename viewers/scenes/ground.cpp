#include "heatwake/viewers/scenes/ground.h"

#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include "heatwake/core/data/statistics.h"
#include "heatwake/viewers/scenes/props.h"

namespace heatwake::viewer {
namespace {

/// The first and last placed pixel of a sample of the rows.
Polygon rimOf(const Placement& placement) {
  Polygon lefts;
  Polygon rights;
  for (int y = 0; y < placement.height(); ++y) {
    int first = 0;
    int last = placement.width() - 1;
    while (first < last && !placement.isPlaced(first, y)) {
      ++first;
    }
    while (last > first && !placement.isPlaced(last, y)) {
      --last;
    }
    if (first < last) {
      lefts.push_back({1.0 * first, 1.0 * y});
      rights.push_back({1.0 * last, 1.0 * y});
    }
  }
  Polygon rim = {lefts.back()};
  std::ranges::copy(evenlyTaken(Polygon(rights.rbegin(), rights.rend()), 40), std::back_inserter(rim));
  rim.push_back(rights.front());
  std::ranges::copy(evenlyTaken(lefts, 40), std::back_inserter(rim));
  return rim;
}

}  // namespace

Ground::Ground(const ViewState& state)
    : unit(state.pictureUnit()),
      ink(inkOf(state)),
      left(unit(-0.5)),
      right(unit(state.width - 0.5)),
      front(-unit(state.height - 0.5)),
      back(unit(0.5)),
      width_(state.width),
      height_(state.height),
      rim_{{-0.5, height_ - 0.5}, {width_ - 0.5, height_ - 0.5}, {width_ - 0.5, -0.5}, {-0.5, -0.5}} {}

Ground Ground::ofPart(const ViewState& state) {
  Ground ground(state);
  ground.analysis_ = state.analysis;
  ground.placement_ = placementOf(state.workspace());
  if (ground.placement_ != nullptr) {
    ground.unit = lateralUnit(state.pixelSize());
    ground.rim_ = rimOf(*ground.placement_);
    std::array<double, 6> box{};
    ground.sheetAt(0, 48)->GetBounds(box.data());
    std::tie(ground.left, ground.right, ground.front, ground.back, ground.lowest, ground.highest) =
        std::tuple_cat(box);
  }
  return ground;
}

Place Ground::at(Point pixel, double z) const {
  if (placement_ == nullptr) {
    return {unit(pixel.x), -unit(pixel.y), z};
  }
  const Point3 surface = placement_->inSpace(pixel) * 1e3;
  const Point3 place = z == 0 ? surface : surface - placement_->footprintAt(pixel, 3).inwards() * z;
  // Half a turn about x, unless the part's own z points at the camera already.
  const double sign = placement_->isMirrored() ? 1 : -1;
  return {place.x, sign * place.y, sign * place.z};
}

Point Ground::pixelNear(Place place) const {
  if (placement_ == nullptr) {
    return {place[0] / unit.scale, -place[1] / unit.scale};
  }
  const double factor = placement_->isMirrored() ? 1e-3 : -1e-3;
  return placement_->pixelNear({1e-3 * place[0], factor * place[1], factor * place[2]});
}

std::vector<Place> Ground::ringOf(const Polygon& outline, double z) const {
  std::vector<Place> ring;
  for (const Point vertex : placement_ == nullptr ? outline : subdivided(outline)) {
    ring.push_back(at(vertex, z));
  }
  ring.push_back(ring.front());
  return ring;
}

vtkSmartPointer<vtkPolyData> Ground::sheetAt(double z, int cells) const {
  const int columns = std::clamp(width_ - 1, 1, cells);
  const int rows = std::clamp(height_ - 1, 1, cells);
  const double margin = placement_ == nullptr ? 0.5 : 0;
  vtkNew<vtkPoints> points;
  vtkNew<vtkFloatArray> coordinates;
  coordinates->SetNumberOfComponents(2);
  Raster<vtkIdType> ids(columns + 1, rows + 1, -1);
  vtkNew<vtkCellArray> triangles;
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      const Point pixel{std::lerp(-margin, width_ - 1 + margin, 1.0 * column / columns),
                        std::lerp(-margin, height_ - 1 + margin, 1.0 * row / rows)};
      if (placement_ == nullptr || placement_->isPlaced(static_cast<int>(std::lround(pixel.x)),
                                                        static_cast<int>(std::lround(pixel.y)))) {
        ids(column, row) = points->InsertNextPoint(at(pixel, z).data());
        coordinates->InsertNextTuple2((pixel.x + 0.5) / width_, (pixel.y + 0.5) / height_);
      }
    }
  }
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < columns; ++x) {
      for (const auto& corners : {std::array{ids(x, y), ids(x, y + 1), ids(x + 1, y)},
                                  {ids(x + 1, y), ids(x, y + 1), ids(x + 1, y + 1)}}) {
        if (std::ranges::min(corners) >= 0) {
          triangles->InsertNextCell(3, corners.data());
        }
      }
    }
  }
  auto sheet = vtkSmartPointer<vtkPolyData>::New();
  sheet->SetPoints(points);
  sheet->SetPolys(triangles);
  sheet->GetPointData()->SetTCoords(coordinates);
  return sheet;
}

}  // namespace heatwake::viewer
