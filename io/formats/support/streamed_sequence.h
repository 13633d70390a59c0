#pragma once

#include <functional>
#include <limits>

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

/// The stored values that stand for no value.
struct GapMarks {
  std::vector<double> marks;
  double least = -std::numeric_limits<double>::infinity();  ///< of those that are valid
  double most = std::numeric_limits<double>::infinity();
};

/// The same calibration, but for those pixels.
Calibration withGaps(GapMarks gaps, Calibration calibration);

/// What a reader returns. Without a calibration, the values are those stored.
SequencePtr streamedSequence(SequenceInfo info, FrameSource frames, Calibration calibration = {});

/// The same, but values that are no temperatures are stored as calibrated. Exports and camera.count go by
/// the stored ones, and would lose a scale or a gap.
SequencePtr calibratedSequence(SequenceInfo info, FrameSource frames, Calibration calibration);

}  // namespace heatwake
