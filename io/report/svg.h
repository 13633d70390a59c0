#pragma once

#include <string>

#include "heatwake/io/report/drawing.h"

namespace heatwake {

/// One element that needs nothing else: it serves inside HTML and as a file of its own.
std::string svgOf(const Drawing& drawing, bool withLinks = false);

}  // namespace heatwake
