#pragma once

#include <limits>

#include "heatwake/core/heat/layered.h"

namespace heatwake {

enum class FlawForm {
  crack,   ///< a contact resistance in one plane
  cavity,  ///< no material from its depth to the back face; its roof loses heat as that face does
  insert,  ///< a slab of another material
};

/// What a flaw is, whatever its outline.
struct BuriedFlaw {
  FlawForm form = FlawForm::crack;
  double depth = 0;                                             ///< of its top
  double resistance = std::numeric_limits<double>::infinity();  ///< of a crack
  Slab filling;                                                 ///< of an insert
};

/// The part with this flaw everywhere: what a very wide one shows in its middle.
LayeredMedium withEndlessFlaw(const LayeredMedium& medium, const BuriedFlaw& flaw);

/// What the flaw adds to the resistance through the part: negative for an insert that conducts better than
/// its host, and 0 for a cavity.
double addedResistance(const LayeredMedium& medium, const BuriedFlaw& flaw);

/// The resistance of a gap of still air. Below a few micrometres the gas conducts less than in bulk.
double resistanceOfAirGap(double width);

/// The inverse; NaN for a resistance below that of any gap.
double airGapOf(double resistance);

}  // namespace heatwake
