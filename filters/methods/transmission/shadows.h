#pragma once

#include "heatwake/core/data/indication.h"
#include "heatwake/filters/methods/transmission/rear_maps.h"

namespace heatwake {

struct Shadows {
  Indications indications;
  Image shade;  ///< the share of the early heat that is missing, apart from what heating and emissivity do
  Mask inspected;
};

/// Finds where heat comes through later or sooner than elsewhere, and outlines each place at half of its
/// shade. `spread` is how far heat moves sideways on its way through, in pixels; NaN if that is not known.
Shadows findShadows(const RearMaps& maps, double spread);

}  // namespace heatwake
