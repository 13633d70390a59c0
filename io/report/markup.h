#pragma once

#include <string>
#include <string_view>

#include "heatwake/io/report/colour.h"

namespace heatwake {

/// Any bytes as text for an element or a quoted attribute, in HTML or XML.
std::string escaped(std::string_view text);

/// "#1c2330"
std::string hexOf(Colour colour);

std::string base64Of(const std::string& bytes);

}  // namespace heatwake
