#pragma once

#include "heatwake/core/learning/crack_estimator.h"
#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

struct TrainingRequest {
  CrackDomain domain;
  int cracks = 240;  ///< to train on; a quarter as many more are held out
};

/// The request that a setup and a table of options make, whose items are named as the flags of
/// `heatwake train`. Throws InputError for what is missing or at odds.
TrainingRequest trainingRequestFrom(const Setup& setup, const Entry& options);

/// Two rising lengths, as a list or as "2mm..12mm".
ValueRange lengthRangeFrom(const Entry& entry);

/// Simulates the cracks and trains on them. The same request gives the same estimator.
CrackEstimator trainCrackEstimator(const TrainingRequest& request, const Progress& progress = {});

}  // namespace heatwake
