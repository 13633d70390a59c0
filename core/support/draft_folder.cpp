#include "heatwake/core/support/draft_folder.h"

#include <algorithm>
#include <vector>

#include <boost/algorithm/string/replace.hpp>

#include "heatwake/core/support/error.h"

namespace heatwake {
namespace {

std::filesystem::path newDraftBeside(const std::filesystem::path& file) {
  try {
    removeAbandonedDrafts(file.has_parent_path() ? file.parent_path() : ".");
    return newDraftIn(file.parent_path());
  } catch (const std::filesystem::filesystem_error& failure) {
    throw InputError("{}: the file cannot be written there ({}); choose a folder that exists and is yours.",
                     file.string(), failure.code().message());
  }
}

}  // namespace

DraftFolder::DraftFolder(const std::filesystem::path& file)
    : path_(newDraftBeside(file)), draft_(path_ / file.filename()), claim_(path_) {}

DraftFolder::~DraftFolder() {
  std::error_code ignored;
  remove_all(path_, ignored);
}

std::string DraftFolder::hiddenIn(std::string message) const {
  boost::replace_all(message, (path_.filename() / "").string(), "");
  return message;
}

void DraftFolder::publish() const {
  const std::filesystem::path main = draft_.filename();
  std::vector<std::filesystem::path> names;
  for (const auto& entry : std::filesystem::directory_iterator(path_)) {
    if (entry.path().filename() != main && !DraftClaim::isMark(entry.path().filename())) {
      names.push_back(entry.path().filename());
    }
  }
  names.push_back(main);
  const std::filesystem::path parent = path_.parent_path();
  std::filesystem::path place = parent / main;
  try {
    std::ranges::for_each(names, [&](const auto& name) { syncToDisk(path_ / name); });
    for (const std::filesystem::path& name : names) {
      place = parent / name;
      rename(path_ / name, place);
    }
    syncToDisk(parent.empty() ? "." : parent);
  } catch (const std::filesystem::filesystem_error& failure) {
    throw InputError("{} cannot be written ({}); choose another name.", place.string(),
                     failure.code().message());
  }
}

}  // namespace heatwake
