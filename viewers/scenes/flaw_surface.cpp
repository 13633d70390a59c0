#include "heatwake/viewers/scenes/flaw_surface.h"

#include <cmath>
#include <fstream>

#include <vtkAppendPolyData.h>
#include <vtkCellData.h>
#include <vtkClipPolyData.h>
#include <vtkFloatArray.h>
#include <vtkGLTFExporter.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkIntArray.h>
#include <vtkPlaneSource.h>
#include <vtkPointData.h>
#include <vtkRenderer.h>
#include <vtkSTLWriter.h>
#include <vtkTriangleFilter.h>
#include <vtkXMLPolyDataWriter.h>

#include "heatwake/core/data/levels.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/geometry/part_grid.h"
#include "heatwake/viewers/scenes/props.h"

namespace heatwake::viewer {
namespace {

/// A grid in the image's pixels, cut along the outline.
vtkSmartPointer<vtkPolyData> meshWithin(const Polygon& outline) {
  const auto [left, right, top, bottom] = boundsOf(outline);
  const auto cellsAlong = [](double length) { return std::clamp(static_cast<int>(2 * length) + 6, 8, 70); };
  vtkNew<vtkPlaneSource> grid;
  grid->SetOrigin(left - 1, bottom + 1, 0);
  grid->SetPoint1(right + 1, bottom + 1, 0);
  grid->SetPoint2(left - 1, top - 1, 0);
  grid->SetResolution(cellsAlong(right - left), cellsAlong(bottom - top));
  grid->Update();
  vtkNew<vtkFloatArray> inward;
  for (vtkIdType index = 0; index < grid->GetOutput()->GetNumberOfPoints(); ++index) {
    const double* place = grid->GetOutput()->GetPoint(index);
    inward->InsertNextValue(-signedDistance(outline, {place[0], place[1]}));
  }
  grid->GetOutput()->GetPointData()->SetScalars(inward);
  vtkNew<vtkClipPolyData> cut;
  cut->SetInputData(grid->GetOutput());
  vtkNew<vtkTriangleFilter> triangles;
  triangles->SetInputConnection(cut->GetOutputPort());
  triangles->Update();
  triangles->GetOutput()->GetPointData()->Initialize();
  return triangles->GetOutput();
}

template <class Array>
vtkSmartPointer<Array> filled(const char* name, vtkIdType count, double value) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetName(name);
  array->SetNumberOfValues(count);
  array->Fill(value);
  return array;
}

void requireWritten(bool written, const std::filesystem::path& file) {
  if (!written) {
    throw InputError("{}: the file could not be written; check that its disk has room.",
                     file.filename().string());
  }
}

template <class Writer>
bool writeWith(vtkPolyData* shape, const std::filesystem::path& file) {
  vtkNew<Writer> writer;
  writer->SetInputData(shape);
  writer->SetFileName(file.c_str());
  return writer->Write() != 0 && writer->GetErrorCode() == 0;
}

/// Each shape in the colours of its scalars.
bool writeGltf(const std::vector<std::pair<vtkPolyData*, ColourScale>>& shapes,
               const std::filesystem::path& file) {
  vtkNew<vtkRenderer> renderer;
  for (const auto& [shape, scale] : shapes) {
    for (vtkIdType index = 0; index < shape->GetNumberOfPoints(); ++index) {
      const double* place = shape->GetPoint(index);
      shape->GetPoints()->SetPoint(index, 1e-3 * place[0], 1e-3 * place[2], -1e-3 * place[1]);
    }
    shape->GetPoints()->Modified();
    renderer->AddActor(colouredActorOf(shape, scale));
  }
  renderer->ResetCamera();
  vtkNew<vtkGenericOpenGLRenderWindow> window;
  window->AddRenderer(renderer);
  vtkNew<vtkGLTFExporter> exporter;
  exporter->SetRenderWindow(window);
  exporter->InlineDataOn();
  std::ofstream stream(file);
  stream << exporter->WriteToString();
  return stream.flush().good();
}

}  // namespace

double depthUnder(const Indication& flaw, const Map* depth, Point place) {
  double sum = 0;
  double weights = 0;
  for (int y = static_cast<int>(place.y) - 2; depth != nullptr && y <= place.y + 3; ++y) {
    for (int x = static_cast<int>(place.x) - 2; x <= place.x + 3; ++x) {
      if (depth->image.contains(x, y) && std::isfinite(depth->image(x, y))) {
        const double weight = std::exp(-(std::pow(x - place.x, 2) + std::pow(y - place.y, 2)) / 2);
        sum += weight * depth->image(x, y);
        weights += weight;
      }
    }
  }
  return 1e3 * (weights > 0 && std::isfinite(flaw.depth) ? sum / weights : flaw.depth);
}

