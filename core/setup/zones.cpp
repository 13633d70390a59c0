#include "heatwake/core/setup/zones.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "heatwake/core/setup/layers.h"
#include "heatwake/core/setup/listed_keys.h"
#include "heatwake/core/setup/regions.h"

namespace heatwake {
namespace {

/// The N of "zones.N.rest", and the rest; 0 for any other key.
std::pair<int, std::string> splitZoneKey(const std::string& key) {
  constexpr std::string_view table = "zones.";
  int number = 0;
  if (key.starts_with(table)) {
    std::from_chars(key.data() + table.size(), key.data() + key.size(), number);
  }
  const std::string prefix = fmt::format("zones.{}.", number);
  return number > 0 && key.starts_with(prefix) ? std::pair(number, key.substr(prefix.size()))
                                               : std::pair(0, key);
}

std::vector<Layer> layersOfZone(const std::vector<Entry>& entries, const Specimen& specimen) {
  std::map<int, std::vector<Entry>> byLayer;
  for (const Entry& entry : entries) {
    if (const auto number = layerOf(splitZoneKey(entry.key).second)) {
      byLayer[*number].push_back(entry);
    }
  }
  std::vector<Layer> layers;
  for (const auto& [number, own] : byLayer) {
    if (number != std::ssize(layers) + 1) {
      throw own.front().refusal("skips a layer; number the zone's layers from 1, from the surface down.");
    }
    Layer layer = layerFrom(own, fmt::format("{}: layer {} of the zone", own.back().origin, number));
    if (!layer.material && !specimen.layers.empty()) {
      layer.material = specimen.layers[std::min(layers.size(), specimen.layers.size() - 1)].material;
    }
    if (!layer.material || !layer.thickness) {
      throw own.front().refusal("leaves its layer incomplete; give it a thickness and a material.");
    }
    layers.push_back(std::move(layer));
  }
  return layers;
}

}  // namespace

std::vector<std::string> zoneKeys() {
  return {"zones.1.name", "zones.1.region", "zones.1.exclude", "zones.1.layers.1.thickness",
          "zones.1.layers.1.material"};
}

bool isZoneKey(const std::string& key) {
  const auto [number, rest] = splitZoneKey(key);
  return number > 0 && (layerOf(rest) ? std::ranges::count(layerKeys(), rest.substr(rest.rfind('.') + 1)) > 0
                                      : rest == "name" || rest == "region" || rest == "exclude");
}

std::vector<StatedZone> zonesFrom(const std::vector<Entry>& entries, const Specimen& specimen) {
  std::map<int, std::vector<Entry>> byZone;
  for (const Entry& entry : entries) {
    if (isZoneKey(entry.key)) {
      byZone[splitZoneKey(entry.key).first].push_back(entry);
    }
  }
  std::vector<StatedZone> zones;
  for (const auto& [number, own] : byZone) {
    StatedZone zone{.name = fmt::format("Zone {}", number), .layers = layersOfZone(own, specimen)};
    for (const Entry& entry : own) {
      if (entry.name() == "name") {
        zone.name = entry.text();
      } else if (entry.name() == "region") {
        zone.regions = regionsFrom(entry);
      } else if (entry.name() == "exclude") {
        zone.excluded = entry.flag();
      }
    }
    if (zone.regions.empty()) {
      throw own.front().refusal(
          "belongs to a zone without a place; give that a region in pixels, such as [[10, 20], [60, 80]].");
    }
    zones.push_back(std::move(zone));
  }
  return zones;
}

std::vector<StatedZone> zonesOf(const Setup& setup) {
  return zonesFrom(entriesOfGiven(setup.given), setup.specimen);
}

}  // namespace heatwake
