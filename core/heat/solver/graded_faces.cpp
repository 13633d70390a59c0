#include "heatwake/core/heat/solver/graded_faces.h"

#include <algorithm>
#include <cmath>

namespace heatwake {
namespace {

constexpr double stepsPerCell = 16;

void appendFaces(std::vector<double>& faces, double end, const std::function<double(double)>& sizeAt,
                 int parts) {
  std::vector<double> path = {faces.back()};
  while (path.back() < end) {
    const double middle = std::min(path.back() + sizeAt(path.back()) / (2 * stepsPerCell), end);
    path.push_back(path.back() + sizeAt(middle) / stepsPerCell);
  }
  const double steps =
      static_cast<double>(path.size() - 1) - (path.back() - end) / (path.back() - path.end()[-2]);
  const int cells = parts * std::max(1, static_cast<int>(std::ceil(steps / stepsPerCell - samePlace)));
  for (int cell = 1; cell < cells; ++cell) {
    const double step = steps * cell / cells;
    const auto before = static_cast<std::size_t>(step);
    faces.push_back(std::lerp(path[before], path[before + 1], step - static_cast<double>(before)));
  }
  faces.push_back(end);
}

}  // namespace

std::vector<double> gradedFaces(double end, std::vector<double> marks,
                                const std::function<double(double)>& sizeAt, int parts) {
  std::erase_if(marks, [end](double mark) { return !(mark < end * (1 - samePlace)); });
  marks.push_back(end);
  std::ranges::sort(marks);
  std::vector<double> faces = {0};
  for (const double mark : marks) {
    if (mark > faces.back() * (1 + samePlace)) {
      appendFaces(faces, mark, sizeAt, parts);
    }
  }
  return faces;
}

}  // namespace heatwake
