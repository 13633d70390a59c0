#include "heatwake/core/pipeline/companion.h"

#include "heatwake/core/pipeline/open.h"

namespace heatwake {

SequencePtr openCompanion(const StepContext& context, const std::filesystem::path& file, const Setup& setup) {
  SequencePtr companion = openSequence(file, setup, context.registry);
  for (const std::string& warning : companion->info().warnings) {
    context.warn(fmt::format("{}: {}", file.filename().string(), warning));
  }
  return companion;
}

SequencePtr requireSameView(const StepContext& context, const std::filesystem::path& file,
                            SequencePtr companion) {
  const SequenceInfo& own = companion->info();
  const SequenceInfo& shot = context.input<Sequence>("sequence").info();
  if (own.width != shot.width || own.height != shot.height) {
    throw InputError(
        "{} has frames of {} x {} pixels, and the shot {} x {}; record both with the same window.",
        file.string(), own.width, own.height, shot.width, shot.height);
  }
  return companion;
}

}  // namespace heatwake
