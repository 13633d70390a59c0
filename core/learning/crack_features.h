#pragma once

#include <array>
#include <string_view>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/heat/axisymmetric.h"

namespace heatwake {

/// What Saintey (section 8.2.1) measures of a crack after a flash, in the order of crackFeatureNames.
using CrackFeatures = std::array<double, 5>;

struct CrackFeatureName {
  std::string_view name;
  Dimension dimension;
};

inline constexpr std::array<CrackFeatureName, 5> crackFeatureNames{
    {{"peak_relative_contrast", Dimension::none},
     {"half_rise_time", Dimension::time},
     {"fwhm_at_half_rise", Dimension::length},
     {"half_fall_time", Dimension::time},
     {"fwhm_at_half_fall", Dimension::length}}};

/// Of a measured rise or a simulated one, after this further blur. NaN for what the rise does not hold.
CrackFeatures crackFeaturesOf(const RadialRise& rise, double blur);

/// Whether all are positive numbers.
bool areComplete(const CrackFeatures& features);

}  // namespace heatwake
