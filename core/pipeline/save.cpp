#include "heatwake/core/pipeline/save.h"

#include <algorithm>
#include <utility>

#include "heatwake/core/data/plain_sequence.h"
#include "heatwake/core/support/draft_folder.h"
#include "heatwake/core/support/words.h"

namespace heatwake {

SequencePtr asCalibrated(SequencePtr sequence) {
  SequenceInfo info = sequence->info();
  info.storedType = SampleType::float32;
  return plainSequence(std::move(info), [source = std::move(sequence)](int frame) -> StoredFrame {
    const auto pixels = std::make_shared<std::vector<float>>(source->info().pixelsPerFrame());
    source->read(frame, *pixels);
    return {SampleType::float32, std::as_bytes(std::span(*pixels)), pixels};
  });
}

SequencePtr asCounts(SequencePtr sequence) {
  SequenceInfo info = sequence->info();
  info.dimension = Dimension::counts;
  return plainSequence(std::move(info),
                       [source = std::move(sequence)](int frame) { return source->stored(frame); });
}

const Writer& writerFor(const std::filesystem::path& file, const Registry& registry) {
  std::vector<std::string> known;
  for (const Writer& writer : registry.writers()) {
    if (std::ranges::count(writer.extensions, folded(file.extension().string()), folded) > 0) {
      return writer;
    }
    known.insert(known.end(), writer.extensions.begin(), writer.extensions.end());
  }
  throw InputError("{}: the extension names no format that heatwake writes; end the name with {}.",
                   file.string(), listed(known));
}

void saveSequence(const Sequence& sequence, const std::filesystem::path& file, const Writer& writer,
                  const Progress& progress) {
  if (std::error_code ignored; exists(file, ignored) && !is_regular_file(file, ignored)) {
    throw InputError("{}: this is a folder or a device; choose another name.", file.string());
  }
  if (const auto& points = sequence.info().points; points && !writer.keepsPointData) {
    throw InputError(
        "{}: {} has no place for {}; end the name with .csv.", file.string(), writer.name,
        points->isScan() ? "the positions and frequencies of a scan" : "the names and the start of curves");
  }
  const DraftFolder folder(file);
  try {
    writer.write(sequence, folder.draft(), progress);
  } catch (const InputError& error) {
    throw InputError("{}", folder.hiddenIn(error.what()));
  }
  sequence.stored(0);  // a reader notices only at its next frame that the file has changed
  folder.publish();
}

}  // namespace heatwake
