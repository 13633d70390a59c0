#include "heatwake/filters/correction/lag.h"

#include <algorithm>

namespace heatwake {
namespace {

class PromptSequence final : public Sequence {
 public:
  PromptSequence(SequencePtr lagging, double lag)
      : lagging_(std::move(lagging)), info_(lagging_->info()), lag_(lag) {
    info_.storedType = SampleType::float32;
  }

  const SequenceInfo& info() const override { return info_; }

  StoredFrame stored(int frame) const override {
    const auto pixels = std::make_shared<std::vector<float>>(info_.pixelsPerFrame());
    read(frame, *pixels);
    return {SampleType::float32, std::as_bytes(std::span(*pixels)), pixels};
  }

  void read(int frame, std::span<float> pixels) const override {
    const int before = std::max(frame - 1, 0);
    const int after = std::min(frame + 1, info_.frames - 1);
    std::vector<float> earlier(pixels.size());
    std::vector<float> later(pixels.size());
    lagging_->read(before, earlier);
    lagging_->read(frame, pixels);
    lagging_->read(after, later);
    // The slope of the parabola through three frames, which need not be evenly spaced.
    const double behind = info_.times[frame] - info_.times[before];
    const double ahead = info_.times[after] - info_.times[frame];
    const auto weightOf = [&](double own, double other) {
      return static_cast<float>(own == 0 ? 0 : lag_ / own * (other == 0 ? 1 : other / (own + other)));
    };
    const float back = weightOf(behind, ahead);
    const float forth = weightOf(ahead, behind);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      pixels[i] += back * (pixels[i] - earlier[i]) + forth * (later[i] - pixels[i]);
    }
  }

 private:
  SequencePtr lagging_;
  SequenceInfo info_;
  double lag_;
};

}  // namespace

SequencePtr withoutLag(SequencePtr sequence, double lag) {
  return std::make_shared<PromptSequence>(std::move(sequence), lag);
}

}  // namespace heatwake
