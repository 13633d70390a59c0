#pragma once

#include "heatwake/core/pipeline/step.h"

namespace heatwake {

/// Opens a further recording for a step, and adds its warnings to the result under its name.
SequencePtr openCompanion(const StepContext& context, const std::filesystem::path& file, const Setup& setup);

/// Throws InputError unless its frames have the size of the shot's, as those of a flat field must.
SequencePtr requireSameView(const StepContext& context, const std::filesystem::path& file,
                            SequencePtr companion);

}  // namespace heatwake
