#pragma once

#include <string>
#include <vector>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/heat/rear_face.h"

namespace heatwake {

/// A slab that was fitted to one curve of its rear face.
struct RearFit {
  RearFace slab{noValue, noValue};
  double sigma = noValue;  ///< of the diffusion time, relative
  double start = noValue;
  double startSigma = 0;
  double cold = noValue;
  double rise = noValue;      ///< at which it would end without losses
  double misfit = noValue;    ///< beyond the noise, as a share of the greatest rise
  double halfRise = noValue;  ///< from the middle of the pulse, read off the curve itself
  std::string reason;         ///< why it has no values

  double valueAt(const Excitation& excitation, double time) const {
    return cold + rise * rearRise(slab, excitation, time - start);
  }
};

/// Marks as missing the readings that stand out alone, as where the flash leaks round the part.
void dropSpikes(std::vector<double>& values);

/// Fits the diffusion time, the losses and, unless the excitation states it, the start. NaN is no reading.
RearFit fitRearCurve(const std::vector<double>& times, const std::vector<double>& values,
                     const Excitation& excitation);

}  // namespace heatwake
