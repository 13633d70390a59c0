#pragma once

#include "heatwake/core/pipeline/run.h"
#include "heatwake/io/qualify/pod_table.h"

namespace heatwake {

/// Model-assisted: simulated flaws in the user's own sound shot, sought by the real recipe.
struct PodTrial {
  struct AtDepth {
    double depth = 0;
    PodStudy study;  ///< in millimetres
    /// What the shot's coverage says of an open flaw: for half of the shots, and surely.
    double typical = noValue;
    double sure = noValue;
  };

  std::string flaw;  ///< in words
  std::vector<AtDepth> depths;

  std::string text() const;
  std::string json() const;
  Chart chart() const;
};

/// `options` is a table with any of depths, gap and flaws. Throws InputError if the shot has no scale,
/// material, cold frames or room.
PodTrial runPodTrial(const Job& job, const Plan& plan, const Entry& options, const Registry& registry,
                     const Progress& progress = {});

}  // namespace heatwake
