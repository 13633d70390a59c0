#include "heatwake/core/setup/layers.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "heatwake/core/setup/materials.h"
#include "heatwake/core/support/words.h"

namespace heatwake {

Layer layerFrom(const std::vector<Entry>& entries, const std::string& subject) {
  Layer layer;
  std::optional<LibraryMaterial> named;
  std::optional<Properties> stated;
  for (const Entry& entry : entries) {
    if (entry.name() == "thickness") {
      layer.thicknessSought = folded(entry.spelling) == "unknown";
      if (!layer.thicknessSought) {
        layer.thickness = entry.quantity(Dimension::length, 1e-8, 10);
      }
    } else if (entry.name() == "material") {
      named = findMaterial(builtInMaterials(), entry);
    } else {
      readProperty(entry, stated ? *stated : stated.emplace());
    }
  }
  if (named) {
    layer.material = stated ? materialFrom(*stated, named->properties, subject) : named->material;
    layer.material->name = named->name;
  } else if (stated) {
    layer.material = materialFrom(*stated, std::nullopt, subject);
  }
  return layer;
}

std::vector<std::string> layerKeys() {
  std::vector<std::string> keys = propertyKeys();
  keys.insert(keys.begin(), {"thickness", "material"});
  return keys;
}

std::optional<int> layerOf(std::string_view key) {
  constexpr std::string_view prefix = "layers.";
  if (!key.starts_with(prefix)) {
    return std::nullopt;
  }
  int number = 0;
  std::from_chars(key.data() + prefix.size(), key.data() + key.size(), number);
  const bool wellFormed = number > 0 && key.substr(0, key.rfind('.')) == fmt::format("layers.{}", number);
  return wellFormed ? std::optional(number) : std::nullopt;
}

void dropSupersededProperties(std::vector<Entry>& entries, const std::vector<Entry>& overrides) {
  for (const Entry& change : overrides) {
    const auto layer = layerOf(change.key);
    if (!layer) {
      continue;
    }
    const auto keyFor = [&](std::string_view name) { return fmt::format("layers.{}.{}", *layer, name); };
    const auto has = [&](std::string_view name) {
      return std::ranges::count(entries, keyFor(name), &Entry::key) > 0;
    };
    const bool heatCapacityKnown = has("density") && has("specific_heat");
    std::vector<std::string> superseded;
    if (change.name() == "material") {
      superseded = propertyKeys();
    } else if (change.name() == "diffusivity" && heatCapacityKnown) {
      superseded = {"conductivity"};
    } else if (change.name() == "conductivity" && heatCapacityKnown) {
      superseded = {"diffusivity"};
    }
    for (const std::string& name : superseded) {
      std::erase_if(entries, [&](const Entry& entry) { return entry.key == keyFor(name); });
    }
  }
}

std::vector<Layer> layersFrom(const std::vector<Entry>& entries) {
  std::map<int, std::vector<Entry>> byLayer;
  for (const Entry& entry : entries) {
    byLayer[*layerOf(entry.key)].push_back(entry);
  }
  std::vector<Layer> layers;
  for (const auto& [number, own] : byLayer) {
    if (number != std::ssize(layers) + 1) {
      throw own.front().refusal(
          fmt::format("skips layer {}; number the layers from 1, from the surface down.", layers.size() + 1));
    }
    const std::string subject = fmt::format("{}: layer {}", own.back().origin, number);
    layers.push_back(layerFrom(own, subject));
    if (byLayer.size() > 1 && layers.back().material && layers.back().material->diffusivityOnly) {
      throw InputError(
          "{} has only a diffusivity, which does not say how heat passes between layers; add its "
          "conductivity.",
          subject);
    }
  }
  return layers;
}

}  // namespace heatwake
