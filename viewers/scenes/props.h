#pragma once

#include <vtkActor.h>
#include <vtkLookupTable.h>
#include <vtkPolyData.h>
#include <vtkTextActor.h>

#include "heatwake/io/report/ticks.h"
#include "heatwake/viewers/scenes/scene.h"

namespace heatwake::viewer {

inline constexpr Colour inkColour{40, 48, 62};
inline constexpr Colour selectionColour{0, 170, 235};

/// For lettering on the theme's background.
inline Colour inkOf(const ViewState& state) { return state.dark ? Colour{226, 230, 236} : inkColour; }

/// The mouse cannot pick any of these props.
vtkSmartPointer<vtkActor> actorOf(vtkPolyData* shape, Colour colour, double opacity = 1);
vtkSmartPointer<vtkActor> linesThrough(const std::vector<std::vector<Place>>& lines, Colour colour,
                                       float width = 1);
vtkSmartPointer<vtkActor> sheetOf(vtkPolyData* shape, Colour colour, double opacity);
/// The wall between two lines of as many places.
vtkSmartPointer<vtkPolyData> bandBetween(const std::vector<Place>& upper, const std::vector<Place>& lower);
vtkSmartPointer<vtkProp> noticeOf(const std::string& text, Colour ink);
/// White on a coloured ground, and in front of everything.
vtkSmartPointer<vtkTextActor> badgeAt(Place place, const std::string& text, Colour ground);

/// A surface that shows its point scalars in a scale's colours, and can be picked.
vtkSmartPointer<vtkActor> colouredActorOf(vtkPolyData* shape, const ColourScale& scale);

vtkSmartPointer<vtkLookupTable> lookupTableOf(const ColourScale& scale);
vtkSmartPointer<vtkProp> colourBarOf(const ColourScale& scale, const std::string& title, Colour ink);
/// A short one along the top edge, for a second scale.
Props smallColourBarOf(const ColourScale& scale, const std::string& title, Colour ink);

/// The edges of the body between two heights, with ticks in x and y.
std::vector<SceneAxis> axesOf(const Ground& ground, double bottom, double top);

/// Ticks up the box's front right edge, and a title above it.
std::vector<SceneAxis> heightAxisOf(const Ground& ground, double top, const std::vector<Tick>& heights,
                                    const std::string& title);

/// The outlines and numbers of the indications, at the height that `heightOf` gives each vertex.
Props outlinesOf(const ViewState& state, const Ground& ground,
                 const std::function<double(const Indication&, Point)>& heightOf,
                 const std::function<std::string(const Indication&)>& captionOf = {});

}  // namespace heatwake::viewer
