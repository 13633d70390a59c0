#pragma once

#include <string>
#include <vector>

#include <fcntl.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>
#include <unistd.h>

#include "heatwake/core/support/locations.h"
#include "support/scratch_folder.h"
#include "support/tool.h"

namespace heatwake::testing {

/// Runs the real program in a folder of its own, with the sample plugin.
class Program : public ::testing::Test {
 protected:
  struct Outcome {
    int status;  ///< -1 if a signal ended it
    std::string out;
    std::string err;
  };

  pid_t start(std::vector<std::string> words) const {
    std::vector<std::string> command = {"env", "-i", "-C", workingFolder,
                                        "HEATWAKE_PLUGIN_PATH=" + pluginPath};
    for (char** variable = environ; *variable != nullptr; ++variable) {
      if (std::string_view(*variable).find("SAN_OPTIONS=") != std::string_view::npos) {
        command.emplace_back(*variable);
      }
    }
    command.insert(command.end(), launcher.begin(), launcher.end());
    command.emplace_back(HEATWAKE_PROGRAM);
    std::ranges::move(words, std::back_inserter(command));
    constexpr int flags = O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC;
    const int out = open((streams_ / "out").c_str(), flags, 0600);
    const int err = open((streams_ / "err").c_str(), flags, 0600);
    const pid_t process = startTool(command, {{STDOUT_FILENO, out}, {STDERR_FILENO, err}});
    close(out);
    close(err);
    return process;
  }

  Outcome finish(pid_t process) const {
    int status = 0;
    waitpid(process, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contentOf(streams_ / "out"),
            contentOf(streams_ / "err")};
  }

  Outcome run(const std::vector<std::string>& words) const { return finish(start(words)); }

  /// Writes a recipe that lists one step, and returns its name.
  std::string recipeFor(const std::string& step) const {
    return folder.write(step + ".toml", "version = 1\n[[steps]]\nuse = '" + step + "'\n").filename();
  }

  nlohmann::json resultIn(const std::string& name) const {
    return nlohmann::json::parse(contentOf(folder / name / "result.json"));
  }

  ScratchFolder folder;
  std::vector<std::string> launcher;  ///< a command that starts the program
  std::filesystem::path workingFolder = folder.path();
  std::string pluginPath = HEATWAKE_TEST_MODULES "/sample";
  const std::string shot = shareFolder() / "demo/coating-disbonds.tif";
  const std::string setup = shareFolder() / "demo/coating-disbonds.toml";

 private:
  ScratchFolder streams_;
};

}  // namespace heatwake::testing
