#include "heatwake/io/formats/text/roles.h"

#include <algorithm>

#include "heatwake/core/setup/unit_grammar.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {
namespace {

using Words = std::initializer_list<std::string_view>;

bool isOneOf(std::string_view name, Words words) { return std::ranges::count(words, name) > 0; }

bool mentions(std::string_view name, Words words) {
  return std::ranges::any_of(words, [name](auto word) { return name.find(word) != std::string_view::npos; });
}

bool isLike(std::string_view unit, std::string_view example) {
  const auto parsed = parseUnit(unit);
  return parsed && parsed->powers == parseUnit(example)->powers;
}

/// The role that the name would have with a fitting unit.
ColumnRole roleByName(const std::string& name) {
  using enum ColumnRole;
  if (isOneOf(name, {"", "#", "n", "no", "no.", "nr", "nr.", "index", "row", "frame", "framenumber", "sample",
                     "id"})) {
    return index;
  }
  if (mentions(name, {"exposure", "integration", "thickness", "depth", "radius"})) {
    return other;
  }
  if (name.starts_with("amp") || isOneOf(name, {"magnitude", "modulus"})) {
    return amplitude;
  }
  if (name.starts_with("phas") || isOneOf(name, {"phi", "φ", "fase"})) {
    return phase;
  }
  if (mentions(name, {"time", "zeit", "tiempo", "elapsed"}) || isOneOf(name, {"t", "temps", "seconds"})) {
    return time;
  }
  if (name == "f" || mentions(name, {"freq", "fréq", "frec"})) {
    return frequency;
  }
  const bool isPosition = mentions(name, {"posi"}) && !mentions(name, {"composi", "deposi"});
  if (isPosition || mentions(name, {"offset", "distan", "abstand"}) ||
      isOneOf(name, {"x", "y", "r", "pos"})) {
    return position;
  }
  return signal;
}

}  // namespace

ColumnRole roleOf(const Heading& heading) {
  using enum ColumnRole;
  const ColumnRole named = roleByName(folded(heading.name));
  const std::string& unit = heading.unit;
  if (unit.empty()) {
    return named;
  }
  if (named == other || named == amplitude || named == phase) {
    return named;
  }
  if (statedSeconds(unit)) {
    return time;
  }
  if (statedMetres(unit) || isLike(unit, "m")) {
    return position;
  }
  if (isLike(unit, "Hz")) {
    return frequency;
  }
  if (isLike(unit, "rad") && !mentions(folded(heading.name), {"temp"})) {
    return phase;
  }
  // "T (K)" is a temperature, but "Time (days)" is a time in a unit that must be refused.
  return named == index || heading.name.size() == 1 || statedTemperatureUnit(unit) ? signal : named;
}

}  // namespace heatwake
