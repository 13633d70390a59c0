#include "heatwake/core/input/frame_series.h"

#include <algorithm>

#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/input/open_file.h"
#include "heatwake/core/input/presets.h"
#include "heatwake/core/input/series_times.h"
#include "heatwake/core/input/some_of.h"
#include "heatwake/core/support/parallel.h"

namespace heatwake {
namespace {

/// What one file of a series says of itself.
struct FrameFile {
  std::filesystem::path file;
  std::size_t index = 0;  ///< in the series
  SequenceInfo info;
  std::string refusal;  ///< a sentence, if it does not open
};

using FrameFiles = std::vector<FrameFile>;

/// What all frames must have in common, beside their unit.
std::string kindOf(const SequenceInfo& info) {
  return fmt::format("{}{} x {} {}", info.frames > 1 ? fmt::format("{} frames of ", info.frames) : "",
                     info.width, info.height, nameOf(info.storedType));
}

class FileSeries final : public Sequence {
 public:
  FileSeries(SequenceInfo info, Setup setup, Registry registry)
      : info_(std::move(info)), setup_(std::move(setup)), registry_(std::move(registry)) {}

  const SequenceInfo& info() const override { return info_; }
  StoredFrame stored(int frame) const override { return open(frame)->stored(0); }
  void read(int frame, std::span<float> pixels) const override { open(frame)->read(0, pixels); }

 private:
  SequencePtr open(int frame) const {
    const std::filesystem::path& file = info_.files.at(frame);
    SequencePtr one = openFile(file, setup_, registry_);
    const SequenceInfo& now = one->info();
    if (now.width != info_.width || now.height != info_.height || now.storedType != info_.storedType ||
        now.dimension != info_.dimension) {
      throw InputError("{} changed while its folder was open; wait until the export is complete.",
                       file.string());
    }
    return one;
  }

