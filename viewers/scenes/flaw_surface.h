#pragma once

#include <filesystem>

#include <vtkPolyData.h>

#include "heatwake/viewers/scenes/ground.h"

namespace heatwake::viewer {

/// In millimetres: from the depth map where that has a value, else the indication's own. NaN if it has none.
double depthUnder(const Indication& flaw, const Map* depth, Point place);

/// Triangles within the outline, under the ground by depth * exaggeration. The points carry `depth_mm`, and
/// the cells `id`.
vtkSmartPointer<vtkPolyData> surfaceOf(const Indication& flaw, const ViewState& state, const Ground& ground,
                                       double exaggeration);

/// Writes all flaws with a depth, at true scale: .vtp and .stl in millimetres, .gltf in metres with y up.
/// Throws InputError if there are none, no scale, or another extension.
void exportFlaws(const ViewState& state, const std::filesystem::path& file);

/// The same with the part's surface, as .vtp or .gltf. Its points carry the picture as `value`, and its cells
/// the `id` 0.
void exportPart(const ViewState& state, const std::filesystem::path& file);

}  // namespace heatwake::viewer
