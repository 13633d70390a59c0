#pragma once

#include <string>

#include "heatwake/io/report/document.h"

namespace heatwake {

/// One page that needs no other file and no network. Its one script only adds the maps' readouts.
std::string htmlOf(const Document& document);

}  // namespace heatwake
