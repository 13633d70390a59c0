#pragma once

#include <functional>

#include "heatwake/core/data/linear_scale.h"

namespace heatwake {

/// Reads a frame of the source by a calibration that the setup gives.
using UsersCalibration = std::function<void(const Sequence& source, int frame, std::span<float> pixels)>;

/// One that only scales the stored samples.
UsersCalibration scaledSamples(LinearScale scale);

/// The source's frames, as the setup describes them.
SequencePtr describedSequence(SequencePtr source, SequenceInfo info, UsersCalibration calibration = {});

}  // namespace heatwake
