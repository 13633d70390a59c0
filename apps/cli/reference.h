#pragma once

#include <string>
#include <vector>

namespace heatwake::cli {

/// The grammar of the command line, as plain data.
struct CommandHelp {
  struct Option {
    std::string name;   ///< "--setup", or a positional argument's "INPUT"
    std::string value;  ///< "FILE"; empty for a flag
    std::string summary;
    bool required = false;
  };

  std::string name;
  std::string summary;
  std::vector<Option> options;
};

/// The man page, in roff.
void printManPage(const std::vector<CommandHelp>& commands);

/// What the last of the words after "heatwake" may become, one a line. Nothing where a file's name belongs.
void printCompletions(const std::vector<CommandHelp>& commands, const std::vector<std::string>& words);

}  // namespace heatwake::cli
