#pragma once

#include "heatwake/core/data/sequence.h"
#include "heatwake/core/input/series_names.h"

namespace heatwake {

/// A file that is used.
struct SeriesFrame {
  std::size_t index = 0;  ///< in the series
  std::optional<double> stamp;
  std::optional<double> clock;   ///< a coarser one, for when the stamps stand still
  std::optional<double> number;  ///< the camera's own count of frames
};

/// Sets info.times from the stamps, if there are any, and warns of gaps and uneven numbering. Returns how
/// many frame periods each frame lies after the first, by the files' numbers.
std::vector<double> placeInTime(SequenceInfo& info, const NamedSeries& series,
                                const std::vector<SeriesFrame>& frames, bool rateIsGiven);

}  // namespace heatwake
