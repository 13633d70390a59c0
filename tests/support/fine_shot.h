#pragma once

#include "simulated_shot.h"

namespace heatwake::testing {

/// Like solve(), by the product's finite volumes, which hold outlines and depths as they are given. They
/// share only the layered medium with the model that `characterise` fits to flat flaws.
std::vector<Image> solveFinely(const Scene& scene);

double diameterOf(const Polygon& outline);

}  // namespace heatwake::testing
