#pragma once

#include <optional>
#include <string_view>

namespace heatwake {

/// In which people read lengths.
struct LengthUnit {
  std::string_view symbol = "mm";
  double perMetre = 1e3;

  bool operator==(const LengthUnit&) const = default;
};

inline constexpr LengthUnit millimetres;
inline constexpr LengthUnit inches{"in", 1 / 0.0254};

/// For sizes in the image, which stay in pixels without a scale.
struct ImageUnit {
  std::string_view symbol = "px";
  double perPixel = 1;

  ImageUnit(std::optional<double> pixelSize, LengthUnit unit)
      : symbol(pixelSize ? unit.symbol : "px"), perPixel(pixelSize ? unit.perMetre * *pixelSize : 1) {}
};

}  // namespace heatwake
