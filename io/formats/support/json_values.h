#pragma once

#include <algorithm>
#include <limits>

#include <nlohmann/json.hpp>

#include "heatwake/core/support/limits.h"
#include "heatwake/core/support/words.h"

namespace heatwake {

/// The table in a text that may as well be prose; for prose, something that is no object.
inline nlohmann::json jsonTableIn(std::string_view text, const std::filesystem::path& source) {
  if (!trimmed(text).starts_with('{')) {
    return {};
  }
  requireJsonWithinLimits(text, source);
  return nlohmann::json::parse(text, nullptr, false);
}

/// A count or an index from nlohmann's JSON, whose own get() would cast any number, however large. Throws its
/// type_error for anything but a whole number from zero up.
template <class Whole, class Json>
Whole wholeNumberIn(const Json& value) {
  using Stored = typename Json::number_unsigned_t;
  return static_cast<Whole>(
      std::min<Stored>(value.template get_ref<const Stored&>(), std::numeric_limits<Whole>::max()));
}

}  // namespace heatwake
