#include "heatwake/filters/segmentation/review.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "heatwake/filters/sizing/size.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {

std::optional<std::size_t> indicationAt(const Indications& indications, const Polygon& outline, int width,
                                        int height) {
  const Mask drawn = rasterise({outline}, width, height);
  std::optional<std::size_t> best;
  // Less than this is another flaw, such as one that has since grown round the place.
  double mostAlike = 0.4;
  for (std::size_t index = 0; index < indications.size(); ++index) {
    const Mask own = rasterise({indications[index].outline}, width, height);
    const double shared = std::inner_product(own.pixels.begin(), own.pixels.end(), drawn.pixels.begin(), 0.0);
    if (const double alike = shared / (static_cast<double>(countOf(own) + countOf(drawn)) - shared);
        alike > mostAlike) {
      mostAlike = alike;
      best = index;
    }
  }
  return best;
}

Indication drawnIndication(int id, const Polygon& outline, const Stack& contrast) {
  const auto curve = meanCurve(contrast, rasterise({outline}, contrast.width, contrast.height));
  const double extreme = std::ranges::max(curve, {}, [](double value) { return std::abs(value); });
  Indication indication{
      .id = id, .polarity = extreme < 0 ? Polarity::cold : Polarity::hot, .outline = outline};
  setExtent(indication);
  indication.reasons["diameter"] = "A person drew the outline.";
  return indication;
}

}  // namespace heatwake
