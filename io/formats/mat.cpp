#include "heatwake/io/formats/mat.h"

#include <set>

#include "heatwake/io/formats/mat/candidates.h"
#include "heatwake/io/formats/mat/elements.h"
#include "heatwake/io/formats/mat/library.h"
#include "heatwake/io/formats/mat/version_73.h"
#include "heatwake/io/formats/support/array_frames.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/slab_cache.h"

namespace heatwake {
namespace {

/// The candidate that was chosen, and the file that it lies in.
struct MatRecording {
  std::filesystem::path file;
  std::vector<MatElement> elements;
  std::shared_ptr<MatFile> library;
  MatCandidate candidate;
  TimeAxis time = TimeAxis::last;
};

FrameLayout matLayout(const MatRecording& recording, const SampleCoding& coding) {
  return layoutOfArray(recording.file, recording.candidate.choice.shape, IndexOrder::firstFastest,
                       recording.time, coding);
}

/// Checks the variables before matio reads them, because matio does not notice damaged data.
void verifyMatVariables(const MatRecording& recording, const Extent& extent) {
  std::set<std::size_t> seen;
  std::uint64_t bytes = 0;
  for (const MatValue& array : recording.candidate.arrays) {
    if (seen.insert(array.variable).second) {
      bytes += verifiedSize(recording.elements[array.variable]);
    }
  }
  // MATLAB stores whole numbers in the narrowest type that holds them, so a value may take a single byte.
  if (extent.pixelsPerFrame() * extent.frames > bytes) {
    throwDamaged(recording.file, "it announces more values than it holds");
  }
}

SequencePtr openMatVariable(const MatRecording& recording) {
  const MatValues values = locateMatValues(recording.elements[recording.candidate.arrays.front().variable]);
  const FrameLayout layout = matLayout(recording, values.coding);
  if (layout.totalBytes() != values.announcedBytes) {
    throwDamaged(recording.file, "an array's sizes disagree with the number of its values");
  }
  SequenceInfo info = describeMat(recording.file, recording.candidate, layout, recording.time);
  FrameSource frames = arrayFrames(values.source, values.offset, layout, info);
  return streamedSequence(std::move(info), std::move(frames));
}

SequencePtr openNestedMatArray(const MatRecording& recording) {
  matvar_t* array = recording.candidate.arrays.front().array;
  const FrameLayout layout = matLayout(recording, codingOfClass(*array));
  verifyMatVariables(recording, layout.extent);

  const auto read = [library = recording.library, array](std::uint64_t offset, std::span<std::byte> target) {
    library->read(*array, offset, target);
  };
  SlabLoader load = [read, layout](int first, int, std::span<std::byte> slab) {
    read(first * layout.frameBytes(), slab);
  };
  if (layout.interleaved) {
    load = interleavedLoader(layout, maxSlabBytes, [read](std::uint64_t offset, std::uint64_t size) {
      const Buffer curves(size);
      read(offset, curves.span());
      return curves.bytes();
    });
  }
  // matio unpacks from the array's start for every block, so the blocks are as large as may be.
  const bool compressed = recording.elements[recording.candidate.arrays.front().variable].compressed;
  const int depth = compressed || layout.interleaved ? layout.extent.frames : 1;
  return streamedSequence(describeMat(recording.file, recording.candidate, layout, recording.time),
                          framesFromSlabs(layout, depth, load));
}

SequencePtr openMatSeries(const MatRecording& recording) {
  const std::vector<MatValue>& arrays = recording.candidate.arrays;
  const matvar_t& last = *arrays.back().array;
  for (std::size_t index = 0; index < arrays.size(); ++index) {
    if (arrays[index].array->class_type != last.class_type) {
      throwUnlikeMatFrames(recording.file, recording.candidate, index);
    }
  }
  const FrameLayout layout = matLayout(recording, codingOfClass(last));
  verifyMatVariables(recording, layout.extent);
  const auto dateOf = [&](const MatValue& value) {
    verifiedSize(recording.elements[value.variable]);
    const SampleCoding coding = codingOfClass(*value.array);
    const Buffer stored(MatDate().size() * coding.bytes);
    recording.library->read(*value.array, 0, stored.span());
    std::array<float, MatDate().size()> parts{};
    convertSamples(decodeSamples(stored.bytes(), coding), parts);
    MatDate date{};
    std::ranges::copy(parts, date.begin());
    return date;
  };
  return streamedSequence(describeMat(recording.file, recording.candidate, layout, recording.time, dateOf),
                          [library = recording.library, arrays, layout](int frame) {
                            const Buffer samples(layout.frameBytes());
                            library->read(*arrays[frame].array, 0, samples.span());
                            return decodeFrame(samples.bytes(), layout);
                          });
}

}  // namespace

SequencePtr openMat(const std::filesystem::path& file, const Setup& setup) {
  const ByteSourcePtr source = mapFile(file);
  if (isMat73(source->read(0, 128).text())) {
    return openMat73(file, setup);
  }
  MatRecording recording{.file = file, .elements = listMatElements(source)};
  recording.library = std::make_shared<MatFile>(file, recording.elements.size());

  std::vector<MatCandidate> candidates = findMatCandidates(recording.library->outline());
  const bool cut = !recording.elements.empty() && recording.elements.back().cut;
  if (cut && candidates.empty()) {
    throwDamaged(file, "it ends within a variable");
  }
  recording.candidate = chooseMatCandidate(file, std::move(candidates), setup.input.dataset);
  const MatValue& first = recording.candidate.arrays.front();
  recording.candidate.mayBeCutShort = cut && first.variable + 1 < recording.elements.size();

  if (recording.candidate.series) {
    return openMatSeries(recording);
  }
  recording.time =
      chooseTimeAxis(file, recording.candidate.choice.shape, setup.input.timeAxis, TimeAxis::last);
  const bool topLevel = first.array == recording.library->variables()[first.variable].get();
  return topLevel ? openMatVariable(recording) : openNestedMatArray(recording);
}

}  // namespace heatwake
