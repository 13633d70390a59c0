#pragma once

#include "heatwake/core/simulation/scene_table.h"

namespace heatwake {

struct SceneOutline {
  std::string shape;
  Polygon polygon;  ///< in pixels
};

/// The names in a flaw's table that give its outline.
std::vector<std::string> outlineKeys();

SceneOutline outlineIn(const SceneTable& flaw, double pixelSize);

}  // namespace heatwake
