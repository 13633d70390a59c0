#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <boost/math/tools/roots.hpp>

namespace heatwake {

/// The last place that is inside and the first that is not, after so many halvings. The two given are taken
/// on trust, and may come in either order.
template <class Test>
std::pair<double, double> bracketEdge(double inside, double outside, int halvings, const Test& isOutside) {
  const auto side = [&](double place) {
    return place != inside && (place == outside || isOutside(place)) ? 1.0 : -1.0;
  };
  const auto isDone = [&halvings](double, double) { return halvings-- == 0; };
  if (!std::islessgreater(inside, outside)) {
    return {inside, outside};
  }
  const auto [low, high] =
      boost::math::tools::bisect(side, std::min(inside, outside), std::max(inside, outside), isDone);
  return inside < outside ? std::pair(low, high) : std::pair(high, low);
}

}  // namespace heatwake
