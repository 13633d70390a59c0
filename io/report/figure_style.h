#pragma once

#include <string_view>

#include "heatwake/io/report/drawing.h"
#include "heatwake/io/result/wording.h"

/// What every figure shares.
namespace heatwake::figure_style {

inline constexpr Colour ink{28, 35, 48};
inline constexpr Colour softInk{88, 98, 114};
inline constexpr Colour paper{255, 255, 255};
inline constexpr Drawing::Pen thinRule{{140, 148, 162}, 1};

/// Of 12 px text, generously: the font is the viewer's.
inline double roughWidthOf(std::string_view text) { return 6.8 * characterCount(text); }

}  // namespace heatwake::figure_style
