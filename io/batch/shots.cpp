#include "heatwake/io/batch/shots.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "heatwake/core/input/input_path.h"
#include "heatwake/core/input/open_file.h"
#include "heatwake/core/input/some_of.h"
#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"
#include "heatwake/core/text/lines.h"
#include "heatwake/io/result/digest.h"
#include "heatwake/io/result/result_files.h"

namespace heatwake {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<fs::path>;

bool endsInOneOf(const fs::path& file, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, lowerCase(file.extension().string())) > 0;
}

/// Hidden files, and what lies beside recordings as a rule.
bool isNoShot(const fs::path& path) {
  std::error_code ignored;
  if (is_directory(path, ignored)) {
    return exists(path / resultFileName, ignored) || exists(path / "comparison.json", ignored) ||
           exists(path / "check.json", ignored) || exists(path / batchMark, ignored) ||
           path.filename().string().starts_with('.');
  }
  return path.filename().string().starts_with('.') || path.filename().string().ends_with(".interior.h5") ||
         endsInOneOf(path, {".toml", ".json", ".inc", ".heatwake"});
}

bool holdsRecording(const fs::path& path, const Setup& setup, const Registry& registry) {
  std::error_code ignored;
  if (!is_directory(path, ignored)) {
    return isRecognised(path, setup, registry);
  }
  return std::any_of(fs::directory_iterator(path, ignored), {}, [&](const fs::path& file) {
    return !isNoShot(file) && isRecognised(file, setup, registry);
  });
}

/// A file that no reader knows is a damaged shot if it is named like a recording.
Paths shotsAmong(Paths paths, const Setup& setup, const Registry& registry,
                 std::vector<std::string>& warnings) {
  std::erase_if(paths, isNoShot);
  std::set<fs::path> readable;
  std::set<fs::path> extensions;
  for (const fs::path& path : paths) {
    if (holdsRecording(path, setup, registry)) {
      readable.insert(path);
      extensions.insert(path.extension());
    }
  }
  extensions.erase("");
  std::vector<std::string> ignored;
  std::erase_if(paths, [&](const fs::path& path) {
    std::error_code absent;
    const bool counts = readable.contains(path) || extensions.contains(path.extension()) ||
                        !exists(path, absent) ||
                        endsInOneOf(path, {".avi", ".csq",  ".fff", ".h5",    ".hdf5", ".irb", ".mat",
                                           ".mha", ".mhd",  ".mkv", ".mov",   ".mp4",  ".npy", ".nrrd",
                                           ".ptw", ".ravi", ".seq", ".sfmov", ".tif",  ".tiff"});
    if (!counts) {
      ignored.push_back(path.filename());
    }
    return !counts;
  });
  if (!ignored.empty()) {
    warnings.push_back(fmt::format("Left out, as no recording: {}.", someOf(ignored)));
  }
  return paths;
}

/// One a line, relative to the list.
Paths shotsListedIn(const fs::path& list) {
  const std::string text = decodeText(readSmallFile(list), list.string());
  Paths paths;
  for (const Line& line : splitLines(text, list)) {
    std::string name(trimmed(line.text));
    if (name.empty() || name.starts_with('#')) {
      continue;
    }
    if (name.size() > 2 && name.starts_with('"') && name.ends_with('"')) {
      name = name.substr(1, name.size() - 2);
    }
    if (std::error_code absent; !exists(list.parent_path() / name, absent)) {
      std::ranges::replace(name, '\\', '/');
    }
    paths.push_back(list.parent_path() / name);
  }
  return paths;
}

Paths pathsOfShots(const Paths& inputs, const Setup& setup, const Registry& registry,
                   std::vector<std::string>& warnings) {
  if (inputs.size() != 1) {
    return shotsAmong(inputs, setup, registry, warnings);
  }
  const fs::path& input = inputs.front();
  if (std::error_code ignored; is_directory(input, ignored) || isPattern(input)) {
    return shotsAmong(entriesOf(input), setup, registry, warnings);
  }
  requireReadableFile(input);
  const bool isList = endsInOneOf(input, {"", ".txt", ".list", ".lst"}) && !isRecognised(input, {}, registry);
  return isList ? shotsListedIn(input) : inputs;
}

fs::path commonFolderOf(const std::vector<BatchShot>& shots) {
  fs::path folder = shots.front().input.parent_path();
  for (const BatchShot& shot : shots) {
    while (*shot.input.lexically_relative(folder).begin() == ".." || shot.input == folder) {
      folder = folder.parent_path();
    }
  }
  return folder;
}

/// As `inspect` would name them. Those that would share a name get a mark of their own path.
void nameResults(std::vector<BatchShot>& shots) {
  const fs::path folder = commonFolderOf(shots);
  std::map<std::string, int> uses;
  for (BatchShot& shot : shots) {
    shot.label = shot.input.lexically_relative(folder);
    shot.result = defaultResultFolder(shot.input).filename();
    ++uses[lowerCase(shot.result)];
  }
  for (BatchShot& shot : shots) {
    if (uses[lowerCase(shot.result)] > 1) {
      shot.result += "-" + sha256OfText(shot.label).substr(0, 12);
    }
  }
}

}  // namespace

ShotList findShots(const Paths& inputs, const Setup& setup, const Registry& registry) {
  ShotList list;
  std::set<fs::path> seen;
  for (const fs::path& path : pathsOfShots(inputs, setup, registry, list.warnings)) {
    const fs::path whole = (absolute(path) / "").lexically_normal().parent_path();
    if (whole.has_filename() && seen.insert(whole).second) {
      list.shots.push_back({whole});
    }
  }
  if (list.shots.empty()) {
    throw InputError("{} holds no shots; name a folder of recordings, or a text file with one path a line.",
                     inputs.size() == 1 ? inputs.front().string() : "The list");
  }
  nameResults(list.shots);
  return list;
}

std::optional<fs::path> ownSetupOf(const fs::path& shot) {
  for (const char* ending : {".setup.toml", ".toml"}) {
    if (std::error_code absent; is_regular_file(fs::path(shot).replace_extension(ending), absent)) {
      return fs::path(shot).replace_extension(ending);
    }
  }
  return std::nullopt;
}

}  // namespace heatwake
