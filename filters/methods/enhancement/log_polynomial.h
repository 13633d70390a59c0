#pragma once

#include "heatwake/core/data/stack.h"
#include "heatwake/filters/methods/enhancement/pixel_curves.h"

namespace heatwake {

/// Thermographic signal reconstruction: ln(rise) = sum of coefficients[n] P_n(u) for each pixel. P_n are
/// Legendre's polynomials, and u runs from -1 at `firstTime` to 1 at `lastTime`, evenly in ln(t).
struct LogPolynomials {
  double firstTime = 0;
  double lastTime = 0;
  std::vector<Image> coefficients;

  /// The time at this share of the way, in log time.
  double timeAt(double share) const;
  /// ln(rise), or its first or second derivative by ln(t).
  Image derivativeAt(int order, double time) const;
  /// The same for one pixel.
  double derivativeAt(int order, double time, int x, int y) const;
  /// When that derivative has its highest maximum; NaN where it has none between the first and last time.
  Image peakTimes(int order, const Progress& progress = {}) const;
};

/// Least squares over all the frames, which must outnumber the degree. A rise below `leastRise` counts as
/// that, and a pixel whose geometric mean is not above twice as much gets no value.
LogPolynomials fitLogPolynomials(const PixelCurves& curves, const Image& cold, int degree, double leastRise,
                                 const Progress& progress = {});

/// The same over the bins of a rise, which is quick enough to do while a person waits. The bins are even in
/// log time, so they count alike. A pixel whose rise is not positive throughout gets no value.
LogPolynomials fitLogPolynomials(const Stack& rise, int degree);

}  // namespace heatwake
