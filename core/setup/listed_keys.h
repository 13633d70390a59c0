#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "heatwake/core/setup/entry.h"

// Compiled plugins fix the layout of Setup, so newer keys are read from its record of what was given.

namespace heatwake {

using GivenKeys = std::map<std::string, std::string>;

/// These name files. A setup holds them in full, and a result without their folders.
inline constexpr std::array fileKeys = {"specimen.mesh", "report.photograph", "standard.file"};

std::vector<Entry> entriesOfGiven(const GivenKeys& given);

/// The N of "LIST.N.name"; 0 for any other key.
int numberInList(std::string_view key, std::string_view list);

/// The tables of a [[list]] by their numbers, each with its values as items.
std::map<int, Entry> tablesOfList(const std::vector<Entry>& entries, std::string_view list);

/// "LIST.1.name" for any "LIST.N.name"; any other key as it is.
std::string firstOfItsList(const std::string& key);

}  // namespace heatwake
