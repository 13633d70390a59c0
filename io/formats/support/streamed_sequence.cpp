#include "heatwake/io/formats/support/streamed_sequence.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "heatwake/core/data/linear_scale.h"
#include "heatwake/core/pipeline/save.h"

namespace heatwake {
namespace {

struct LinearCalibration : LinearScale {
  void operator()(int /*frame*/, const StoredFrame& stored, std::span<float> pixels) const {
    convertSamples(stored, pixels, scale, offset);
  }
};

class StreamedSequence final : public ScaledSequence {
 public:
  StreamedSequence(SequenceInfo info, FrameSource frames, Calibration calibration)
      : info_(std::move(info)), frames_(std::move(frames)), calibration_(std::move(calibration)) {}

  const SequenceInfo& info() const override { return info_; }

  StoredFrame stored(int frame) const override {
    if (frame < 0 || frame >= info_.frames) {
      throw std::out_of_range("no such frame");
    }
    return frames_(frame);
  }

  void read(int frame, std::span<float> pixels) const override {
    if (calibration_) {
      calibration_(frame, stored(frame), pixels);
    } else {
      Sequence::read(frame, pixels);
    }
  }

  std::optional<LinearScale> linearScale() const override {
    if (const auto* linear = calibration_.target<LinearCalibration>()) {
      return LinearScale{linear->scale, linear->offset};
    }
    return calibration_ ? std::nullopt : std::optional(LinearScale{});
  }

 private:
  SequenceInfo info_;
  FrameSource frames_;
  Calibration calibration_;
};

}  // namespace

Calibration linearCalibration(double scale, double offset) { return LinearCalibration{{scale, offset}}; }

Calibration tableCalibration(std::vector<float> table) {
  return [table = std::move(table)](int, const StoredFrame& stored, std::span<float> pixels) {
    convertSamples(stored, pixels);
    const auto entries = static_cast<float>(table.size());
    for (float& pixel : pixels) {
      pixel = pixel >= 0 && pixel < entries ? table[static_cast<int>(pixel)] : noPixel;
    }
  };
}

Calibration withGaps(GapMarks gaps, Calibration calibration) {
  std::erase_if(gaps.marks, [](double mark) { return std::isnan(mark); });
  if (gaps.marks.empty() && std::isinf(gaps.least) && std::isinf(gaps.most)) {
    return calibration;
  }
  return [marks = std::vector<float>(gaps.marks.begin(), gaps.marks.end()),
          least = static_cast<float>(gaps.least), most = static_cast<float>(gaps.most),
          own = std::move(calibration)](int frame, const StoredFrame& stored, std::span<float> pixels) {
    std::vector<float> counts(pixels.size());
    convertSamples(stored, counts);
    std::ranges::copy(counts, pixels.begin());
    if (own) {
      own(frame, stored, pixels);
    }
    std::ranges::transform(counts, pixels, pixels.begin(), [&](float count, float value) {
      return count < least || count > most || std::ranges::count(marks, count) > 0 ? noPixel : value;
    });
  };
}

SequencePtr calibratedSequence(SequenceInfo info, FrameSource frames, Calibration calibration) {
  const bool isBaked = calibration && info.dimension == Dimension::counts;
  SequencePtr sequence = streamedSequence(std::move(info), std::move(frames), std::move(calibration));
  return isBaked ? asCalibrated(std::move(sequence)) : sequence;
}

SequencePtr streamedSequence(SequenceInfo info, FrameSource frames, Calibration calibration) {
  return std::make_shared<StreamedSequence>(std::move(info), std::move(frames), std::move(calibration));
}

}  // namespace heatwake
