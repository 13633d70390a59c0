#pragma once

#include <functional>

#include "heatwake/core/data/sequence.h"

namespace heatwake {

/// Fetches a frame. It is called from any thread, and only for frames that exist.
using FrameSource = std::function<StoredFrame(int frame)>;

/// Turns a stored frame into values of the sequence's dimension.
using Calibration = std::function<void(int frame, const StoredFrame& stored, std::span<float> pixels)>;

/// value = scale * stored + offset
Calibration linearCalibration(double scale, double offset);

/// value = table[stored], and no value where the table has no entry.
Calibration tableCalibration(std::vector<float> table);

/// The same, but a pixel that stores `mark` has no value.
Calibration withGapsAt(double mark, Calibration calibration);

/// What a reader returns. Without a calibration, the values are those stored.
SequencePtr streamedSequence(SequenceInfo info, FrameSource frames, Calibration calibration = {});

}  // namespace heatwake
