#pragma once

#include "support/inspection.h"
#include "support/trial.h"

namespace heatwake::validation {

/// A result over its truth, less one, and its stated sigma as a share of that truth.
struct Deviation {
  double error = noValue;
  double sigma = noValue;

  /// A value that is not given is not wrong.
  bool isWrong() const { return std::abs(error) > 3 * sigma; }
  std::string text() const;
};

/// What a recipe says of a trial's flaw.
struct Reading {
  Indication found;    ///< without an outline if the flaw was missed
  Deviation diameter;  ///< of a groove, its mean width
  Deviation depth;
  bool kindIsWrong = false;
  int otherCalls = 0;
  std::vector<std::string> warnings;

  /// NaN if the method gave none.
  double estimate(const std::string& method, std::string_view name) const;
  /// The kind, the flags and the number of other indications.
  std::string remarks() const;
};

/// The true depth counts from the top of the stated part, so it leaves out layers that the setup omits.
Reading readingOf(const testing::Trial& trial, const SequencePtr& shot, const Setup& setup,
                  const std::string& recipe = "inspect",
                  const std::map<std::string, std::string>& settings = {});

}  // namespace heatwake::validation
