#include "heatwake/core/support/draft_folder.h"

#include <cerrno>
#include <cstdlib>
#include <vector>

#include <boost/algorithm/string/replace.hpp>

#include "heatwake/core/support/error.h"

namespace heatwake {

DraftFolder::DraftFolder(const std::filesystem::path& file) {
  std::string pattern = (file.parent_path() / ".heatwake-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) {
    throw InputError("{}: the file cannot be written there ({}); choose a folder that exists and is yours.",
                     file.string(), std::generic_category().message(errno));
  }
  path_ = pattern;
  draft_ = path_ / file.filename();
}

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
    if (entry.path().filename() != main) {
      names.push_back(entry.path().filename());
    }
  }
  names.push_back(main);
  for (const std::filesystem::path& name : names) {
    const std::filesystem::path place = path_.parent_path() / name;
    std::error_code failure;
    rename(path_ / name, place, failure);
    if (failure) {
      throw InputError("{} cannot be written ({}); choose another name.", place.string(), failure.message());
    }
  }
}

}  // namespace heatwake
