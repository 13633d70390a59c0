#include "heatwake/core/setup/acceptance.h"

#include <algorithm>
#include <array>
#include <span>

#include "heatwake/core/setup/listed_keys.h"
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
    {"acceptance.min_separation", &Acceptance::minSeparation, Dimension::length},
    {"acceptance.min_edge_distance", &Acceptance::minEdgeDistance, Dimension::length},
    {"acceptance.min_fastener_distance", &Acceptance::minFastenerDistance, Dimension::length},
    {"acceptance.window", &Acceptance::window, Dimension::length},
    {"acceptance.max_window_share", &Acceptance::maxWindowShare, Dimension::none},
});

/// The first so many can be part of a rule.
constexpr std::size_t ruleLimitCount = 6;

std::string_view nameOfLimit(const LimitKey& key) { return key.key.substr(key.key.find('.') + 1); }

Polygon areaFrom(const Entry& entry) {
  Polygon corners;
  for (const Entry& corner : entry.values()) {
    if (corner.items.size() != 2) {
      corners.clear();
      break;
    }
    corners.push_back({corner.items[0].quantity(Dimension::length, -200, 200),
                       corner.items[1].quantity(Dimension::length, -200, 200)});
  }
  if (corners.size() == 2) {
    corners = {corners[0], {corners[1].x, corners[0].y}, corners[1], {corners[0].x, corners[1].y}};
  }
  if (!(areaOf(corners) > 0)) {
    throw entry.refusal(
        R"(is no area; write two corners or an outline on the part, such as [["0 mm", "0 mm"], ["80 mm", "50 mm"]].)");
  }
  return corners;
}

LimitRule ruleFrom(int number, const Entry& table) {
  const std::vector<std::string> kinds = {"disbond", "material-loss", "inclusion"};
  LimitRule rule{.name = fmt::format("rule {}", number)};
  for (const Entry& item : table.items) {
    if (const auto* key = std::ranges::find(limitKeys, item.name(), nameOfLimit); key != limitKeys.end()) {
      rule.limits.*key->limit = {key->valueOf(item), item.spelling};
    } else if (item.name() == "area") {
      rule.area = areaFrom(item);
    } else if (item.name() == "kind") {
      rule.kind = kinds[item.choice(kinds)];
    } else {
      (item.name() == "zone" ? rule.zone : rule.name) = item.spelling;
    }
  }
  if (!rule.limits.limitsFlaws()) {
    throw table.refusal("limits nothing; give it a limit such as max_diameter.");
  }
  return rule;
}

}  // namespace

std::vector<std::string> acceptanceKeys() { return namesOf(limitKeys, &LimitKey::key); }

std::vector<std::string> limitRuleKeys() {
  std::vector<std::string> keys = {"limits.1.name", "limits.1.zone", "limits.1.area", "limits.1.kind"};
  for (const LimitKey& key : std::span(limitKeys).first(ruleLimitCount)) {
    keys.push_back(fmt::format("limits.1.{}", nameOfLimit(key)));
  }
  return keys;
}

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
  for (const auto& [number, table] : tablesOfList(entriesOfGiven(setup.given), "limits")) {
    const auto& largest = limits.rules.emplace_back(ruleFrom(number, table)).limits.maxDiameter;
    if (limits.ignoreBelow && largest && limits.ignoreBelow->value > largest->value) {
      throw table.refusal(
          "has a max_diameter below acceptance.ignore_below, which would hide flaws that fail it; correct "
          "them.");
    }
  }
  if (limits.window.has_value() != limits.maxWindowShare.has_value() ||
      (limits.window && limits.window->value <= 0)) {
    throw InputError(
        "acceptance.window and acceptance.max_window_share belong together; give both, or neither.");
  }
  if (limits.minSeparation && !limits.limitsFlaws()) {
    throw InputError(
        "acceptance.min_separation limits nothing by itself; add a limit such as acceptance.max_length.");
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
