#include "heatwake/io/result/drafts.h"

#include <random>

#include <boost/scope_exit.hpp>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

namespace heatwake {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draftPrefix = ".heatwake-draft-";
/// Locked by the process that fills the draft, and gone once it is full.
constexpr const char* claimName = ".unfinished";

}  // namespace

bool isDraft(const fs::path& name) { return name.string().starts_with(draftPrefix); }

// Not mkdtemp, whose folders ignore the umask.
fs::path newDraftIn(const fs::path& parent) {
  std::random_device random;
  while (true) {
    fs::path draft = parent / fmt::format("{}{:08x}", draftPrefix, random());
    if (fs::create_directory(draft)) {
      return draft;
    }
  }
}

void fillClaimed(const fs::path& draft, const std::function<void(const fs::path&)>& fill) {
  // It gets its name only when it is locked, or another process could take the draft for abandoned.
  const fs::path unnamed = draft / ".claim";
  const int claim = open(unnamed.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  BOOST_SCOPE_EXIT_ALL(claim) { close(claim); };
  if (flock(claim, LOCK_EX) == 0) {
    fs::rename(unnamed, draft / claimName);
  }
  fill(draft);
  fs::remove(unnamed);
  fs::remove(draft / claimName);
}

void removeAbandonedDrafts(const fs::path& parent) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent, ignored)) {
    if (!isDraft(entry.path().filename()) || entry.is_symlink(ignored)) {
      continue;
    }
    const fs::path file = entry.path() / claimName;
    if (const int claim = open(file.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK); claim >= 0) {
      // Its owner may have finished between the opening and the locking.
      if (flock(claim, LOCK_EX | LOCK_NB) == 0 && exists(file, ignored)) {
        fs::remove_all(entry.path(), ignored);
      }
      close(claim);
    }
  }
}

}  // namespace heatwake