  SequenceInfo info_;
  Setup setup_;
  Registry registry_;
};

FrameFiles surveyFiles(const NamedSeries& series, const Setup& setup, const Registry& registry) {
  FrameFiles files(series.files.size());
  parallelFor(static_cast<int>(files.size()), [&](int index) {
    FrameFile& one = files[index];
    one = {.file = series.files[index], .index = static_cast<std::size_t>(index)};
    try {
      one.info = openFile(one.file, setup, registry)->info();
    } catch (const InputError& error) {
      one.refusal = error.what();
    }
  });
  return files;
}

/// What the lines above a text frame said.
Notes notesOf(const FrameFile& one) {
  std::vector<std::string> lines;
  lines.reserve(one.info.details.size());
  for (const auto& [key, value] : one.info.details) {
    lines.push_back(fmt::format("{}={}", key, value));
  }
  return Notes(lines);
}

/// The edge of one text frame may step evenly by chance, and look like labels. Such files follow those that
/// leave no doubt. Returns the setup with which all then agree.
Setup settleLabels(FrameFiles& files, const NamedSeries& series, const Setup& setup,
                   const Registry& registry) {
  const auto isPlainText = [](const FrameFile& one) {
    return one.refusal.empty() && !one.info.points &&
           (one.info.format == "Text" || one.info.format == "IRBIS text");
  };
  const auto labelsOf = [](const FrameFile& one) {
    const auto has = [&](const char* edge) { return one.info.details.contains(edge); };
    const bool ofRows = has("first column") || has("last column");
    return has("first row") || has("last row") ? (ofRows ? Labels::both : Labels::columns)
                                               : (ofRows ? Labels::rows : Labels::none);
  };
  std::map<Labels, std::size_t> votes;
  for (const FrameFile& one : files) {
    if (isPlainText(one)) {
      ++votes[labelsOf(one)];
    }
  }
  const bool anyAsks = std::ranges::any_of(
      files, [](const FrameFile& one) { return one.refusal.find("input.labels") != std::string::npos; });
  if (setup.input.text.labels || votes.empty() || (votes.size() == 1 && !anyAsks)) {
    return setup;
  }
  Setup settled = setup;
  settled.input.text.labels =
      std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
  files = surveyFiles(series, settled, registry);
  return settled;
}

std::string fileNameOf(const FrameFile& one) { return one.file.filename(); }

/// Takes the unreadable and the unusual files out, and returns a sentence on each sort.
std::vector<std::string> keepUsualFrames(FrameFiles& files, const std::string& name) {
  std::map<std::string, std::size_t> kinds;
  FrameFiles unreadable;
  for (const FrameFile& one : files) {
    if (one.refusal.empty()) {
      ++kinds[kindOf(one.info)];
    } else {
      unreadable.push_back(one);
    }
  }
  if (2 * unreadable.size() > files.size()) {
    throw InputError("{}", unreadable.front().refusal);
  }
  std::erase_if(files, [](const FrameFile& one) { return !one.refusal.empty(); });
  const auto [usual, count] =
      *std::ranges::max_element(kinds, {}, [](const auto& kind) { return kind.second; });
  if (2 * count <= files.size()) {
    throw InputError("{} mixes frames of several kinds ({}); keep each recording in a folder of its own.",
                     name, someOf(namesOf(kinds, [](const auto& kind) {
                       return fmt::format("{} of {}", kind.second, kind.first);
                     })));
  }
  std::vector<std::string> warnings;
  if (!unreadable.empty()) {
    warnings.push_back(fmt::format("Left out, as unreadable: {}. {}", someOf(namesOf(unreadable, fileNameOf)),
                                   unreadable.front().refusal));
  }
  const auto odd = std::ranges::stable_partition(
      files, [&usual = usual](const FrameFile& one) { return kindOf(one.info) == usual; });
  if (!odd.empty()) {
    warnings.push_back(fmt::format("Left out, as unlike the other frames ({}): {}.", usual,
                                   someOf(namesOf(odd, [](const FrameFile& one) {
                                     return fmt::format("{} ({})", fileNameOf(one), kindOf(one.info));
                                   }))));
  }
  files.erase(odd.begin(), odd.end());
  return warnings;
}

std::string storedUnitOf(const FrameFile& one) {
  const auto unit = one.info.details.find("stored unit");
  return unit == one.info.details.end() ? "" : unit->second;
}

/// Text that states no unit is judged by its values, and one frame's may happen to be whole, or very hot.
/// Such files follow the majority. Returns the setup with which all then agree.
Setup settleUnit(FrameFiles& files, const Setup& setup, const Registry& registry) {
  const auto calibrated = [](const FrameFile& one) { return one.info.dimension == Dimension::temperature; };
  const auto count = std::ranges::count_if(files, calibrated);
  if (count == std::ssize(files) || 2 * count < std::ssize(files)) {
    return setup;
  }
  const std::string unit = storedUnitOf(*std::ranges::find_if(files, calibrated));
  if (!std::ranges::all_of(
          files, [&](const FrameFile& one) { return storedUnitOf(one) == (calibrated(one) ? unit : ""); })) {
    return setup;
  }
  Setup settled = setup;
  settled.input.text.unit = unit;
  for (FrameFile& one : files) {
    if (!calibrated(one)) {
      one.info = openFile(one.file, settled, registry)->info();
    }
  }
  return settled;
}

void requireOneUnit(const FrameFiles& files) {
  const auto change = std::ranges::adjacent_find(
      files, [](const FrameFile& a, const FrameFile& b) { return a.info.dimension != b.info.dimension; });
  if (change != files.end()) {
    const auto unit = [](const FrameFile& one) {
      return one.info.dimension == Dimension::temperature ? "temperatures" : "counts";
    };
    throw InputError(
        "{} holds {} but {} holds {}; export all frames in one unit or, for text, set input.unit.",
        change->file.string(), unit(*change), fileNameOf(change[1]), unit(change[1]));
  }
}

void requireOneCorrection(const FrameFiles& files) {
  const auto change = std::ranges::adjacent_find(
      files, std::not_equal_to(), [](const FrameFile& one) { return one.info.emissivityApplied; });
  if (change != files.end()) {
    throw InputError("Only one of {} and {} is corrected for emissivity; export all frames alike.",
                     change->file.string(), fileNameOf(change[1]));
  }
}

/// Warnings that differ only in their numbers, and so in their file's name, are said once.
std::vector<std::string> warningsOf(const FrameFiles& files) {
  struct Said {
    std::size_t place = 0;
    std::size_t times = 0;
    bool alike = true;
  };
  std::vector<std::string> warnings;
  std::map<std::string, Said> said;
  for (const FrameFile& one : files) {
    for (const std::string& warning : one.info.warnings) {
      std::string gist = folded(warning);
      std::erase_if(gist, [](unsigned char letter) { return std::isalpha(letter) == 0; });
      Said& earlier = said.try_emplace(gist, Said{.place = warnings.size()}).first->second;
      if (earlier.times++ == 0) {
        warnings.push_back(warning);
      }
      earlier.alike = earlier.alike && warning == warnings[earlier.place];
    }
  }
  for (const auto& [gist, how] : said) {
    if (!how.alike || 2 * how.times < files.size()) {
      warnings[how.place] += fmt::format(" (In {} of the {} files.)", how.times, files.size());
    }
  }
  return warnings;
}

/// A frame may be a header that points to its data.
std::vector<std::filesystem::path> filesWithTheirData(const FrameFiles& files) {
  std::vector<std::filesystem::path> all;
  for (const FrameFile& one : files) {
    all.push_back(one.file);
    std::ranges::remove_copy(one.info.files, std::back_inserter(all), one.file);
  }
  return all;
}

}  // namespace

FoundRecording openFrameSeries(const NamedSeries& series, const Setup& setup, const Registry& registry) {
  const std::string name = inputName(series.pattern);
  FrameFiles files = surveyFiles(series, setup, registry);
  const Setup labelled = settleLabels(files, series, setup, registry);
  const std::vector<std::string> losses = keepUsualFrames(files, name);
  if (files.front().info.frames > 1) {
    throw InputError("{} are recordings of several frames each; name one of them.", name);
  }
  const Setup settled = settleUnit(files, labelled, registry);
  requireOneUnit(files);
  requireOneCorrection(files);

  SequenceInfo info = files.front().info;
  info.frames = static_cast<int>(files.size());
  info.times.clear();
  info.files.clear();
  info.warnings = warningsOf(files);
  info.warnings.insert(info.warnings.end(), losses.begin(), losses.end());
  std::vector<SeriesFrame> frames;
  if (files.back().index + 1 < series.files.size() && !losses.empty()) {
    info.details[cutShortDetail] = "yes";  // the last file is the one that a broken copy leaves half written
  }
  const Notes firstNotes = notesOf(files.front());
  for (const FrameFile& one : files) {
    const Notes notes = notesOf(one);
    requireOnePreset(firstNotes, notes, name);
    info.files.push_back(one.file);
    frames.push_back(
        {one.index, one.info.firstStamp, notes.clock(), notes.number({"frameindex", "framenumber"})});
    if (info.pixelSize && one.info.pixelSize != info.pixelSize) {
      info.pixelSize.reset();
      info.warnings.push_back(fmt::format("The files of {} disagree on the pixel size; give it.", name));
    }
  }
  std::vector<double> slots = placeInTime(info, series, frames, setup.camera.frameRate.has_value());
  info.details["files"] = fmt::format("{} to {}", fileNameOf(files.front()), fileNameOf(files.back()));
  const auto stored = std::make_shared<FileSeries>(info, settled, registry);
  info.files = filesWithTheirData(files);
  return {stored, info, std::move(slots)};
}

}  // namespace heatwake
