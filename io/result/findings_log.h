#pragma once

#include "heatwake/core/setup/acceptance.h"
#include "heatwake/io/result/ruling.h"

namespace heatwake {

/// A measured value that is held against a limit.
struct Quantity {
  double value = noValue;
  double sigma = noValue;
  bool mayBeMore = false;  ///< than even its sigma says
};

/// In the kind of unit in which the user wrote the limit. `power` is 2 for an area, and 0 for a share.
std::string spelledLike(const AcceptanceLimit& limit, Quantity quantity, int power);

/// The reasons of a verdict, each with the decision that it calls for.
struct FindingsLog {
  using Finding = std::pair<Decision, std::string>;

  std::vector<Finding> findings;

  Decision note(Decision decision, std::string sentence);
  /// `sign` is 1 for an upper limit, and -1 for a lower one.
  Decision hold(const std::string& subject, Quantity quantity, const Acceptance::Limit& limit, int sign,
                int power = 1);
  /// Lowers those from `first` on to at most this.
  void soften(std::size_t first, Decision most);
};

}  // namespace heatwake
