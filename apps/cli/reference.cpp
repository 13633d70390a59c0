#include "reference.h"

#include <algorithm>

#include <boost/algorithm/string/replace.hpp>

#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/pipeline/recipe.h"
#include "heatwake/core/pipeline/registry.h"
#include "heatwake/core/setup/materials.h"
#include "heatwake/core/simulation/scene_file.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/support/words.h"

namespace heatwake::cli {
namespace {

using Names = std::vector<std::string>;

std::string roff(std::string text) {
  boost::replace_all(text, "\\", "\\e");
  boost::replace_all(text, "-", "\\-");
  return "\\&" + text;
}

void printCommandPage(const CommandHelp& command) {
  std::string usage = "heatwake " + command.name;
  for (const auto& option : command.options) {
    usage += option.name.starts_with('-') ? ""
             : option.required            ? " " + option.name
                                          : " [" + option.name + "]";
  }
  fmt::print(".SS {}\n{}.\n", roff(usage), roff(command.summary));
  for (const auto& option : command.options) {
    fmt::print(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.name), roff(option.value),
               roff(option.summary));
  }
}

Names assignableKeys() {
  return namesOf(overridableKeys(loadPlugins()), [](const std::string& key) { return key + '='; });
}

/// `place` is the option before the word, or the command if the word is its first argument.
Names valuesAfter(const std::string& place) {
  if (place == "run" || place == "batch") {
    return builtInRecipes();
  }
  if (place == "simulate") {
    return builtInScenes();
  }
  if (place == "steps") {
    return namesOf(loadPlugins().steps(), &Step::name);
  }
  if (place == "materials" || place == "--material" || place == "--filling") {
    return namesOf(builtInMaterials(), &LibraryMaterial::name);
  }
  if (place == "--units" || place == "--paper") {
    return place == "--units" ? Names{"mm", "in"} : Names{"a4", "letter"};
  }
  return place == "--set" ? assignableKeys() : Names();
}

Names candidatesFor(const std::vector<CommandHelp>& commands, const Names& words) {
  if (words.size() == 1) {
    return words.back().starts_with('-') ? Names{"--help", "--version"}
                                         : namesOf(commands, &CommandHelp::name);
  }
  const auto command = std::ranges::find(commands, words.front(), &CommandHelp::name);
  if (command == commands.end()) {
    return {};
  }
  if (words.back().starts_with('-')) {
    return namesOf(command->options, &CommandHelp::Option::name);
  }
  const std::string& before = words[words.size() - 2];
  return words.size() == 2 || before.starts_with('-') ? valuesAfter(before) : Names();
}

}  // namespace

void printManPage(const std::vector<CommandHelp>& commands) {
  fmt::print(R"(.TH HEATWAKE 1 "" "heatwake {}" "User Commands"
.SH NAME
heatwake \- find, size and map the flaws in a thermal video of a heated part
.SH SYNOPSIS
.B heatwake
.IR "COMMAND " [ ARGUMENT ]...
.SH EXAMPLES
.nf
heatwake demo
heatwake inspect shot.tif \-\-material cfrp \-\-thickness 3mm \e
    \-\-frame\-rate 50Hz \-\-pixel\-size 0.4mm
.fi
.SH COMMANDS
)",
             version());
  std::ranges::for_each(commands, printCommandPage);
  fmt::print(R"(.SH EXIT STATUS
0 if it is done, whether or not flaws were found; 2 for bad input or usage; 1 for any other failure.
.SH ENVIRONMENT
.TP
.B HEATWAKE_PLUGIN_PATH
Folders of further plugins, parted by colons.
.SH SEE ALSO
The manual, in share/doc/heatwake under the installation's prefix.
)");
}

void printCompletions(const std::vector<CommandHelp>& commands, const Names& words) {
  for (const std::string& candidate : words.empty() ? Names() : candidatesFor(commands, words)) {
    if (candidate.starts_with(words.back())) {
      fmt::print("{}\n", candidate);
    }
  }
}

}  // namespace heatwake::cli
