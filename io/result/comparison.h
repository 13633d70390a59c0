#pragma once

#include <complex>

#include "heatwake/io/result/stored_result.h"

namespace heatwake {

/// Takes an earlier result's pixels to a later one's, each as indicationsOnPart() has them: later = factor *
/// earlier + offset, as complex numbers x
/// + iy.
struct ViewChange {
  enum class Basis { landmarks, flaws, sameView, partCoordinates };

  std::complex<double> factor = 1;
  std::complex<double> offset = 0;
  Basis basis = Basis::sameView;

  Point operator()(Point earlier) const;
  Polygon operator()(Polygon earlier) const;
};

enum class FlawFate { appeared, grew, merged, undetermined, unchanged, shrank, missing, outOfView };

std::string_view nameOf(FlawFate fate);
std::string_view nameOf(ViewChange::Basis basis);

/// One flaw of the later result with those of the earlier one that it covers, or an earlier one that none
/// does. Lengths are in the later result's pixels, and depths in metres.
struct FlawChange {
  FlawFate fate = FlawFate::unchanged;
  std::optional<int> later;
  std::vector<int> earlier;
  Point place;
  double diameterBefore = noValue;
  double diameterNow = noValue;
  double growthSigma = noValue;
  double depthChange = noValue;
  double depthChangeSigma = noValue;
  bool shallower = false;  ///< beyond the uncertainty
};

struct Comparison {
  ViewChange view;
  std::vector<FlawChange> changes;  ///< the gravest first
  std::vector<std::string> warnings;
  double years = noValue;  ///< between the two inspections, if their dates tell

  /// "1 new, 2 grown", or "No change beyond the uncertainty".
  std::string headline() const;
};

/// `landmarks` are pairs of points: each in the earlier result, then in the later one. Without any, the
/// part's coordinates align the views if both have them, and else the flaws do. Throws InputError if a result
/// did not look for flaws, or only one has a scale.
Comparison compareResults(const StoredResult& earlier, const StoredResult& later,
                          const Polygon& landmarks = {});

}  // namespace heatwake
