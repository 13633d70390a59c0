#pragma once

#include <string>
#include <vector>

namespace heatwake {

/// What a warning or a reason states, without its advice to the operator, and with keys and flags in words.
std::string forCustomer(const std::string& message);
std::vector<std::string> forCustomer(std::vector<std::string> messages);

}  // namespace heatwake
