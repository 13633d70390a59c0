#pragma once

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/simulation/heat_flow.h"
#include "heatwake/viewers/display/look.h"

namespace heatwake::viewer {

enum class FlowShading { eachMoment, oneScale, beyondMedian };

/// What is shown of a heat flow.
struct FlowSection {
  bool alongY = false;
  int position = 0;   ///< the row, or along y the column
  double moment = 0;  ///< an index of the field's times, or between two
  FlowShading shading = FlowShading::eachMoment;
};

double timeAt(const InteriorField& field, double moment);

/// Through the first flaw, when the surface shows most.
FlowSection tellingSection(const HeatFlow& flow);

/// The top layer of cells.
Picture surfacePicture(const HeatFlow& flow, const FlowSection& section);

/// A column for each pixel, and rows that divide the thickness evenly.
Picture sectionPicture(const HeatFlow& flow, const FlowSection& section);

/// Where the section passes through a flaw.
struct FlawCut {
  Polygon outline;  ///< x in pixels along the section, and y the depth
  bool hollow = false;
};

std::vector<FlawCut> flawsInSection(const HeatFlow& flow, const FlowSection& section);

}  // namespace heatwake::viewer
