#include "heatwake/core/input/described_sequence.h"

namespace heatwake {
namespace {

struct ScaledSamples {
  LinearScale linear;
  void operator()(const Sequence& source, int frame, std::span<float> pixels) const {
    convertSamples(source.stored(frame), pixels, linear.scale, linear.offset);
  }
};

class DescribedSequence final : public ScaledSequence {
 public:
  DescribedSequence(SequencePtr source, SequenceInfo info, UsersCalibration calibration)
      : source_(std::move(source)), info_(std::move(info)), calibration_(std::move(calibration)) {}

  const SequenceInfo& info() const override { return info_; }
  StoredFrame stored(int frame) const override { return source_->stored(frame); }

  void read(int frame, std::span<float> pixels) const override {
    if (calibration_) {
      calibration_(*source_, frame, pixels);
    } else {
      source_->read(frame, pixels);
    }
  }

  std::optional<LinearScale> linearScale() const override {
    if (const auto* samples = calibration_.target<ScaledSamples>()) {
      return samples->linear;
    }
    return calibration_ ? std::nullopt : linearScaleOf(*source_);
  }

 private:
  SequencePtr source_;
  SequenceInfo info_;
  UsersCalibration calibration_;
};

}  // namespace

UsersCalibration scaledSamples(LinearScale scale) { return ScaledSamples{scale}; }

SequencePtr describedSequence(SequencePtr source, SequenceInfo info, UsersCalibration calibration) {
  return std::make_shared<DescribedSequence>(std::move(source), std::move(info), std::move(calibration));
}

}  // namespace heatwake
