#pragma once

#include <array>
#include <optional>
#include <string>

#include "heatwake/core/data/indication.h"
#include "heatwake/core/data/step_log.h"
#include "heatwake/core/data/structure.h"
#include "heatwake/core/support/progress.h"
#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/characterise/inversion/rajic_inversion.h"

namespace heatwake {

enum class ReviewAction {
  annotate,
  dismiss,
  add,
  accept,
  reject,
  reclassify,
  redraw,
  split,
  merge,
  takeFit,
  lock,
  unlock,
  acceptPart,
  rejectPart
};
inline constexpr auto reviewActionNames = std::to_array<std::string_view>(
    {"annotate", "dismiss", "add", "accept", "reject", "reclassify", "redraw", "split", "merge", "take-fit",
     "lock", "unlock", "accept-part", "reject-part"});

/// The first four are those of FlawKind.
enum class ReviewKind { unknown, disbond, materialLoss, inclusion, surfaceMark, structure };
inline constexpr auto reviewKindNames = std::to_array<std::string_view>(
    {"unknown", "disbond", "material-loss", "inclusion", "surface-mark", "structure"});

/// What a person decided. Numbers change when an analysis is run anew, so a decision names outlines.
struct ReviewDecision {
  ReviewAction action = ReviewAction::annotate;
  std::vector<Polygon> outlines;      ///< several for merge and acceptPart
  std::vector<Polygon> replacements;  ///< for redraw and split
  ReviewKind kind = ReviewKind::unknown;
  std::string person;
  std::optional<std::string> note;
  bool fitsDepth = true;
};

/// Warnings name indications that are gone by their numbers, so those are not given out again.
struct DismissedNumbers {
  int highest = 0;
};

/// All that a decision may change.
struct Reviewed {
  Indications indications;
  DismissedNumbers dismissed;
  Structure structure;
  /// Absent if depth is measured after the decision, or not at all.
  std::optional<DepthMaps> maps;
};

/// Changes only the indications that the decision names, and returns whether it has changed the maps. A
/// decision that no longer fits the indications is not applied, and the log says why.
bool applyDecision(const ReviewDecision& decision, Reviewed& reviewed, const Shot& shot, const StepLog& log,
                   const Progress& progress = {});

}  // namespace heatwake
