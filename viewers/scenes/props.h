#pragma once

#include <vtkActor.h>
#include <vtkLookupTable.h>
#include <vtkPolyData.h>
#include <vtkTextActor.h>

#include "heatwake/io/report/ticks.h"
#include "heatwake/viewers/scenes/scene.h"

namespace heatwake::viewer {

using Place = std::array<double, 3>;

inline constexpr Colour inkColour{40, 48, 62};
inline constexpr Colour selectionColour{0, 170, 235};

/// For lettering on the theme's background.
inline Colour inkOf(const ViewState& state) { return state.dark ? Colour{226, 230, 236} : inkColour; }

/// From the image's pixels to the scene.
struct Ground {
  explicit Ground(const ViewState& state);

  DisplayUnit unit;
  double left;
  double right;
  double front;
  double back;
  Colour ink;

  Place at(Point pixel, double z) const { return {unit(pixel.x), -unit(pixel.y), z}; }
  /// Closed.
  std::vector<Place> ringOf(const Polygon& outline, double z) const;
  /// Round the image and back to the start.
  std::vector<Place> rimAt(double z) const {
    return {{left, front, z}, {right, front, z}, {right, back, z}, {left, back, z}, {left, front, z}};
  }
  double longerSide() const { return std::max(right - left, back - front); }
};

/// The mouse cannot pick any of these props.
vtkSmartPointer<vtkActor> actorOf(vtkPolyData* shape, Colour colour, double opacity = 1);
vtkSmartPointer<vtkActor> linesThrough(const std::vector<std::vector<Place>>& lines, Colour colour,
                                       float width = 1);
vtkSmartPointer<vtkActor> sheetThrough(const std::vector<Place>& corners, Colour colour, double opacity);
vtkSmartPointer<vtkProp> noticeOf(const std::string& text, Colour ink);
/// White on a coloured ground, and in front of everything.
vtkSmartPointer<vtkTextActor> badgeAt(Place place, const std::string& text, Colour ground);

/// A surface that shows its point scalars in a scale's colours, and can be picked.
vtkSmartPointer<vtkActor> colouredActorOf(vtkPolyData* shape, const ColourScale& scale);

vtkSmartPointer<vtkLookupTable> lookupTableOf(const ColourScale& scale);
vtkSmartPointer<vtkProp> colourBarOf(const ColourScale& scale, const std::string& title, Colour ink);
/// A short one along the top edge, for a second scale.
Props smallColourBarOf(const ColourScale& scale, const std::string& title, Colour ink);

/// The edges of the box between two heights, with ticks in x and y.
Props axesOf(const Ground& ground, double bottom, double top);

/// Ticks up the box's front right edge, and a title above it.
Props heightAxisOf(const Ground& ground, double top, const std::vector<Tick>& heights,
                   const std::string& title);

/// The outlines and numbers of the indications, at the height that `heightOf` gives each vertex.
Props outlinesOf(const ViewState& state, const std::function<double(const Indication&, Point)>& heightOf,
                 const std::function<std::string(const Indication&)>& captionOf = {});

}  // namespace heatwake::viewer
