#include "heatwake/io/batch/batch.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <thread>

#include <boost/algorithm/string/replace.hpp>
#include <fcntl.h>
#include <sys/file.h>

#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/support/descriptor.h"
#include "heatwake/io/batch/fingerprint.h"
#include "heatwake/io/batch/overview.h"
#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/digest.h"
#include "heatwake/io/result/result_folder.h"

namespace heatwake {
namespace {

namespace fs = std::filesystem;

Plan planOfBatch(const Batch& batch, Recipe recipe, const Registry& registry) {
  Plan plan = planWith(withOutput(std::move(recipe)), batch.overrides, registry);
  if (!runsStep(plan, "output")) {
    throw InputError("A batch keeps only what the output step writes; switch that on.");
  }
  return plan;
}

Arguments& outputArgumentsIn(Plan& plan) {
  return std::ranges::find_if(plan, [](const PlannedStep& planned) { return planned.step.name == "output"; })
      ->arguments;
}

ShotStatus analyseShot(const Batch& batch, const BatchShot& shot, const Registry& registry,
                       const RunOptions& options) {
  const Progress waiting([&](double) { return !options.onProgress || options.onProgress("check", 0); });
  // The system lifts the lock when its holder dies. If locks are not supported, we carry on without one.
  const Descriptor lock(open((batch.folder / batchMark / shot.result).c_str(),
                             O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666));
  while (flock(lock.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    waiting(0);
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }

  Job job{.input = shot.input,
          .setup = setupWith(batch.setup ? batch.setup : ownSetupOf(shot.input), batch.overrides),
          .resultFolder = batch.folder / shot.result};
  Recipe recipe = recipeFor(batch.recipe, job.setup);
  job.recipeName = recipe.name;
  Plan plan = planOfBatch(batch, std::move(recipe), registry);
  SequencePtr recording = openSequence(job.input, job.setup, registry);
  const std::vector<fs::path>& files = recording->info().files;
  const std::string digest = sha256Of(files.empty() ? std::vector{job.input} : files, waiting);
  const std::string fingerprint = fingerprintOf(*recording, digest, job.setup, plan);
  if (isWholeResultOf(job.resultFolder, fingerprint)) {
    return ShotStatus::unchanged;
  }
  checkResultFolder(job.resultFolder);
  // The fingerprint is stored in the result itself, so that neither can exist without the other.
  outputArgumentsIn(plan)["fingerprint"] = fingerprint;
  job.inputSha256 = [&](const Progress&) { return std::string(digest); };
  runPlan(plan, job, registry, options, {.products = {{"opened", std::move(recording)}}});
  return ShotStatus::done;
}

}  // namespace

std::string_view nameOf(ShotStatus status) {
  constexpr std::array names = {"not-run", "done", "unchanged", "failed"};
  return names.at(static_cast<std::size_t>(status));
}

void claimBatchFolder(const fs::path& folder) {
  std::error_code failure;
  if (exists(folder, failure) && !exists(folder / batchMark, failure) &&
      !(is_directory(folder, failure) && fs::is_empty(folder, failure))) {
    throw InputError(
        "Cannot write the batch to '{}': it is neither empty nor an earlier batch; choose another folder "
        "with --out.",
        folder.string());
  }
  if (create_directories(folder / batchMark, failure); failure) {
    throw InputError("Cannot write the batch to '{}': {}; choose another folder with --out.", folder.string(),
                     failure.message());
  }
}

Setup checkedSetupOf(const Batch& batch, const Registry& registry) {
  Setup setup = setupWith(batch.setup, batch.overrides);
  Plan plan = planOfBatch(batch, recipeFor(batch.recipe, setup), registry);
  if (const auto* file = std::get_if<fs::path>(&outputArgumentsIn(plan).at("template"))) {
    readReportStyle(*file);
  }
  ReportStyle().addPhotograph(setup);
  return setup;
}

ShotList beginBatch(const Batch& batch, const std::vector<fs::path>& inputs, const Registry& registry) {
  ShotList list = findShots(inputs, checkedSetupOf(batch, registry), registry);
  claimBatchFolder(batch.folder);
  // If the batch is killed, the earlier overview must not speak for results that have been replaced.
  writeOverview(batch, list.shots, std::vector<ShotEnding>(list.shots.size()));
  return list;
}

ShotEnding runShot(const Batch& batch, const BatchShot& shot, const Registry& registry,
                   const RunOptions& options) {
  try {
    return {analyseShot(batch, shot, registry, options)};
  } catch (const Cancelled&) {
    throw;
  } catch (const std::exception& error) {
    // Like a result, a batch does not reveal the folders above its shots, so the message loses them.
    const std::string above = shot.input.string().substr(0, shot.input.string().size() - shot.label.size());
    const std::string failure = error.what();
    return {ShotStatus::failed, above.size() > 1 ? boost::replace_all_copy(failure, above, "") : failure};
  }
}

}  // namespace heatwake
