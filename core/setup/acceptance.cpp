#include "heatwake/core/setup/acceptance.h"

#include <algorithm>
#include <array>

#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

struct LimitKey {
  std::string_view key;
  Acceptance::Limit Acceptance::*limit;
  Dimension dimension;

  double valueOf(const Entry& entry) const {
    if (limit == &Acceptance::maxCount) {
      return entry.integer(0, 1e6);
    }
    return entry.quantity(dimension, 0, dimension == Dimension::none ? 1 : 1e3);
  }
};

constexpr auto limitKeys = std::to_array<LimitKey>({
    {"acceptance.max_diameter", &Acceptance::maxDiameter, Dimension::length},
    {"acceptance.max_length", &Acceptance::maxLength, Dimension::length},
    {"acceptance.max_area", &Acceptance::maxArea, Dimension::area},
    {"acceptance.min_depth", &Acceptance::minDepth, Dimension::length},
    {"acceptance.max_total_area", &Acceptance::maxTotalArea, Dimension::area},
    {"acceptance.max_count", &Acceptance::maxCount, Dimension::none},
    {"acceptance.ignore_below", &Acceptance::ignoreBelow, Dimension::length},
    {"acceptance.min_thickness", &Acceptance::minThickness, Dimension::length},
    {"acceptance.max_thickness", &Acceptance::maxThickness, Dimension::length},
    {"acceptance.max_out_of_tolerance", &Acceptance::maxOutOfTolerance, Dimension::none},
});

}  // namespace

std::vector<std::string> acceptanceKeys() { return namesOf(limitKeys, &LimitKey::key); }

void checkAcceptanceLimit(const Entry& entry) {
  std::ranges::find(limitKeys, entry.key, &LimitKey::key)->valueOf(entry);
}

Acceptance acceptanceOf(const Setup& setup) {
  // Compiled plugins fix the layout of Setup, so the limits are read from its record of what was given.
  Acceptance limits;
  for (const LimitKey& key : limitKeys) {
    if (const auto given = setup.given.find(std::string(key.key)); given != setup.given.end()) {
      limits.*
          key.limit = {key.valueOf({.key = given->first, .spelling = given->second, .origin = "The setup"}),
                       given->second};
    }
  }
  if (limits.minThickness && limits.maxThickness &&
      limits.minThickness->value >= limits.maxThickness->value) {
    throw InputError("acceptance.min_thickness is not below acceptance.max_thickness; correct them.");
  }
  if (limits.ignoreBelow && limits.maxDiameter && limits.ignoreBelow->value > limits.maxDiameter->value) {
    throw InputError(
        "acceptance.ignore_below exceeds acceptance.max_diameter, and would hide flaws that fail it; correct "
        "them.");
  }
  if (limits.ignoreBelow && !limits.limitsFlaws()) {
    throw InputError(
        "acceptance.ignore_below limits nothing by itself; add a limit such as acceptance.max_count.");
  }
  if (limits.maxOutOfTolerance && !limits.limitsThickness()) {
    throw InputError(
        "acceptance.max_out_of_tolerance needs acceptance.min_thickness or acceptance.max_thickness.");
  }
  return limits;
}

}  // namespace heatwake
