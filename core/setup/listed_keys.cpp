#include "heatwake/core/setup/listed_keys.h"

#include <charconv>

namespace heatwake {

std::vector<Entry> entriesOfGiven(const GivenKeys& given) {
  std::vector<Entry> entries;
  entries.reserve(given.size());
  for (const auto& [key, spelling] : given) {
    entries.push_back({.key = key, .spelling = spelling, .origin = "Setup"});
  }
  return entries;
}

int numberInList(std::string_view key, std::string_view list) {
  int number = 0;
  if (key.size() > list.size()) {
    std::from_chars(key.data() + list.size() + 1, key.data() + key.size(), number);
  }
  return number > 0 && key.substr(0, key.rfind('.')) == fmt::format("{}.{}", list, number) ? number : 0;
}

std::map<int, Entry> tablesOfList(const std::vector<Entry>& entries, std::string_view list) {
  std::map<int, Entry> tables;
  for (const Entry& entry : entries) {
    if (const int number = numberInList(entry.key, list); number > 0) {
      const Entry empty{
          .key = fmt::format("{}.{}", list, number), .kind = Entry::Kind::table, .origin = entry.origin};
      tables.try_emplace(number, empty).first->second.items.push_back(entry);
    }
  }
  return tables;
}

std::string firstOfItsList(const std::string& key) {
  const std::string list = key.substr(0, key.find('.'));
  return numberInList(key, list) > 0 ? list + ".1" + key.substr(key.rfind('.')) : key;
}

}  // namespace heatwake
