#include <algorithm>

#include <unistd.h>

#include "commands.h"
#include "heatwake/core/support/locations.h"

namespace heatwake::cli {

// The workstation is a program of its own, so that the other commands load neither Qt nor VTK.
void view(const ShotOptions& shot, const std::optional<std::filesystem::path>& screenshot) {
  if (shot.input.empty() && (shot.setup || !shot.overrides.empty())) {
    throw InputError(
        "A setup is given without a recording; name one, as in `heatwake view shot.tif --setup shot.toml`.");
  }
  std::vector<std::string> words = {shareFolder().parent_path().parent_path() / "bin" / "heatwake-view"};
  const auto add = [&](const char* name, const std::string& value) {
    if (!value.empty()) {
      words.insert(words.end(), {name, value});
    }
  };
  add("--input", shot.input);
  add("--setup", shot.setup.value_or(""));
  add("--screenshot", screenshot.value_or(""));
  for (const Entry& entry : shot.overrides) {
    add("--set", entry.key + "=" + entry.spelling);
  }
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  execv(arguments.front(), arguments.data());
  throw std::runtime_error(
      fmt::format("{} cannot be started ({}); install heatwake-workstation, or build it with `./dev build`.",
                  words.front(), std::generic_category().message(errno)));
}

}  // namespace heatwake::cli
