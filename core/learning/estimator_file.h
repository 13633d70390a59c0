#pragma once

#include <filesystem>

#include "heatwake/core/learning/crack_estimator.h"

namespace heatwake {

/// Throws InputError if the file cannot be written, or would replace anything but an estimator.
void checkEstimatorPlace(const std::filesystem::path& file);

/// As TOML, in version 1 of the format "heatwake-crack-estimator".
void saveEstimator(const CrackEstimator& estimator, const std::filesystem::path& file);

/// Throws InputError for another kind of file, a damaged one or a later version.
CrackEstimator readEstimator(const std::filesystem::path& file);

}  // namespace heatwake
