#pragma once

#include "heatwake/core/heat/specimen.h"
#include "heatwake/core/support/error.h"
#include "heatwake/filters/correct/timing/survey.h"

namespace heatwake {

/// Whether the signal falls when the part is heated, as it does where a camera shows hot as black.
bool isBlackHot(const Survey& survey, const std::vector<int>& frames, ExcitationKind heating);

/// Thrown by a timing that meets such a recording.
class BlackHotError : public InputError {
 public:
  explicit BlackHotError(std::string_view name)
      : InputError("{} falls when it is heated, so it shows hot as black; export it with white as hot.",
                   name) {}
};

/// The counts the other way round. Throws BlackHotError for temperatures, which would have to be wrong.
SequencePtr turnedOver(SequencePtr recording, std::string_view name);

inline constexpr const char* turnedOverWarning =
    "The counts fall when the part is heated, so they are taken as black-hot, and turned over.";

}  // namespace heatwake
