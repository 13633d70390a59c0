#pragma once

#include <filesystem>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/setup/entry.h"

namespace heatwake {

/// A panel with known flaws, by which a system is checked.
struct Standard {
  struct Flaw {
    std::string name;
    Point at;  ///< in metres, in any frame on the panel
    double diameter = 0;
    double depth = noValue;
    bool required = true;
  };

  std::filesystem::path file;
  std::string name;
  std::vector<Flaw> flaws;
  double leastSnr = 5;
  double diameterTolerance = 0.2;  ///< relative
  double depthTolerance = 0.2;
  int mostFalseCalls = 0;
  double validFor = 24 * 3600;
};

/// Throws InputError.
Standard readStandard(const std::filesystem::path& file);

/// One check of a standard. Its series have a value for each flaw, which is zero for one that was missed.
struct StandardCheck {
  std::string time;  ///< in UTC, as "2026-03-02T10:15:00Z"
  std::string recording;
  std::string sha256;
  bool passed = false;
  double diffusivity = 0;  ///< of the top layer; zero if it was not measured
  double diffusivitySigma = 0;
  std::vector<double> diameters;       ///< as the standard states them
  std::vector<double> found;           ///< 1 or 0
  std::vector<double> snr;             ///< also of one that was missed
  std::vector<double> diameterErrors;  ///< relative
  std::vector<double> depthErrors;
};

/// NAME.checks.toml beside the standard.
std::filesystem::path historyFileOf(const std::filesystem::path& standard);

/// The oldest first; none if there is no history. Throws InputError.
std::vector<StandardCheck> readChecks(const std::filesystem::path& standard);
void saveChecks(const std::filesystem::path& standard, const std::vector<StandardCheck>& checks);

/// Now, or SOURCE_DATE_EPOCH for those who compare whole results.
std::string timeNow();

/// What a result says of the latest check.
struct CheckCitation {
  std::string sentence;
  bool isValid = false;  ///< it passed, and is recent enough
};

CheckCitation citeLatestCheck(const std::filesystem::path& standard);

/// With standard.gives_diffusivity, it states the top layer's diffusivity and its tolerance from the latest
/// check that passed, unless the entries do. Throws InputError if no check has measured it.
void addDiffusivityOfStandard(std::vector<Entry>& entries);

}  // namespace heatwake
