#pragma once

#include <functional>

#include "heatwake/io/formats/mat/value.h"

namespace heatwake {

/// Something in a MAT file that could be the recording: one array, or a series of arrays that are its frames.
struct MatCandidate {
  DatasetChoice choice;
  std::vector<MatValue> arrays;
  bool series = false;
  std::vector<std::string> warnings;
  std::vector<MatValue> dates;  ///< ResearchIR's FrameN_DateTime, for those frames that have one
  bool mayBeCutShort = false;
};

/// Searches a struct whose fields are the file's variables. Candidates are named as MATLAB would reach them:
/// cube, shot.images, runs{2}, runs(2).cube, movie.cdata; and frame* for variables or fields frame1, frame2,
/// ...
std::vector<MatCandidate> findMatCandidates(const MatValue& variables);

/// The one that is `wanted`, or else the obvious one. A series is known to be of grey frames of one size.
MatCandidate chooseMatCandidate(const std::filesystem::path& file, std::vector<MatCandidate> candidates,
                                const std::optional<std::string>& wanted);

/// Year, month, day, hour, minute, second and millisecond.
using MatDate = std::array<double, 7>;

/// What the recording's info says of the chosen candidate.
SequenceInfo describeMat(const std::filesystem::path& file, const MatCandidate& chosen,
                         const FrameLayout& layout, TimeAxis time,
                         const std::function<MatDate(const MatValue&)>& dateOf = {});

[[noreturn]] void throwUnlikeMatFrames(const std::filesystem::path& file, const MatCandidate& series,
                                       std::size_t index);

}  // namespace heatwake
