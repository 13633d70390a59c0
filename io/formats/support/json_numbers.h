#pragma once

#include <algorithm>
#include <limits>

namespace heatwake {

/// A count or an index from nlohmann's JSON, whose own get() would cast any number, however large. Throws its
/// type_error for anything but a whole number from zero up.
template <class Whole, class Json>
Whole wholeNumberIn(const Json& value) {
  using Stored = typename Json::number_unsigned_t;
  return static_cast<Whole>(
      std::min<Stored>(value.template get_ref<const Stored&>(), std::numeric_limits<Whole>::max()));
}

}  // namespace heatwake
