#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/heat/specimen.h"
#include "heatwake/core/setup/entry.h"

namespace heatwake {

/// Dense solids lie within a factor of two of this, in J/(m3 K).
inline constexpr double typicalHeatCapacity = 2.5e6;

/// Thermal properties as a setup or the materials library states them: any may be missing.
struct Properties {
  std::optional<double> conductivity;
  std::optional<double> density;
  std::optional<double> specificHeat;
  std::optional<double> diffusivity;
  std::optional<std::array<double, 2>> lateralConductivity;
};

/// "conductivity", "density", ...
std::vector<std::string> propertyKeys();

/// Reads an entry whose name is one of propertyKeys().
void readProperty(const Entry& entry, Properties& properties);

/// The material that the stated properties determine, with those of a library material where they leave a
/// gap. If they contradict each other or do not suffice, `subject` opens the sentence of the InputError.
Material materialFrom(Properties stated, const std::optional<Properties>& library, std::string_view subject);

}  // namespace heatwake
