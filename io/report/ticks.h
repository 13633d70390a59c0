#pragma once

#include <string>
#include <vector>

#include "heatwake/io/report/colour.h"

namespace heatwake {

struct Tick {
  double value = 0;
  std::string label;
};

/// Labelled with the digits that this step between ticks needs.
Tick tickAt(double value, double step);

/// The least of 1, 2 and 5 times a power of ten that is no less than `least`.
double roundStep(double least);

/// The multiples of a round step.
std::vector<Tick> ticksBetween(double low, double high, double step);

/// Zero and round values either side of it, for a scale with a knee.
std::vector<Tick> ticksAboutZero(const ColourScale& scale);

}  // namespace heatwake