vtkSmartPointer<vtkPolyData> surfaceOf(const Indication& flaw, const ViewState& state, const Ground& ground,
                                       double exaggeration) {
  const auto* map = state.workspace().find<Map>("depth");
  const std::vector<Level> levels = levelsOf(flaw);
  vtkNew<vtkAppendPolyData> sheets;
  for (const Level& level : levels.empty() ? std::vector<Level>{{.outline = flaw.outline}} : levels) {
    const auto sheet = meshWithin(level.outline);
    vtkNew<vtkFloatArray> depths;
    depths->SetName("depth_mm");
    for (vtkIdType index = 0; index < sheet->GetNumberOfPoints(); ++index) {
      const Point place{sheet->GetPoint(index)[0], sheet->GetPoint(index)[1]};
      const double depth = levels.empty() ? depthUnder(flaw, map, place) : 1e3 * level.depth;
      depths->InsertNextValue(depth);
      sheet->GetPoints()->SetPoint(index,
                                   ground.at(place, std::isfinite(depth) ? -depth * exaggeration : 0).data());
    }
    sheet->GetPointData()->SetScalars(depths);
    sheets->AddInputData(sheet);
  }
  sheets->Update();
  vtkSmartPointer<vtkPolyData> surface = sheets->GetOutput();
  surface->GetCellData()->AddArray(filled<vtkIntArray>("id", surface->GetNumberOfCells(), flaw.id));
  return surface;
}

namespace {

/// Null if none has a depth.
vtkSmartPointer<vtkPolyData> allFlawsOf(const ViewState& state, const Ground& ground) {
  vtkNew<vtkAppendPolyData> all;
  for (const Indication& flaw : state.indications()) {
    if (std::isfinite(flaw.depth)) {
      all->AddInputData(surfaceOf(flaw, state, ground, 1));
    }
  }
  if (all->GetTotalNumberOfInputConnections() == 0) {
    return nullptr;
  }
  all->Update();
  return all->GetOutput();
}

}  // namespace

void exportFlaws(const ViewState& state, const std::filesystem::path& file) {
  const auto flaws = allFlawsOf(state, Ground::ofPart(state));
  if (flaws == nullptr || !state.pixelSize()) {
    throw InputError(
        "No flaw has a depth and a scale to export; give the material, the frame rate and the pixel size, "
        "and inspect.");
  }
  const auto extension = file.extension();
  if (extension != ".vtp" && extension != ".stl" && extension != ".gltf") {
    throw InputError("{}: heatwake writes 3-D flaws as .vtp, .stl or .gltf; choose one of those.",
                     file.filename().string());
  }
  requireWritten(extension == ".vtp"   ? writeWith<vtkXMLPolyDataWriter>(flaws, file)
                 : extension == ".stl" ? writeWith<vtkSTLWriter>(flaws, file)
                                       : writeGltf({{flaws, state.depthScale()}}, file),
                 file);
}

void exportPart(const ViewState& state, const std::filesystem::path& file) {
  if (!state.pixelSize() || state.picture.values.size() == 0) {
    throw InputError("The part has no scale to be exported in; give the pixel size or landmarks.");
  }
  const Ground ground = Ground::ofPart(state);
  const auto surface = ground.sheetAt(0, 400);
  const auto values = filled<vtkFloatArray>("value", surface->GetNumberOfPoints(), noValue);
  for (vtkIdType index = 0; index < surface->GetNumberOfPoints(); ++index) {
    const double* share = surface->GetPointData()->GetTCoords()->GetTuple2(index);
    values->SetValue(index, valueNear(state.picture.values,
                                      {share[0] * state.width - 0.5, share[1] * state.height - 0.5}));
  }
  surface->GetPointData()->Initialize();
  surface->GetPointData()->SetScalars(values);
  const auto flaws = allFlawsOf(state, ground);
  if (file.extension() == ".gltf") {
    std::vector<std::pair<vtkPolyData*, ColourScale>> shapes = {{surface, state.picture.scale}};
    if (flaws != nullptr) {
      shapes.emplace_back(flaws, state.depthScale());
    }
    return requireWritten(writeGltf(shapes, file), file);
  }
  if (file.extension() != ".vtp") {
    throw InputError("{}: heatwake writes the part as .vtp or .gltf; choose one of those.",
                     file.filename().string());
  }
  // Only the arrays that all pieces have are kept.
  vtkNew<vtkAppendPolyData> all;
  surface->GetPointData()->AddArray(filled<vtkFloatArray>("depth_mm", surface->GetNumberOfPoints(), 0));
  surface->GetCellData()->AddArray(filled<vtkIntArray>("id", surface->GetNumberOfCells(), 0));
  all->AddInputData(surface);
  if (flaws != nullptr) {
    flaws->GetPointData()->AddArray(filled<vtkFloatArray>("value", flaws->GetNumberOfPoints(), noValue));
    flaws->GetPointData()->SetActiveScalars("value");
    all->AddInputData(flaws);
  }
  all->Update();
  requireWritten(writeWith<vtkXMLPolyDataWriter>(all->GetOutput(), file), file);
}

}  // namespace heatwake::viewer
