#pragma once

#include "heatwake/io/merge/part_view.h"

namespace heatwake {

/// One flaw of the part, in metres.
struct WholeFlaw {
  Indication flaw;
  std::vector<std::pair<int, int>> sightings;  ///< the number of a view, and the flaw's id in it
  bool isStitched = false;                     ///< no one view held it whole
};

/// Lists once what several views saw, and joins what crosses a seam. On a cylinder, views a turn apart
/// overlap. What becomes of a person's decisions is added to the warnings.
std::vector<WholeFlaw> wholeFlawsOf(const std::vector<PartView>& views, double radius,
                                    std::vector<std::string>& warnings);

}  // namespace heatwake
