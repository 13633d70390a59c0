#include "heatwake/io/batch/watch.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <utility>

#include <fcntl.h>

#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/support/descriptor.h"
#include "heatwake/io/batch/overview.h"

namespace heatwake {
namespace {

namespace fs = std::filesystem;

/// A writer on another machine cannot be seen, so a shot must also rest for this long.
constexpr std::chrono::seconds restingTime(2);

std::vector<fs::path> filesAt(const fs::path& path) {
  std::error_code absent;
  std::vector<fs::path> files = {path};
  std::copy(fs::directory_iterator(path, absent), {}, std::back_inserter(files));
  std::ranges::sort(files);
  return files;
}

std::string stateOf(const fs::path& path) {
  std::string state;
  for (const fs::path& file : filesAt(path)) {
    std::error_code absent;
    state += fmt::format("{} {} {}\n", file.filename().string(), file_size(file, absent),
                         last_write_time(file, absent).time_since_epoch().count());
  }
  return state;
}

/// Linux grants no read lease on a file that any process has open for writing.
bool isBeingWritten(const fs::path& file) {
  const Descriptor opened(open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  // If a writer comes while the lease is held, the signal must be one that is ignored.
  return fcntl(opened.number(), F_SETSIG, SIGURG) == 0 && fcntl(opened.number(), F_SETLEASE, F_RDLCK) != 0 &&
         errno == EAGAIN;
}

}  // namespace

FolderWatch::FolderWatch(const Batch& batch, fs::path folder, const Registry& registry)
    : batch_(batch),
      folder_(std::move(folder)),
      registry_(registry),
      setup_(checkedSetupOf(batch, registry)) {
  if (std::error_code absent; !is_directory(folder_, absent)) {
    throw InputError("{} is no folder; --watch needs the one into which the camera writes.",
                     folder_.string());
  }
  claimBatchFolder(batch.folder);
}

std::optional<BatchShot> FolderWatch::nextShot() {
  const std::size_t known = shots_.size();
  if (const std::string listing = stateOf(folder_); std::exchange(listing_, listing) != listing) {
    try {
      shots_ = findShots({folder_}, setup_, registry_).shots;
    } catch (const InputError&) {
      shots_.clear();  // none has come yet
    }
  }
  const auto now = std::chrono::steady_clock::now();
  bool hasChanged = shots_.size() != known;
  std::optional<BatchShot> next;
  for (const BatchShot& shot : shots_) {
    const std::string state =
        stateOf(shot.input) + stateOf(batch_.setup.value_or(ownSetupOf(shot.input).value_or("")));
    Seen& seen = seen_[shot.input];
    if (seen.state != state || seen.result != shot.result) {
      hasChanged = hasChanged || seen.state.empty() || seen.ending.status != ShotStatus::notRun;
      seen = {state, now, shot.result};
    }
    if (!next && seen.ending.status == ShotStatus::notRun && now - seen.since >= restingTime &&
        std::ranges::none_of(filesAt(shot.input), isBeingWritten)) {
      next = shot;
    }
  }
  if (hasChanged) {
    writeIndex();
  }
  return next;
}

void FolderWatch::record(const BatchShot& shot, const ShotEnding& ending) {
  seen_[shot.input].ending = ending;
  writeIndex();
}

void FolderWatch::writeIndex() const {
  std::vector<ShotEnding> endings(shots_.size());
  std::ranges::transform(shots_, endings.begin(),
                         [this](const BatchShot& shot) { return seen_.at(shot.input).ending; });
  writeOverview(batch_, shots_, endings);
}

}  // namespace heatwake
