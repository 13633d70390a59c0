#pragma once

#include <functional>
#include <vector>

namespace heatwake {

/// Places that differ by less than this share are one place.
inline constexpr double samePlace = 1e-6;

/// The faces of cells from 0 to `end`, with one on every mark between. Each cell has at most about the size
/// that `sizeAt` asks for there, and is then divided into `parts` with the same grading.
std::vector<double> gradedFaces(double end, std::vector<double> marks,
                                const std::function<double(double)>& sizeAt, int parts = 1);

}  // namespace heatwake
