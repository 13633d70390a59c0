#pragma once

#include "heatwake/core/pipeline/registry.h"
#include "heatwake/io/report/report_style.h"
#include "heatwake/viewers/document/project.h"

namespace heatwake::viewer {

/// One step that has run, with all that was known after it.
struct Stage {
  std::string step;
  std::string signature;  ///< of what it was given, so that it need not run again
  std::vector<Port> outputs;
  std::shared_ptr<const Workspace> after;
};

/// A project as far as it has been computed. It never changes, so threads may share it.
struct Analysis {
  Job job;
  std::vector<Stage> stages;
  bool complete = false;  ///< every step of the recipe has run
  bool cancelled = false;
  bool outdated = false;  ///< the project has changed since, and is being analysed
  std::string failure;    ///< why it stopped otherwise

  /// After the last stage.
  const Workspace& workspace() const;
};

using StepListener = std::function<bool(std::string_view step, double fraction)>;

using StageListener = std::function<void(const Stage&)>;

enum class Extent { importOnly, wholeRecipe };

/// Runs the steps that differ from those of an earlier analysis, and those after them. Never throws: what was
/// done before a failure or a cancel is kept.
Analysis analyse(const Project& project, Extent extent, const Registry& registry,
                 const Analysis& earlier = {}, const StepListener& onProgress = {},
                 const StageListener& onStage = {});

/// The analysis at once, if it lacks only a person's decisions, whose new outlines then have no depth yet. It
/// is marked as outdated.
std::optional<Analysis> preview(Project project, const Registry& registry, const Analysis& earlier);

/// Writes the result folder, with its report. Returns warnings about what was there before.
std::vector<std::string> exportResult(const Analysis& analysis, const std::filesystem::path& folder,
                                      const Registry& registry, const StepListener& onProgress = {},
                                      const std::vector<ReportStyle::View>& views = {});

}  // namespace heatwake::viewer
