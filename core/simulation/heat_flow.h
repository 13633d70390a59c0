#pragma once

#include "heatwake/core/data/raster.h"
#include "heatwake/core/heat/interior_field.h"

namespace heatwake {

/// Where a flaw lies under each pixel; NaN where it does not. A crack's bottom is its top, and a hole's is
/// infinite.
struct FlawExtent {
  Image top;
  Image bottom;
};

/// The inside of a simulated part, in kelvin, with what is needed to draw it.
struct HeatFlow {
  InteriorField field;
  std::vector<double> interfaces;  ///< the depths between the part's layers
  std::vector<FlawExtent> flaws;
};

}  // namespace heatwake
