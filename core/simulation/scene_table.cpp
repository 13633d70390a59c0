#include "heatwake/core/simulation/scene_table.h"

#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/units.h"

namespace heatwake {

SceneTable::SceneTable(Entry table, const std::vector<std::string>& names) : table_(std::move(table)) {
  if (table_.kind != Entry::Kind::table) {
    throw table_.refusal(fmt::format("must be a table; head it with [{}], in single brackets.", table_.key));
  }
  requireKnownItems(table_, names);
}

SceneTable::SceneTable(const Entry& document, const std::string& name, const std::vector<std::string>& names)
    : SceneTable(document.find(name) != nullptr
                     ? *document.find(name)
                     : Entry{.key = name, .kind = Entry::Kind::table, .origin = document.origin},
                 names) {}

const Entry& SceneTable::required(std::string_view name, std::string_view example) const {
  if (find(name) == nullptr) {
    throw table_.refusal(fmt::format("has no {0}; add a line such as {0} = {1}.", name, example));
  }
  return *find(name);
}

std::optional<double> SceneTable::quantity(std::string_view name, Dimension dimension, double least,
                                           double most) const {
  const Entry* item = find(name);
  return item != nullptr ? std::optional(item->quantity(dimension, least, most)) : std::nullopt;
}

std::optional<int> SceneTable::integer(std::string_view name, int least, int most,
                                       Dimension dimension) const {
  const Entry* item = find(name);
  return item != nullptr ? std::optional(item->integer(least, most, dimension)) : std::nullopt;
}

void SceneTable::forbid(const std::vector<std::string>& names, std::string_view rest) const {
  for (const std::string& name : names) {
    if (const Entry* item = find(name)) {
      throw item->refusal(rest);
    }
  }
}

std::array<double, 2> pairIn(const Entry& entry, Dimension dimension, double least, double most) {
  const std::vector<Entry> values = entry.values();
  if (values.size() != 2) {
    throw entry.refusal(
        fmt::format(R"(must be two values, each {}; write it as ["a", "b"].)", describe(dimension)));
  }
  return {values[0].quantity(dimension, least, most), values[1].quantity(dimension, least, most)};
}

Point placeIn(const Entry& entry, double pixelSize) {
  const auto [x, y] = pairIn(entry, Dimension::length, -1e3, 1e3);
  return {x / pixelSize, y / pixelSize};
}

}  // namespace heatwake
