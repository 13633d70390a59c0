#pragma once

#include "heatwake/filters/characterise/fitted_maps.h"
#include "heatwake/filters/characterise/flaw_search.h"

namespace heatwake {

/// What is kept of a flaw's first fit. The fits themselves are large, and a shot may have hundreds.
struct FirstFit {
  Polygon outline;
  Hypothesis hypothesis;
  Whitening weights;  ///< as the search left them
  std::shared_ptr<const FlawPlane> plane;

  /// In pixels.
  double blur() const { return std::exp(hypothesis.values[Unknown::logBlur]); }
};

/// One indication on its way through the fit. Flaws that lie apart add their contrasts, to first order. So
/// each is first fitted alone, and then again beside those first fits of its neighbours.
class IndicationFit {
 public:
  /// The indications and the shot must outlive it.
  IndicationFit(const Indications& all, std::size_t index, const Shot& shot);

  void fitAlone(const Progress& progress);
  /// Also tries a floor of varying depth, if a flat one leaves much unexplained.
  void fitBeside(const std::vector<const FirstFit*>& neighbours, double outlinedLoss,
                 const Progress& progress);
  /// Whether it may be the shallowest part of damage at several depths.
  bool mayHaveLevels(bool touchesOthers) const;
  /// Returns whether it is, and has become the whole of that.
  bool tryLevels(const std::vector<Polygon>& ignored, const Progress& progress);

  /// Gives back an outline that a person settled, and keeps the fit's as a suggestion.
  void keepSettledOutline();

  /// Whether the indication's values are those of a fit.
  bool adopted() const { return adopted_; }
  bool hasFloor() const { return hasFloor_; }
  /// The share of its signal that is not explained; 1 without a fit.
  double misfit() const { return adopted_ ? misfit_.share() : 1; }
  const Indication& indication() const { return indication_; }
  const std::optional<FirstFit>& firstFit() const { return firstFit_; }
  /// Empty if the pixels' depths from `invert` stay.
  const std::optional<FittedMaps>& maps() const { return maps_; }

 private:
  std::optional<Observation> observation() const;
  void adoptBest(const Explanation& found, const Observation& seen);
  bool mayHaveFloor(const Observation& seen) const;
  void tryFloor(const ModelFit& flat, Observation seen, double outlinedLoss, const Progress& progress);
  void keepMaps(const Observation& seen, const PeriodCurves& contrast, Image depth);

  const Indications* all_;
  std::size_t index_;

  Shot shot_;  // with the paint that this flaw lies under
  Indication indication_;
  bool adopted_ = false;
  bool hasFloor_ = false;
  Misfit misfit_;
  double cavityExcess_ = 0;  // what a flat cavity leaves unexplained
  std::optional<FirstFit> firstFit_;
  std::optional<FittedMaps> maps_;
};

}  // namespace heatwake
