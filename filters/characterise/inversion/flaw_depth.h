#pragma once

#include <optional>

#include "heatwake/core/data/indication.h"
#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/characterise/inversion/depth_table.h"
#include "heatwake/filters/size/patch.h"

namespace heatwake {

/// A reflector that a flaw might be, and its table.
struct ReflectorTable {
  Reflector reflector;
  DepthTable table;
};
std::vector<ReflectorTable> reflectorTablesFor(Polarity polarity, const Shot& shot,
                                               const std::vector<Bin>& bins);

/// The mean curves over the core of a patch.
struct CoreCurves {
  std::vector<Bin> bins;
  std::vector<double> contrast;
  std::vector<double> soundRise;
  std::vector<double> noise;
  double heating = 1;  ///< what the normalisation divided the core by, relative to its surroundings
};

/// Widens a depth's sigma by what is not known of the material, and flags it if the part is not as stated.
void allowForSoundPart(Indication& indication, const Shot& shot);

/// Sets the indication's depth, or the reason why it has none, from the candidate that fits its core best.
/// Returns that candidate, if there is a depth.
const ReflectorTable* measureDepth(Indication& indication, const Patch& patch, CoreCurves core,
                                   const Shot& shot, std::span<const ReflectorTable> candidates);

}  // namespace heatwake
