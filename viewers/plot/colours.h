#pragma once

#include <QColor>
#include <array>

namespace heatwake::viewer {

/// The moving probe and the selection share one colour in every view.
inline QColor accentColour() { return {0, 150, 215}; }

inline QColor fixedProbeColour(int index) {
  constexpr std::array<QRgb, 6> colours = {0x009E73, 0xCC79A7, 0xE69F00, 0x7B61C4, 0x8C6D31, 0x24458C};
  return {colours[index % colours.size()]};
}

}  // namespace heatwake::viewer
