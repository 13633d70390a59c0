#include "heatwake/io/batch/batch.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstring>
#include <thread>

#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "analyse.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/io/batch/overview.h"
#include "heatwake/io/batch/watch.h"
#include "shot.h"
#include "terminal.h"

namespace heatwake::cli {
namespace {

/// Reads the pipe until it is closed. If this process is interrupted, it interrupts the writer too.
std::string readFrom(int pipe, pid_t writer) {
  std::string text;
  std::array<char, 4096> block{};
  for (bool told = false;;) {
    if (pollfd waiting{pipe, POLLIN}; poll(&waiting, 1, 50) > 0) {
      const ssize_t count = read(pipe, block.data(), block.size());
      if (count <= 0) {
        return text;
      }
      text.append(block.data(), count);
    } else if (!told && isInterrupted()) {
      told = kill(writer, SIGINT) == 0;
    }
  }
}

/// Does the work in a copy of this process, so that a crash or a lack of memory costs one shot. This process
/// must not have started the thread pool.
ShotEnding inProcessOfItsOwn(const std::function<ShotEnding()>& work) {
  std::array<int, 2> ends{};
  const pid_t original = getpid();
  const pid_t copy = pipe(ends.data()) == 0 ? fork() : -1;
  if (copy < 0) {
    throw std::system_error(errno, std::generic_category(), "Cannot start a process");
  }
  if (copy == 0) {
    // The copy leaves the terminal's session, or it would get each Ctrl-C twice.
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != original) {
      _exit(1);  // it died before that signal was asked for
    }
    ShotEnding ending;
    try {
      ending = work();
    } catch (const Cancelled&) {
      ending.status = ShotStatus::notRun;
    }
    const std::string told = static_cast<char>(ending.status) + ending.failure;
    _exit(write(ends[1], told.data(), told.size()) > 0 ? 0 : 1);
  }
  close(ends[1]);
  const std::string told = readFrom(ends[0], copy);
  close(ends[0]);
  int status = 0;
  waitpid(copy, &status, 0);
  if (told.empty()) {
    return {ShotStatus::failed,
            fmt::format("Its analysis ended abruptly ({}).",
                        WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "no reason given")};
  }
  return {static_cast<ShotStatus>(told.front()), told.substr(1)};
}

std::filesystem::path defaultBatchFolder(const std::filesystem::path& input) {
  const std::string result = defaultResultFolder(input);
  return result.substr(0, result.rfind('-')) + "-batch";
}

/// `from` and `to` are the shares of the whole work at which this shot begins and ends.
ShotEnding runAndTell(const Batch& batch, const BatchShot& shot, const std::string& label,
                      const Registry& registry, std::optional<int> threads, ProgressLine& line, double from,
                      double to) {
  const auto show = [&](std::string_view step, double done) {
    return line.update(fmt::format("{}: {}", label, step), std::lerp(from, to, done));
  };
  ShotEnding ending = inProcessOfItsOwn([&] {
    const auto limit = limitThreads(threads);
    ShotEnding own = runShot(batch, shot, registry, {.onProgress = show});
    line.clear();
    return own;
  });
  printNote(fmt::format("{}: {}{}{}", label, nameOf(ending.status), ending.failure.empty() ? "" : ": ",
                        ending.failure));
  return ending;
}

void watchFolder(const Batch& batch, const AnalysisOptions& options, const Registry& registry) {
  FolderWatch watch(batch, options.shot.input, registry);
  ProgressLine line;
  printNote(fmt::format("Watching {}; Ctrl-C ends it. Index: {}", options.shot.input.string(),
                        absolute(batch.folder / "index.html").lexically_normal().string()));
  while (!isInterrupted()) {
    if (const auto shot = watch.nextShot()) {
      watch.record(*shot,
                   runAndTell(batch, *shot, printable(shot->label), registry, options.threads, line, 0, 1));
    } else {
      std::this_thread::sleep_for(std::chrono::milliseconds(250));
    }
  }
}

}  // namespace

void runBatch(const AnalysisOptions& options, bool watches) {
  const Registry registry = loadRegistry();
  const ShotOptions& given = options.shot;
  const Batch batch{options.recipe, given.setup, overridesOf(options),
                    options.out.value_or(defaultBatchFolder(given.input))};
  if (watches) {
    return watchFolder(batch, options, registry);
  }
  const ShotList list =
      beginBatch(batch, given.listedFiles.empty() ? std::vector{given.input} : given.listedFiles, registry);
  printWarnings(list.warnings);

  const std::size_t count = list.shots.size();
  std::vector<ShotEnding> endings(count);
  ProgressLine line;
  for (std::size_t index = 0; index < count && !isInterrupted(); ++index) {
    const std::string label = fmt::format("[{}/{}] {}", index + 1, count, printable(list.shots[index].label));
    endings[index] = runAndTell(batch, list.shots[index], label, registry, options.threads, line,
                                1.0 * index / count, (index + 1.0) / count);
  }
  fmt::print("{}\nIndex: {}\n", writeOverview(batch, list.shots, endings),
             printable(absolute(batch.folder / "index.html").lexically_normal().string()));
  std::fflush(stdout);
  if (std::ranges::count(endings, ShotStatus::notRun, &ShotEnding::status) > 0) {
    throw std::runtime_error("Cancelled. The same command goes on from here.");
  }
  if (const auto failed = std::ranges::count(endings, ShotStatus::failed, &ShotEnding::status); failed > 0) {
    throw std::runtime_error(fmt::format("{} of the {} shots failed; summary.csv says why.", failed, count));
  }
}

}  // namespace heatwake::cli
