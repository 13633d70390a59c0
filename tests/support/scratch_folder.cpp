#include "scratch_folder.h"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace heatwake::testing {

namespace {

/// `./dev fuzz` seeds the fuzzers with the small files that the tests write.
void keepAsSeed(const std::filesystem::path& file) {
  const char* seeds = std::getenv("HEATWAKE_KEEP_SEEDS");
  if (std::error_code ignored; seeds != nullptr && file_size(file, ignored) <= 64 << 10) {
    const std::string name =
        std::to_string(std::hash<std::string>()(contentOf(file))) + file.extension().string();
    copy_file(file, seeds / std::filesystem::path(name), ignored);
  }
}

}  // namespace

ScratchFolder::ScratchFolder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "heatwake-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::runtime_error("cannot make " + pattern);
  }
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  for (std::filesystem::recursive_directory_iterator entry(path_, ignored); entry != end(entry);
       entry.increment(ignored)) {
    keepAsSeed(*entry);
  }
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(const std::filesystem::path& name,
                                           std::string_view content) const {
  auto file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << content;
  keepAsSeed(file);
  return file;
}

std::string contentOf(const std::filesystem::path& file) {
  std::ostringstream content;
  content << std::ifstream(file, std::ios::binary).rdbuf();
  return content.str();
}

std::optional<std::filesystem::path> outsideData(const std::filesystem::path& name) {
  const char* folder = std::getenv("HEATWAKE_TEST_DATA");
  if (folder == nullptr || *folder == '\0') {
    return std::nullopt;
  }
  return folder / name;
}

}  // namespace heatwake::testing
