#include "heatwake/core/input/frame_folder.h"

#include <algorithm>
#include <set>

#include "heatwake/core/input/open_file.h"
#include "heatwake/core/input/some_of.h"

namespace heatwake {
namespace {

/// A series of names, and what its files turn out to be.
struct Prospect {
  NamedSeries names;
  std::optional<SequenceInfo> sample;  ///< of a file that opens
  std::string refusal;                 ///< by a reader that knows the format

  std::size_t size() const { return names.files.size(); }
  bool opens() const { return sample.has_value(); }
  bool isRefused() const { return !sample && !refusal.empty(); }
  bool isFrames() const { return size() > 1 && sample && sample->frames == 1 && !sample->points; }
  std::string label() const {
    return size() > 1 ? fmt::format("\"{}\" ({} files)", names.pattern, size())
                      : names.files.front().string();
  }
};

bool isNeverAFrame(const std::filesystem::path& entry) {
  std::error_code ignored;
  return entry.filename().native().starts_with('.') || is_directory(entry, ignored);
}

bool isThumbnails(const Prospect& prospect) {
  const std::string name = folded(prospect.names.files.front().filename().native());
  return name.find("thumb") != std::string::npos || name.find("preview") != std::string::npos;
}

/// Tries a few files, since any one may be damaged.
Prospect prospectOf(NamedSeries names, const Setup& setup, const Registry& registry) {
  Prospect prospect{.names = std::move(names)};
  const std::size_t last = prospect.size() - 1;
  for (const std::size_t index : std::set<std::size_t>{0, last / 4, last / 2, last - last / 4, last}) {
    const std::filesystem::path& file = prospect.names.files[index];
    try {
      if (isRecognised(file, setup, registry)) {
        prospect.sample = openFile(file, setup, registry)->info();
        break;
      }
    } catch (const InputError& error) {
      prospect.refusal = prospect.refusal.empty() ? error.what() : prospect.refusal;
    }
  }
  return prospect;
}

template <class Test>
std::vector<Prospect> prospectsThat(const std::vector<Prospect>& prospects, Test test) {
  std::vector<Prospect> chosen;
  std::ranges::copy_if(prospects, std::back_inserter(chosen), test);
  return chosen;
}

/// A stray file that happens to open is no stand-in for frames that do not. Throws what stops those.
void requireLongestOpens(const std::vector<Prospect>& prospects, const Setup& setup,
                         const Registry& registry) {
  const auto longest = std::ranges::max_element(prospects, {}, &Prospect::size);
  if (longest == prospects.end() || longest->size() == 1) {
    return;
  }
  const auto serves = [&](const Prospect& other) {
    return other.opens() && (other.size() == longest->size() || other.sample->frames > 1 ||
                             (other.isFrames() && !longest->isRefused()));
  };
  if (std::ranges::none_of(prospects, serves)) {
    openFile(longest->names.files.front(), setup, registry);
  }
}

Prospect choose(const std::vector<Prospect>& prospects, const std::filesystem::path& input) {
  const std::vector<Prospect> series = prospectsThat(prospects, &Prospect::isFrames);
  if (series.size() > 1) {
    throw InputError(
        "{} holds several series of frames: {}; choose one by giving its pattern, in quotation marks, as the "
        "input.",
        input.string(), someOf(namesOf(series, &Prospect::label)));
  }
  if (!series.empty()) {
    return series.front();
  }
  const std::vector<Prospect> readable = prospectsThat(prospects, &Prospect::opens);
  if (readable.empty()) {
    if (const auto refused = prospectsThat(prospects, &Prospect::isRefused); !refused.empty()) {
      throw InputError("{}", refused.front().refusal);
    }
    throw InputError(
        "{} holds no file that heatwake reads; name the folder in which the frames themselves lie.",
        input.string());
  }
  if (readable.size() > 1 || readable.front().size() > 1) {
    std::vector<std::string> names;
    for (const Prospect& prospect : readable) {
      names.insert(names.end(), prospect.names.files.begin(), prospect.names.files.end());
    }
    throw InputError("{} holds several recordings, not numbered frames: {}; name one of them.",
                     input.string(), someOf(names));
  }
  return readable.front();
}

/// Notes and the like are only counted. What could have been meant as frames gets a warning.
void warnOfStrays(SequenceInfo& info, const std::vector<Prospect>& prospects, const Prospect& chosen) {
  std::vector<std::string> lookalikes;
  for (const Prospect& other : prospects) {
    if (other.names.files == chosen.names.files) {
      continue;
    }
    if (other.sample && other.sample->width == info.width && other.sample->height == info.height) {
      lookalikes.push_back(other.label());
    } else if (other.isRefused() && other.size() > 2) {
      info.warnings.push_back(fmt::format("Ignored, as unreadable: {}. {}", other.label(), other.refusal));
    }
  }
  if (!lookalikes.empty()) {
    info.warnings.push_back(
        fmt::format("Ignored, as named unlike the frames, though of their size: {}.", someOf(lookalikes)));
  }
}

void countIgnored(SequenceInfo& info, const std::vector<std::filesystem::path>& entries) {
  const std::set used(info.files.begin(), info.files.end());
  std::vector<std::string> ignored;
  for (const std::filesystem::path& entry : entries) {
    if (!used.contains(entry)) {
      ignored.push_back(entry.filename());
    }
  }
  if (!ignored.empty()) {
    info.details["ignored files"] = fmt::format("{}: {}", ignored.size(), someOf(ignored));
  }
}

}  // namespace

FoundRecording openAmong(const std::vector<std::filesystem::path>& entries,
                         const std::filesystem::path& input, const Setup& setup, const Registry& registry) {
  std::vector<std::filesystem::path> files = entries;
  std::erase_if(files, isNeverAFrame);
  std::vector<Prospect> prospects;
  for (NamedSeries& names : seriesByName(files)) {
    prospects.push_back(prospectOf(std::move(names), setup, registry));
  }
  if (std::ranges::any_of(prospects, [](const Prospect& one) {
        return !isThumbnails(one) && (one.sample || one.size() > 2);
      })) {
    std::erase_if(prospects, isThumbnails);
  }
  requireLongestOpens(prospects, setup, registry);
  const Prospect chosen = choose(prospects, input);
  FoundRecording found;
  if (chosen.size() > 1) {
    found = openFrameSeries(chosen.names, setup, registry);
  } else {
    found.frames = openFile(chosen.names.files.front(), setup, registry);
    found.info = found.frames->info();
    if (found.info.files.empty()) {
      found.info.files = chosen.names.files;
    }
    found.info.details["files"] = chosen.names.files.front().filename();
  }
  warnOfStrays(found.info, prospects, chosen);
  countIgnored(found.info, entries);
  return found;
}

}  // namespace heatwake
