#pragma once

#include <map>
#include <string>
#include <vector>

#include <sys/types.h>

namespace heatwake::testing {

/// Starts a program from the PATH, with no shell. `streams` gives its descriptors, by number.
pid_t startTool(std::vector<std::string> words, const std::map<int, int>& streams);

/// What a program prints. Throws, with that, if it fails.
std::string outputOf(const std::vector<std::string>& words);

}  // namespace heatwake::testing
