#pragma once

#include <optional>

#include "heatwake/core/data/sequence.h"

namespace heatwake {

/// value = scale * stored + offset
struct LinearScale {
  double scale = 1;
  double offset = 0;

  float operator()(double stored) const { return static_cast<float>(scale * stored + offset); }
};

/// A sequence that can say whether read() only scales its stored samples, so that a caller may skip it.
class ScaledSequence : public Sequence {
 public:
  virtual std::optional<LinearScale> linearScale() const = 0;
};

inline std::optional<LinearScale> linearScaleOf(const Sequence& sequence) {
  const auto* scaled = dynamic_cast<const ScaledSequence*>(&sequence);
  return scaled == nullptr ? std::nullopt : scaled->linearScale();
}

/// The scale of a recording that stores unsigned 16-bit counts, as most cameras do.
inline std::optional<LinearScale> countScaleOf(const Sequence& sequence) {
  return sequence.info().storedType == SampleType::uint16 ? linearScaleOf(sequence) : std::nullopt;
}

}  // namespace heatwake
