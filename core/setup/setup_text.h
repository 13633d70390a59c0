#pragma once

#include <map>
#include <string>

namespace heatwake {

/// `key = "value"` and a line end.
std::string tomlLine(const std::string& key, const std::string& value);

/// The setup file that gives these keys, such as "layers.1.thickness", these values.
std::string setupText(const std::map<std::string, std::string>& settings);

}  // namespace heatwake
