// Times whole runs of heatwake, and watches their private memory.
//
//   benchmark_speed [SHOT.tif...]   each shot that has a setup beside it, and a simulated 640 x 512 x 500 one
//   benchmark_speed --scale FOLDER  ten times the frames, a recording of 10 GB, and 500 flaws, kept in FOLDER

#include <algorithm>
#include <chrono>
#include <fstream>
#include <thread>

#include <fcntl.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>
#include <unistd.h>

#include "heatwake/core/pipeline/save.h"
#include "large_shot.h"
#include "support/scratch_folder.h"
#include "support/tool.h"

namespace heatwake::testing {
namespace {

using Path = std::filesystem::path;

/// Six irregular flaws, filmed for 2.5 s.
Scene flawedSteel(int frames) {
  Scene scene{.width = 161,
              .height = 129,
              .pixelSize = 0.6e-3,
              .thickness = 6e-3,
              .conductivity = 50,
              .lateralConductivity = 50,
              .heatCapacity = 3.7e6,
              .frameRate = frames / 2.5,
              .frames = frames,
              .start = 0.0325 + 0.1 / frames,
              .energy = 14e3,
              .layerSpacing = 0.15e-3};
  for (const double y : {38, 90}) {
    for (const double x : {32, 80, 128}) {
      scene.flaws.push_back({blob({x, y}, 4 + x / 20, y / 500), 0.7e-3 + x * 1e-5});
    }
  }
  return scene;
}

Scene twentyDelaminations() {
  Scene scene{.width = 129, .height = 103};
  for (int flaw = 0; flaw < 20; ++flaw) {
    const int row = flaw / 5;
    scene.flaws.push_back({blob({13 + 25.5 * (flaw % 5), 13 + 25.5 * row}, 3 + flaw % 3 * 0.7, 0.1, 1, flaw),
                           0.4e-3 + flaw * 2e-5});
  }
  return scene;
}

/// Without the mapped recording, whose pages the system shares and takes back.
double privateMegabytesOf(pid_t process) {
  std::ifstream status(fmt::format("/proc/{}/status", process));
  double kilobytes = 0;
  for (std::string word; status >> word && word != "RssAnon:";) {
  }
  status >> kilobytes;
  return kilobytes / 1024;
}

/// Seconds, and the most megabytes.
std::pair<double, double> timedRun(const std::vector<std::string>& words) {
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  const auto began = std::chrono::steady_clock::now();
  const pid_t process = startTool(words, {{STDOUT_FILENO, nowhere}});
  close(nowhere);
  int status = 0;
  double megabytes = 0;
  while (waitpid(process, &status, WNOHANG) == 0) {
    megabytes = std::max(megabytes, privateMegabytesOf(process));
    std::this_thread::sleep_for(std::chrono::milliseconds(4));
  }
  if (status != 0) {
    throw std::runtime_error("heatwake failed on " + words[3]);
  }
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(), megabytes};
}

/// Prints the median of the runs, and returns its seconds.
double measureRecipe(const std::string& recipe, const Path& shot, const std::vector<std::string>& options,
                     std::size_t count = 3) {
  const ScratchFolder folder;
  std::vector<std::string> words = {
      HEATWAKE_PROGRAM, "run", recipe, shot, "--setup", Path(shot).replace_extension(".toml"), "--out",
      folder / "result"};
  words.insert(words.end(), options.begin(), options.end());
  std::vector<std::pair<double, double>> runs(count);
  std::ranges::generate(runs, [&] { return timedRun(words); });
  std::ranges::sort(runs);
  fmt::print("| {} {} | {} | {:.2f} s | {:.0f} MB | {} |\n", recipe, fmt::join(options, " "),
             shot.stem().string(), runs[count / 2].first, runs[count / 2].second,
             nlohmann::json::parse(contentOf(folder / "result/result.json"))["defects"].size());
  std::fflush(stdout);
  return runs[count / 2].first;
}

Path savedShot(const Path& file, const Scene& scene, int zoom, int repeats = 1) {
  if (!exists(file)) {
    const LargeShot shot(scene, zoom, repeats);
    std::ofstream(Path(file).replace_extension(".toml")) << shot.setupText();
    saveSequence(shot, file, writerFor(file, loadPlugins()));
  }
  return file;
}

void measureScale(const Path& folder) {
  create_directories(folder);
  for (const int frames : {500, 5000}) {
    const Path shot = savedShot(folder / fmt::format("640x512x{}.npy", frames), flawedSteel(frames), 4);
    for (const char* recipe : {"inspect", "tsr", "ppt", "pct"}) {
      measureRecipe(recipe, shot, {"--no-report"}, 1);
    }
  }
  measureRecipe("inspect", savedShot(folder / "1280x1024x4000.npy", flawedSteel(4000), 8), {}, 1);
  measureRecipe("inspect", savedShot(folder / "500-flaws.npy", twentyDelaminations(), 1, 5), {}, 1);
}

void measureSpeed(std::span<char*> shots) {
  for (const char* shot : shots) {
    measureRecipe("inspect", shot, {});
  }
  const ScratchFolder folder;
  const Path shot = savedShot(folder / "640x512x500.npy", flawedSteel(500), 4);
  measureRecipe("inspect", shot, {});
  measureRecipe("thickness", shot, {"--thickness", "unknown"});
  const double alone = measureRecipe("inspect", shot, {"--no-report", "--threads", "1"});
  fmt::print("\nTwo threads are {:.2f} times as fast as one.\n",
             alone / measureRecipe("inspect", shot, {"--no-report", "--threads", "2"}));
}

}  // namespace
}  // namespace heatwake::testing

int main(int count, char** arguments) {
  try {
    fmt::print("| Work | Shot | Time | Private memory | Flaws |\n|---|---|---|---|---|\n");
    if (count == 3 && arguments[1] == std::string_view("--scale")) {
      heatwake::testing::measureScale(arguments[2]);
    } else {
      heatwake::testing::measureSpeed(std::span(arguments, count).subspan(1));
    }
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
