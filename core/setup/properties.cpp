#include "heatwake/core/setup/properties.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

/// The ranges span gases to diamond. What lies outside is a slip of the unit.
struct PropertyKey {
  std::string_view name;
  std::optional<double> Properties::*value;
  Dimension dimension;
  double least;
  double most;

  double read(const Entry& entry) const { return entry.quantity(dimension, least, most); }
};

constexpr PropertyKey conductivityKey{"conductivity", &Properties::conductivity, Dimension::conductivity,
                                      1e-3, 5e3};
constexpr std::array scalarKeys = {
    conductivityKey,
    PropertyKey{"density", &Properties::density, Dimension::density, 0.05, 25e3},
    PropertyKey{"specific_heat", &Properties::specificHeat, Dimension::specificHeat, 50, 20e3},
    PropertyKey{"diffusivity", &Properties::diffusivity, Dimension::diffusivity, 1e-9, 3e-3},
};

/// What rounding the four values of a data sheet can explain.
constexpr double toleratedMismatch = 0.03;

/// The library gives only what the stated values leave open.
void fillGaps(Properties& stated, const Properties& library, std::string_view subject) {
  if (!stated.lateralConductivity) {
    stated.lateralConductivity = library.lateralConductivity;
  }
  if (stated.conductivity && stated.diffusivity) {
    return;
  }
  if (!stated.conductivity && !stated.diffusivity) {
    stated.conductivity = library.conductivity;
  }
  if (library.density && library.specificHeat) {
    stated.density = stated.density.value_or(*library.density);
    stated.specificHeat = stated.specificHeat.value_or(*library.specificHeat);
  } else if (stated.density.has_value() != stated.specificHeat.has_value()) {
    throw InputError(
        "{} changes only one of density and specific_heat, and the library knows only their product for this "
        "material; give both.",
        subject);
  } else if (!stated.density) {
    const double heatCapacity = *library.conductivity / *library.diffusivity;
    stated.conductivity = stated.conductivity ? *stated.conductivity : *stated.diffusivity * heatCapacity;
    stated.diffusivity = *stated.conductivity / heatCapacity;
  }
}

Material fromDiffusivity(const Properties& stated, std::string_view subject) {
  const double diffusivity = *stated.diffusivity;
  if (stated.density && stated.specificHeat) {
    const double heatCapacity = *stated.density * *stated.specificHeat;
    const double implied = stated.conductivity ? *stated.conductivity / heatCapacity : diffusivity;
    if (std::abs(implied / diffusivity - 1) > toleratedMismatch) {
      throw InputError(
          "{} has a diffusivity of {}, but its conductivity, density and specific_heat give {}; correct them "
          "or leave one out.",
          subject, formatQuantity(diffusivity, Dimension::diffusivity, 3),
          formatQuantity(implied, Dimension::diffusivity, 3));
    }
    return {.conductivity = diffusivity * heatCapacity, .heatCapacity = heatCapacity};
  }
  if (stated.conductivity) {
    return {.conductivity = *stated.conductivity, .heatCapacity = *stated.conductivity / diffusivity};
  }
  if (stated.density || stated.specificHeat || stated.lateralConductivity) {
    throw InputError(
        "{} gives more than a diffusivity, yet too little for a conductivity; add conductivity, or give both "
        "density and specific_heat.",
        subject);
  }
  return {.conductivity = diffusivity * typicalHeatCapacity,
          .heatCapacity = typicalHeatCapacity,
          .diffusivityOnly = true};
}

Material fromConductivity(const Properties& stated, std::string_view subject) {
  std::vector<std::string> missing;
  for (const PropertyKey& key : scalarKeys) {
    if (!(stated.*key.value) && key.value != &Properties::diffusivity) {
      missing.emplace_back(key.name);
    }
  }
  if (!missing.empty()) {
    throw InputError("{} lacks {}; add what is missing, or give a material or a diffusivity.", subject,
                     listed(missing, "and"));
  }
  return {.conductivity = *stated.conductivity, .heatCapacity = *stated.density * *stated.specificHeat};
}

}  // namespace

std::vector<std::string> propertyKeys() {
  auto keys = namesOf(scalarKeys, &PropertyKey::name);
  keys.emplace_back("lateral_conductivity");
  return keys;
}

void readProperty(const Entry& entry, Properties& properties) {
  if (const auto* key = std::ranges::find(scalarKeys, entry.name(), &PropertyKey::name);
      key != scalarKeys.end()) {
    properties.*key->value = key->read(entry);
    return;
  }
  const auto values = entry.values();
  if (values.empty() || values.size() > 2) {
    throw entry.refusal(fmt::format("has {} values; give one, or two for x and y.", values.size()));
  }
  properties.lateralConductivity = {conductivityKey.read(values.front()),
                                    conductivityKey.read(values.back())};
}

Material materialFrom(Properties stated, const std::optional<Properties>& library, std::string_view subject) {
  if (library) {
    fillGaps(stated, *library, subject);
  }
  Material material =
      stated.diffusivity ? fromDiffusivity(stated, subject) : fromConductivity(stated, subject);
  material.lateralConductivity = stated.lateralConductivity;
  // A density in g/cm3, or with a point between its thousands, would put every depth out thirty-fold.
  if (stated.density && *stated.density < 10 && material.conductivity > 0.1) {
    throw InputError("{} conducts like a solid but has the density of a gas, {}; check the density's unit.",
                     subject, formatQuantity(*stated.density, Dimension::density));
  }
  return material;
}

}  // namespace heatwake
