#include "heatwake/io/result/result_folder.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "heatwake/core/support/drafts.h"
#include "heatwake/core/support/error.h"

namespace heatwake {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> namesIn(const fs::path& folder) {
  std::vector<fs::path> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

/// Also true of a link that leads nowhere.
bool isTaken(const fs::path& path) { return fs::exists(fs::symlink_status(path)); }

bool mayWriteIn(const fs::path& folder) { return access(folder.c_str(), W_OK | X_OK) == 0; }

/// Absolute, through any links, and without a slash at the end.
fs::path realLocation(const fs::path& folder) {
  const fs::path real = fs::weakly_canonical(fs::absolute(folder));
  return real.has_filename() ? real : real.parent_path();
}

void checkLocation(const fs::path& given, const std::string& kind) {
  const fs::path folder = realLocation(given);
  fs::path existing = folder;
  while (!isTaken(existing)) {
    existing = existing.parent_path();
  }
  const auto refuse = [&](std::string_view cause) {
    throw InputError("Cannot write the result to '{}': {} {}; choose another folder with --out.",
                     given.string(), existing == folder ? "it" : fmt::format("'{}'", existing.string()),
                     cause);
  };
  if (!fs::is_directory(existing)) {
    refuse(fs::exists(existing) ? "is a file" : "is a link that leads nowhere");
  }

  if (existing == folder && !std::ranges::all_of(namesIn(folder), isDraft) && !filesOfResult(folder, kind)) {
    refuse("is neither empty nor a heatwake " + kind);
  }
  if (!mayWriteIn(existing)) {
    refuse("is not writable");
  }
}

/// A mount point cannot be swapped, and swapping the working folder would strand the user's shell.
bool mustStayInPlace(const fs::path& folder) {
  struct statx status {};
  if (statx(AT_FDCWD, folder.c_str(), 0, STATX_BASIC_STATS, &status) != 0) {
    return false;
  }
  std::error_code ignored;
  const bool mountPoint = (status.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0;
  return mountPoint || status.stx_uid != geteuid() || fs::equivalent(folder, ".", ignored) ||
         !mayWriteIn(folder.parent_path());
}

/// The files of a result that are as heatwake wrote them, with its index first.
std::vector<fs::path> disposableFiles(const fs::path& result, const fs::path& input,
                                      const std::string& kind) {
  const std::optional<Checksums> listed = filesOfResult(result, kind);
  if (!listed) {
    return {};
  }
  std::vector<fs::path> names{kind + ".json"};
  const auto isAsWritten = [&](const fs::path& name) {
    const auto entry = listed->find(name.string());
    const fs::path file = result / name;
    std::error_code ignored;
    return entry != listed->end() && fs::is_regular_file(fs::symlink_status(file)) &&
           !fs::equivalent(file, input, ignored) && checksumOf(file) == entry->second;
  };
  for (const fs::path& name : namesIn(result)) {
    // A folder goes or stays as a whole.
    const bool isFolder = fs::is_directory(fs::symlink_status(result / name)) &&
                          access((result / name).c_str(), R_OK | X_OK) == 0;
    const auto within = isFolder ? namesIn(result / name) : std::vector<fs::path>();
    if (within.empty() ? isAsWritten(name) : std::ranges::all_of(within, [&](const fs::path& own) {
          return isAsWritten(name / own);
        })) {
      names.push_back(name);
    }
  }
  return names;
}

/// Moves that are taken back if a later one fails.
class Moves {
 public:
  void move(const fs::path& from, const fs::path& to) {
    fs::rename(from, to);
    done_.emplace_back(from, to);
  }

  void undo() {
    for (; !done_.empty(); done_.pop_back()) {
      fs::rename(done_.back().second, done_.back().first);
    }
  }

 private:
  std::vector<std::pair<fs::path, fs::path>> done_;
};

/// Puts a finished draft in the place of a folder. It deletes only files that it knows by name, so a failure
/// at any point loses nothing.
class Replacement {
 public:
  Replacement(fs::path draft, fs::path folder, const fs::path& input, const std::string& kind)
      : index_(kind + ".json"),
        draft_(std::move(draft)),
        folder_(std::move(folder)),
        fresh_(namesIn(draft_)),
        disposable_(isTaken(folder_) ? disposableFiles(folder_, input, kind) : std::vector<fs::path>()) {}

  /// Exchanges the two folders in one step. Returns false if the file system cannot do that.
  bool swapFolders() {
    if (isTaken(folder_)) {
      std::error_code ignored;
      fs::permissions(draft_, fs::status(folder_).permissions(), ignored);
    }
    if (std::rename(draft_.c_str(), folder_.c_str()) == 0) {
      return true;
    }
    if (renameat2(AT_FDCWD, draft_.c_str(), AT_FDCWD, folder_.c_str(), RENAME_EXCHANGE) != 0) {
      return false;
    }
    const fs::path& earlier = draft_;
    for (const fs::path& name : namesIn(earlier)) {
      if (std::ranges::find(disposable_, name) == disposable_.end()) {
        bringBack(earlier, name);
      }
    }
    discard(earlier, disposable_);
    return true;
  }

  /// Replaces file by file. The old index is removed first and the new one arrives last, so a mixture of old
  /// and new files never looks like a result.
  void swapFiles() {
    const fs::path earlier = newDraftIn(draft_);
    Moves moves;
    try {
      for (const fs::path& name : disposable_) {
        moves.move(folder_ / name, earlier / name);
      }
      std::ranges::partition(fresh_, [&](const fs::path& name) { return name != index_; });
      for (const fs::path& name : fresh_) {
        if (isTaken(folder_ / name)) {
          moves.move(folder_ / name, placeToKeep(name));
        }
        moves.move(draft_ / name, folder_ / name);
      }
    } catch (const fs::filesystem_error&) {
      moves.undo();
      discard(earlier, {});
      discard(draft_, fresh_);
      throw;
    }
    discard(earlier, disposable_);
    discard(draft_, {});
  }

  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  static void discard(const fs::path& folder, const std::vector<fs::path>& names) {
    std::error_code ignored;
    for (const fs::path& name : names) {
      fs::remove_all(folder / name, ignored);
    }
    fs::remove(folder, ignored);
  }

  fs::path placeToKeep(const fs::path& name) {
    for (int copy = 1;; ++copy) {
      const std::string kept =
          fmt::format("{}.kept-{}{}", name.stem().string(), copy, name.extension().string());
      if (!isTaken(folder_ / kept) && !isTaken(draft_ / kept)) {
        warnings_.push_back(
            fmt::format("'{}' in the result folder was changed, added or used as input, so it is "
                        "kept as '{}'.",
                        name.string(), kept));
        return folder_ / kept;
      }
    }
  }

  void bringBack(const fs::path& earlier, const fs::path& name) {
    std::error_code error;
    fs::rename(earlier / name, isTaken(folder_ / name) ? placeToKeep(name) : folder_ / name, error);
    if (error) {
      warnings_.push_back(fmt::format("'{}' could not be moved into the new result ({}); it is in '{}'.",
                                      name.string(), error.message(), earlier.string()));
    }
  }

  fs::path index_;
  fs::path draft_;
  fs::path folder_;
  std::vector<fs::path> fresh_;
  std::vector<fs::path> disposable_;
  std::vector<std::string> warnings_;
};

[[noreturn]] void refuseResultFolder(const fs::path& folder, const std::system_error& error) {
  throw InputError("Cannot write the result to '{}': {}; choose another folder with --out.", folder.string(),
                   error.code().message());
}

}  // namespace

void checkResultFolder(const fs::path& folder, const std::string& kind) {
  if (folder.empty()) {
    throw InputError("The result folder has no name; give one with --out.");
  }
  try {
    checkLocation(folder, kind);
  } catch (const fs::filesystem_error& error) {
    refuseResultFolder(folder, error);
  }
}

void beginSaving(const fs::path& file) {
  if (const Descriptor opened(open(file.c_str(), O_RDONLY | O_CLOEXEC)); opened.number() >= 0) {
    sync_file_range(opened.number(), 0, 0, SYNC_FILE_RANGE_WRITE);
  }
}

std::vector<std::string> publishResultFolder(const fs::path& folder, const fs::path& input,
                                             const std::function<void(const fs::path&)>& fill,
                                             const std::string& kind) {
  checkResultFolder(folder, kind);
  try {
    const fs::path real = realLocation(folder);
    const bool inPlace = mustStayInPlace(real);
    fs::create_directories(real.parent_path());
    removeAbandonedDrafts(inPlace ? real : real.parent_path());
    const fs::path draft = newDraftIn(inPlace ? real : real.parent_path());
    try {
      {
        const DraftClaim claim(draft);
        fill(draft);
      }
      for (const fs::directory_entry& entry : fs::recursive_directory_iterator(draft)) {
        syncToDisk(entry.path());
      }
      syncToDisk(draft);
      checkResultFolder(folder, kind);  // it may have changed meanwhile
    } catch (...) {
      std::error_code ignored;
      fs::remove_all(draft, ignored);
      throw;
    }
    Replacement replacement(draft, real, input, kind);
    if (inPlace || !replacement.swapFolders()) {
      replacement.swapFiles();
    }
    syncToDisk(real);
    syncToDisk(real.parent_path());
    return replacement.warnings();
  } catch (const fs::filesystem_error& error) {
    refuseResultFolder(folder, error);
  }
}

}  // namespace heatwake
