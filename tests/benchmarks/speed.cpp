// Times whole runs of heatwake, report included, and the report alone: on a simulated 640 x 512 x 500 shot,
// and on each TIFF named on the command line that has a setup file beside it. `--save FILE.npy` only writes
// that large shot.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <random>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "heatwake/core/pipeline/save.h"
#include "support/scratch_folder.h"
#include "support/simulated_shot.h"
#include "support/tool.h"

namespace heatwake::testing {
namespace {

/// Six flaws in steel, solved on a coarser grid and enlarged frame by frame, in counts of 0.01 K.
class FullSizeShot final : public Sequence {
 public:
  FullSizeShot() {
    Scene scene{.width = 640 / zoom + 1,
                .height = 512 / zoom + 1,
                .pixelSize = zoom * 0.15e-3,
                .thickness = 6e-3,
                .conductivity = 50,
                .lateralConductivity = 50,
                .heatCapacity = 3.7e6,
                .frameRate = 200,
                .frames = 500,
                .start = 0.0325,
                .energy = 14e3,
                .layerSpacing = 0.15e-3};
    for (const double y : {38, 90}) {
      for (const double x : {32, 80, 128}) {
        scene.flaws.push_back({blob({x, y}, 4 + x / 20, y / 500), 0.7e-3 + x * 1e-5});
      }
    }
    rise_ = solve(scene);
  }

  const SequenceInfo& info() const override { return info_; }

  StoredFrame stored(int frame) const override {
    const auto counts = std::make_shared<Raster<std::uint16_t>>(info_.width, info_.height);
    std::minstd_rand random(frame + 1);
    std::normal_distribution<float> noise(0.5, 2.5);
    const Image& rise = rise_[frame];
    for (int y = 0; y < info_.height; ++y) {
      for (int x = 0; x < info_.width; ++x) {
        const auto inRow = [&](int row) {
          return std::lerp(rise(x / zoom, row), rise(x / zoom + 1, row), static_cast<float>(x % zoom) / zoom);
        };
        const float kelvin =
            295 + std::lerp(inRow(y / zoom), inRow(y / zoom + 1), static_cast<float>(y % zoom) / zoom);
        (*counts)(x, y) = frame == 7 ? 42000 : static_cast<std::uint16_t>(100 * kelvin + noise(random));
      }
    }
    return {SampleType::uint16, std::as_bytes(std::span(counts->pixels)), counts};
  }

 private:
  static constexpr int zoom = 4;
  SequenceInfo info_{.width = 640, .height = 512, .frames = 500, .storedType = SampleType::uint16};
  std::vector<Image> rise_;
};

/// Seconds and megabytes.
std::pair<double, double> timedRun(const std::vector<std::string>& words) {
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  const auto began = std::chrono::steady_clock::now();
  const pid_t process = startTool(words, {{STDOUT_FILENO, nowhere}});
  close(nowhere);
  int status = 0;
  rusage usage{};
  if (wait4(process, &status, 0, &usage) < 0 || status != 0) {
    throw std::runtime_error("heatwake failed on " + words[2]);
  }
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(),
          static_cast<double>(usage.ru_maxrss) / 1024};
}

void measure(const std::string& title, const std::vector<std::string>& words) {
  std::array<std::pair<double, double>, 3> runs;
  std::ranges::generate(runs, [&] { return timedRun(words); });
  std::ranges::sort(runs);
  fmt::print("| {} | {:.2f} s | {:.0f} MB |\n", title, runs[1].first, runs[1].second);
}

void measure(const std::string& recipe, const std::filesystem::path& shot, const ScratchFolder& folder) {
  const std::string name = shot.stem();
  measure(recipe + ", " + name,
          {HEATWAKE_PROGRAM, "run", recipe, shot, "--setup",
           std::filesystem::path(shot).replace_extension(".toml"), "--out", folder / "result"});
  measure("report, " + name, {HEATWAKE_PROGRAM, "report", folder / "result"});
}

void saveFullSizeShot(const std::filesystem::path& file) {
  saveSequence(FullSizeShot(), file, writerFor(file, loadPlugins()));
}

void measureAll(std::span<char*> shots) {
  if (shots.size() == 2 && shots[0] == std::string_view("--save")) {
    saveFullSizeShot(shots[1]);
    return;
  }
  const ScratchFolder folder;
  fmt::print("| Work | Time, median of 3 | Peak memory |\n|---|---|---|\n");
  // First, since a child's peak memory starts from its parent's.
  for (const char* shot : shots) {
    measure("inspect", shot, folder);
  }
  const auto fullSize = folder / "640x512x500.npy";
  saveFullSizeShot(fullSize);
  for (const auto& [recipe, thickness] : {std::pair{"inspect", "6 mm"}, {"thickness", "unknown"}}) {
    folder.write("640x512x500.toml",
                 fmt::format("[camera]\nframe_rate = '200 Hz'\npixel_size = '0.15 mm'\ncount = '0.01 K'\n"
                             "[[layers]]\nthickness = '{}'\nconductivity = '50 W/(m K)'\ndensity = '7400 "
                             "kg/m3'\nspecific_heat = '500 J/(kg K)'\n",
                             thickness));
    measure(recipe, fullSize, folder);
  }
}

}  // namespace
}  // namespace heatwake::testing

int main(int count, char** arguments) {
  try {
    heatwake::testing::measureAll(std::span(arguments, count).subspan(1));
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
