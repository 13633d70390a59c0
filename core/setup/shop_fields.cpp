#include "heatwake/core/setup/shop_fields.h"

#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

std::string spellingIn(const Entry& table, std::string_view name) {
  const Entry* item = table.find(name);
  return item == nullptr ? "" : item->spelling;
}

}  // namespace

std::vector<std::string> shopKeys() {
  std::vector<std::string> keys = namesOf(headingFields, &HeadingField::key);
  keys.insert(keys.end(), {"report.photograph", "fields.1.name", "fields.1.value", "equipment.1.name",
                           "equipment.1.serial", "equipment.1.calibrated", "equipment.1.due", "standard.file",
                           "standard.gives_diffusivity"});
  return keys;
}

std::vector<std::pair<std::string, std::string>> headingOf(const GivenKeys& given) {
  std::vector<std::pair<std::string, std::string>> fields;
  for (const auto& [key, label] : headingFields) {
    if (given.contains(key)) {
      fields.emplace_back(label, given.at(key));
    }
  }
  for (const auto& [number, table] : tablesOfList(entriesOfGiven(given), "fields")) {
    fields.emplace_back(spellingIn(table, "name"), spellingIn(table, "value"));
  }
  return fields;
}

std::vector<Equipment> equipmentOf(const GivenKeys& given) {
  std::vector<Equipment> equipment;
  for (const auto& [number, table] : tablesOfList(entriesOfGiven(given), "equipment")) {
    equipment.push_back({spellingIn(table, "name"), spellingIn(table, "serial"),
                         spellingIn(table, "calibrated"), spellingIn(table, "due")});
  }
  return equipment;
}

}  // namespace heatwake
