#include "heatwake/core/support/drafts.h"

#include <cerrno>
#include <random>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

namespace heatwake {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draftPrefix = ".heatwake-draft-";
/// The process that writes a draft holds a lock on this file, and removes it when the draft is complete.
constexpr const char* claimName = ".unfinished";
/// The file is locked before it gets that name, or another process could think the draft abandoned.
constexpr const char* unlockedClaimName = ".claim";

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

DraftClaim::DraftClaim(fs::path draft)
    : draft_(std::move(draft)),
      lock_(open((draft_ / unlockedClaimName).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
  if (std::error_code ignored; flock(lock_.number(), LOCK_EX) == 0) {
    fs::rename(draft_ / unlockedClaimName, draft_ / claimName, ignored);
  }
}

DraftClaim::~DraftClaim() {
  std::error_code ignored;
  fs::remove(draft_ / unlockedClaimName, ignored);
  fs::remove(draft_ / claimName, ignored);
}

bool DraftClaim::isMark(const fs::path& name) { return name == claimName || name == unlockedClaimName; }

void removeAbandonedDrafts(const fs::path& parent) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent, ignored)) {
    if (!isDraft(entry.path().filename()) || entry.is_symlink(ignored)) {
      continue;
    }
    const fs::path file = entry.path() / claimName;
    const Descriptor claim(open(file.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK));
    // Its owner may have finished between the opening and the locking.
    if (claim.number() >= 0 && flock(claim.number(), LOCK_EX | LOCK_NB) == 0 && exists(file, ignored)) {
      fs::remove_all(entry.path(), ignored);
    }
  }
}

void syncToDisk(const fs::path& path) {
  const Descriptor opened(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (opened.number() < 0) {
    return;  // a folder that may be written but not read
  }
  if (fsync(opened.number()) != 0 && errno != EINVAL && errno != ENOTSUP) {
    const int error = errno;
    throw fs::filesystem_error("cannot save", path, {error, std::generic_category()});
  }
}

}  // namespace heatwake
