#include "support/tool.h"

#include <algorithm>
#include <system_error>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/scratch_folder.h"

namespace heatwake::testing {

pid_t startTool(std::vector<std::string> words, const std::map<int, int>& streams) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  // By way of high numbers, since one stream may already have the number that another is to get.
  constexpr int aside = 200;
  for (const auto& [number, own] : streams) {
    posix_spawn_file_actions_adddup2(&actions, own, aside + number);
  }
  for (const auto& [number, own] : streams) {
    posix_spawn_file_actions_adddup2(&actions, aside + number, number);
    posix_spawn_file_actions_addclose(&actions, aside + number);
  }
  pid_t process = 0;
  const int failure = posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw std::system_error(failure, std::generic_category(), words[0]);
  }
  return process;
}

std::string outputOf(const std::vector<std::string>& words) {
  const ScratchFolder scratch;
  const int file = open((scratch / "output").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  int status = 0;
  waitpid(startTool(words, {{STDOUT_FILENO, file}, {STDERR_FILENO, file}}), &status, 0);
  close(file);
  std::string output = contentOf(scratch / "output");
  if (status != 0) {
    throw std::runtime_error(words[0] + " failed: " + output);
  }
  return output;
}

}  // namespace heatwake::testing
