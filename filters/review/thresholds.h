#pragma once

namespace heatwake {

/// A share of the joint area. An indication that overlaps a decision's outline less is another flaw.
inline constexpr double leastOverlapWithDecision = 0.4;
/// A ratio of areas, which allows for the scatter between analyses. A flaw that has grown more is not the one
/// that was accepted.
inline constexpr double mostGrowthSinceAccepted = 1.1;
/// In pixels. Each of two opposite edges is drawn to the nearest pixel: the root of 2 / 12.
inline constexpr double drawnDiameterSigma = 0.41;
/// In standard deviations of the surroundings. A fainter spot gives no outline.
inline constexpr double leastSpotContrast = 3;

}  // namespace heatwake
