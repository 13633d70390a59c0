#pragma once

#include <memory>
#include <optional>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/geometry/space.h"
#include "heatwake/core/pipeline/workspace.h"

namespace heatwake {

/// What one pixel covers of the surface.
struct PixelFootprint {
  Point3 alongRow;  ///< the step to the next column
  Point3 alongColumn;

  /// The side of a square of its area.
  double size() const { return std::sqrt(alongRow.cross(alongColumn).length()); }
  /// The normal that points into the part.
  Point3 inwards() const { return alongRow.cross(alongColumn).unit(); }
};

/// Where each pixel lies on the part. The maps have no value where the camera saw no surface, or saw it too
/// slantingly to judge. Between and beyond their values, places are continued linearly.
class Placement {
 public:
  using MapPtr = std::shared_ptr<const Map>;

  /// x and y are the part's: on a cylinder y is the arc, and only a mesh has z. The maps are of one size.
  /// Throws InputError if they place no pixel.
  Placement(MapPtr x, MapPtr y, MapPtr z, double radius);

  int width() const { return x_->image.width; }
  int height() const { return x_->image.height; }
  bool isPlaced(int x, int y) const { return x_->image.contains(x, y) && std::isfinite(x_->image(x, y)); }
  bool isMesh() const { return z_ != nullptr; }
  /// Of a cylinder; otherwise zero.
  double radius() const { return radius_; }
  /// Whether the part's y runs up the picture when its x runs to the right.
  bool isMirrored() const { return mirrored_; }
  /// The median of the pixels' sizes.
  double typicalSize() const;

  /// In metres, for a pixel that is placed.
  Point ofPixel(int x, int y) const { return {x_->image(x, y), y_->image(x, y)}; }
  /// The same for any place in the picture.
  Point onPart(Point pixel) const;
  /// With further vertices where the map bends an edge.
  Polygon onPart(const Polygon& outline) const;
  /// Its inverse, if a pixel shows that place.
  std::optional<Point> pixelOf(Point place) const;
  /// A cylinder is rolled up, and all is in a right-handed frame.
  Point3 inSpace(Point pixel) const;
  /// The pixel whose surface is nearest.
  Point pixelNear(Point3 place) const;
  /// Averaged over this many pixels to either side.
  PixelFootprint footprintAt(Point pixel, double reach = 1) const;
  /// The sum of both principal curvatures, positive where the surface bulges towards the camera.
  double curvatureAt(Point pixel, double reach) const;
  /// Along the surface, under a straight line of the picture.
  double lengthBetween(Point from, Point to) const;

 private:
  Point3 stored(Point pixel) const;
  template <class Position>
  Point nearest(Point3 target, const Position& positionOf) const;

  MapPtr x_;
  MapPtr y_;
  MapPtr z_;
  double radius_;
  double middle_ = 0;  ///< the y at which a cylinder touches the plane z = 0
  bool mirrored_ = false;
  Polygon cells_;  ///< a sample of those whose four corners are placed
};

/// Null without landmarks.
const Placement* placementOf(const Workspace& workspace);

/// Gives a workspace the placement of its maps `part_x`, `part_y` and `part_z`, if it has those.
void addPlacement(Workspace& workspace, double radius);

/// With at most two pixels between its vertices.
Polygon subdivided(const Polygon& outline);

}  // namespace heatwake
