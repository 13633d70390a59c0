#include "heatwake/core/setup/setup_text.h"

#include <sstream>

#include <toml++/toml.h>

namespace heatwake {

std::string tomlLine(const std::string& key, const std::string& value) {
  std::ostringstream line;
  line << toml::toml_formatter(toml::table{{key, value}}, toml::format_flags::allow_unicode_strings) << '\n';
  return line.str();
}

std::string setupText(const std::map<std::string, std::string>& settings) {
  // Sorted by length first, so that layer 10 follows layer 9.
  std::map<std::pair<std::size_t, std::string>, std::string> tables;
  for (const auto& [key, value] : settings) {
    const std::string table = key.substr(0, key.rfind('.'));
    tables[{table.size(), table}] += tomlLine(key.substr(key.rfind('.') + 1), value);
  }
  std::string text = "version = 1\n";
  for (const auto& [name, lines] : tables) {
    text += (name.second.starts_with("layers.") ? "\n[[layers]]\n" : "\n[" + name.second + "]\n") + lines;
  }
  return text;
}

}  // namespace heatwake
