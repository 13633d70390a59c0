#pragma once

#include "heatwake/core/pipeline/step.h"

// How flaws lie to each other and to the part. Flaws are as indicationsOnPart() gives them, and distances are
// in their pixels.

namespace heatwake {

/// Zero if they overlap.
double gapBetween(const Polygon& one, const Polygon& other);

/// The flaws' indices, in groups whose members are linked by gaps below `separation` plus this many sigmas.
std::vector<std::vector<std::size_t>> groupsWithin(const Indications& flaws, double separation,
                                                   double sigmas);

/// Several flaws as one: their convex envelope, with the least depth, the greatest sigmas and all their
/// flags.
Indication asOneFlaw(const Indications& members);

/// What bounds a result's picture.
struct Borders {
  Polygon partEdge;  ///< places on the part's own edge
  Polygon viewEdge;  ///< and places beyond which nothing was seen
};

Borders bordersOf(const Workspace& workspace, const Job& job);

/// To the nearest of the places; infinite without any.
double distanceToNearest(const Polygon& outline, const Polygon& places);

/// The greatest share of a square, with sides along x and y, that the outlines fill.
double greatestShareInWindow(const std::vector<Polygon>& outlines, double side);

}  // namespace heatwake
