#include "heatwake/filters/inversion/lateral_flow.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/support/neighbourhood.h"

namespace heatwake {

Stack sharesOfEndless(const Mask& shape, std::span<const Bin> bins, double blur, double diffusivity) {
  Image sharp(shape.width, shape.height);
  std::ranges::copy(shape.pixels, sharp.pixels.begin());
  Stack shares(shape.width, shape.height, {bins.begin(), bins.end()}, Dimension::none);
  parallelFor(shares.count(), [&](int bin) {
    const double sigma =
        std::min<double>(std::sqrt(blur * blur + diffusivity * bins[bin].time), shape.width + shape.height);
    std::ranges::copy(smoothed(sharp, sigma).pixels, shares.frame(bin).begin());
  });
  return shares;
}

}  // namespace heatwake
