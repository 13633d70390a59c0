#pragma once

#include "heatwake/core/setup/listed_keys.h"

namespace heatwake {

/// A text that a report shows at its head, if it is given.
struct HeadingField {
  const char* key;
  const char* label;
};

inline constexpr auto headingFields = std::to_array<HeadingField>({{"report.customer", "Customer"},
                                                                   {"report.number", "Report number"},
                                                                   {"report.order", "Order number"},
                                                                   {"report.drawing", "Drawing"},
                                                                   {"report.revision", "Revision"},
                                                                   {"report.surface", "Surface condition"},
                                                                   {"report.level", "Inspector's level"},
                                                                   {"report.certificate", "Certificate"}});

/// Those, and the keys of [[fields]], [[equipment]] and [standard].
std::vector<std::string> shopKeys();

/// Each with its label: the heading's, and then the user's own [[fields]].
std::vector<std::pair<std::string, std::string>> headingOf(const GivenKeys& given);

struct Equipment {
  std::string name;
  std::string serial;
  std::string calibrated;
  std::string due;
};

std::vector<Equipment> equipmentOf(const GivenKeys& given);

}  // namespace heatwake
