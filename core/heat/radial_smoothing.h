#pragma once

#include "heatwake/core/heat/axisymmetric.h"

namespace heatwake {

/// The contrast at these radii as a Gaussian blur of the image leaves it. `planar` is as in RadialOptions.
RadialRise blurredRadially(const RadialRise& rise, double sigma, std::span<const double> radii,
                           bool planar = false);

/// The blurred contrast on the axis, at each time.
std::vector<double> blurredOnAxis(const RadialRise& rise, double sigma);

/// At times 5 % apart, from parabolas in log time that each span a factor of about two. That takes out noise,
/// and bends a measured curve and a simulated one alike.
RadialRise smoothedInLogTime(const RadialRise& rise);

}  // namespace heatwake
