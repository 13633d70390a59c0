#pragma once

#include "heatwake/io/result/comparison.h"
#include "heatwake/viewers/display/look.h"
#include "heatwake/viewers/display/timeline.h"

namespace heatwake::viewer {

/// What every view shows: one analysis, one time cursor, one probe and one selection.
struct ViewState {
  std::shared_ptr<const Analysis> analysis = std::make_shared<const Analysis>();
  std::vector<Channel> channels;
  Timeline timeline;
  int width = 0;  ///< of the frames
  int height = 0;

  int frame = 0;
  Point probe;
  int selected = 0;  ///< an indication's id, or 0
  std::vector<Point> fixedProbes;
  std::optional<Segment> ruler;
  /// The first pane's picture at the cursor, which the charts and the relief follow.
  Picture picture;
  bool dark = false;  ///< the theme
  /// The outlines of what has been found, while it is still being measured.
  std::vector<Polygon> candidates;
  /// A result to compare with, and once the analysis is complete, what has changed since.
  std::shared_ptr<const StoredResult> earlier;
  std::optional<Comparison> comparison;

  /// Takes an analysis, and keeps the cursor and the probe within it.
  void show(std::shared_ptr<const Analysis> shown);
  /// What to show first of a result: the thickness or the contrast if there is one, at the frame where its
  /// flaws are clearest.
  std::string tellingChannel() const;
  int clearestFrame() const;
  Point nearestPixel(Point place) const;
  /// Also moves the probe into the indication.
  void select(int id);

  const Workspace& workspace() const { return analysis->workspace(); }
  double time() const { return timeline.times.empty() ? 0 : timeline.times[frame]; }
  /// Since the timeline's origin.
  double age() const { return time() - timeline.origin; }
  std::optional<double> pixelSize() const;
  /// For distances in the flat picture: pixels, where landmarks make their size vary.
  DisplayUnit pictureUnit() const;
  /// These two are in millimetres on the part, or without a scale in pixels.
  Point placeOf(Point pixel) const;
  double lengthOf(const Segment& segment) const;
  /// Null unless the input is a radiometer's curves or scan.
  const PointData* points() const;
  /// None until the whole recipe has run: half-measured flaws must not be taken for the result.
  const Indications& indications() const;
  const Indication* selection() const;
  /// The smallest indication that holds the place.
  const Indication* indicationAt(Point place) const;
  /// The ruler, or else the row of the probe.
  Segment line() const;
  /// The colours of the depth map, in millimetres.
  ColourScale depthScale() const;
  /// The map that the result has, after every step that refines it; null if there is none.
  const Channel* depthChannel() const;
  /// The outlines of the result that it is compared with, in this picture.
  std::vector<Polygon> earlierOutlines() const;
  /// From a place as indicationsOnPart() has it.
  std::optional<Point> pixelOfPlace(Point place) const;
  /// Null if there is no such channel.
  const Channel* channel(std::string_view name) const;
};

/// For a recording that is not inspected yet: half-way, in log time, from its brightest frame to its last.
int tellingFrameOf(const Sequence& sequence);

/// The pixel of an indication, or of its shallowest level, that lies furthest from its edge.
Point heartOf(const Indication& indication);

}  // namespace heatwake::viewer
