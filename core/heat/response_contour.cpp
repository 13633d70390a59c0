#include "heatwake/core/heat/response_contour.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace heatwake {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// The shortest time for which a step response is needed: that since the heating began, or ended.
double shortestAge(const Excitation& excitation, std::span<const double> times, double longest) {
  double shortest = longest;
  for (const double time : times) {
    for (const double age : {time, time - excitation.duration.value_or(0)}) {
      shortest = age > 0 ? std::min(shortest, age) : shortest;
    }
  }
  return std::max(shortest, 1e-7 * longest);
}

}  // namespace

ResponseContour::ResponseContour(const Excitation& excitation, std::span<const double> times,
                                 double tolerance)
    : excitation_(excitation) {
  // The hyperbola of Weideman and Trefethen (2007), section 4; the best angle hardly depends on the span.
  constexpr double angle = 1;
  const double longest = 1.05 * std::ranges::max(times);
  const double span = longest / (0.8 * shortestAge(excitation, times, longest));
  const double length =
      std::acosh(((pi - 2 * angle) * span + 4 * angle - pi) / ((4 * angle - pi) * std::sin(angle)));
  const int count = static_cast<int>(std::ceil(-std::log(tolerance) * length / (pi * (pi - 2 * angle))));
  const double spacing = length / count;
  const double scale = pi * (4 * angle - pi) / (spacing * longest);
  for (int node = 0; node <= count; ++node) {
    const Complex phase(-angle, node * spacing);
    nodes_.push_back(scale * (1.0 + std::sin(phase)));
    steps_.push_back((node == 0 ? 0.5 : 1.0) * spacing * scale / pi * std::cos(phase));
  }
  if (excitation.kind == ExcitationKind::periodic) {
    nodes_.emplace_back(0, 2 * pi * excitation.frequency.value());
  }
}

ResponseContour ResponseContour::steady(const Excitation& excitation) {
  ResponseContour contour(excitation);
  contour.nodes_.emplace_back(0, 2 * pi * excitation.frequency.value());
  return contour;
}

std::vector<Complex> ResponseContour::weightsAt(double time) const {
  std::vector<Complex> weights(nodes_.size());
  if (time <= 0) {
    return weights;
  }
  const double duration = excitation_.duration.value_or(0);
  const bool periodic = excitation_.kind == ExcitationKind::periodic;
  const Complex pole = nodes_.back();
  if (periodic) {
    weights.back() = -std::exp(pole * time);
  }
  for (std::size_t node = 0; node < steps_.size(); ++node) {
    const Complex p = nodes_[node];
    const Complex kernel = steps_[node] * std::exp(p * time);
    const Complex ended =
        duration > 0 && time > duration ? steps_[node] * std::exp(p * (time - duration)) : 0;
    if (periodic) {
      // The poles at +-iw may lie either side of the contour, so they are taken out and added exactly.
      weights[node] = kernel * (1.0 / p - p / (p * p - pole * pole));
      weights.back() += (kernel / (p - pole) + std::conj(kernel / (p + pole))) / 2.0;
    } else if (excitation_.kind != ExcitationKind::flash) {
      weights[node] = (kernel - ended) / p;
    } else {
      weights[node] = duration > 0 ? (kernel - ended) / (p * duration) : kernel;
    }
  }
  return weights;
}

}  // namespace heatwake
