#include "heatwake/filters/characterisation/flaw_case.h"

#include <algorithm>
#include <cmath>

#include "heatwake/filters/characterisation/verdict.h"

namespace heatwake {
namespace {

/// Shares of a flaw's own signal that its neighbours add: from which it is fitted again, and is flagged.
constexpr double noticeableNeighbours = 0.005;
constexpr double disturbingNeighbours = 0.03;
/// A floor of varying depth is tried only for a misfit that is this far beyond chance.
constexpr double significantExcess = 50;
/// A floor that varies by less than this is the flat one, fitted less exactly.
constexpr double leastUnevenness = 0.08;

/// Whether heat from the sketched flaw can reach the samples in time.
bool warms(const FlawSketch& other, const Observation& seen, const KnownShot& known) {
  if (other.outline.empty()) {
    return false;
  }
  const double reach = 4 * spreadOf(other.hypothesis, known, seen.bins.back().time) + 3;
  const SampleGrid& grid = seen.grid;
  return std::ranges::any_of(other.outline, [&](Point vertex) {
    return std::hypot(vertex.x - std::clamp(vertex.x, grid.xOf(0), grid.xOf(grid.columns - 1)),
                      vertex.y - std::clamp(vertex.y, grid.yOf(0), grid.yOf(grid.rows - 1))) < reach;
  });
}

PeriodCurves contrastOf(const std::vector<FlawSketch>& neighbours, const Observation& seen,
                        const KnownShot& known) {
  PeriodCurves sum = PeriodCurves::Zero(periodCount, seen.grid.count());
  for (const FlawSketch& sketch : neighbours) {
    if (const auto fit = warms(sketch, seen, known)
                             ? ModelFitter(seen, known).start(sketch.outline, sketch.hypothesis)
                             : std::nullopt) {
      sum += fit->contrast;
    }
  }
  return sum;
}

}  // namespace

void FlawCase::fitAlone(const Progress& progress) {
  auto seen = observation();
  if (const auto found = seen ? explain(indication_, *seen, *known_, progress) : std::nullopt) {
    conclude(*found, *seen);
    sketch_ = {found->best.outline(), found->best.hypothesis, seen->whitening(0, 0)};
  }
}

void FlawCase::fitBeside(const std::vector<FlawSketch>& neighbours, const Progress& progress) {
  if (!sketch_) {
    return;
  }
  Observation seen = *observation();
  seen.whitening *= sketch_->weight / seen.whitening(0, 0);
  const PeriodCurves others = contrastOf(neighbours, seen, *known_);
  const double share = std::sqrt(seen.whitened(seen.logRatiosOf(others)).squaredNorm() / misfit_.signal);
  seen.neighbours = others;
  const bool disturbed = share > noticeableNeighbours;
  auto fit = disturbed || mayHaveFloor()
                 ? ModelFitter(seen, *known_).start(sketch_->outline, sketch_->hypothesis)
                 : std::nullopt;
  if (fit && disturbed) {
    const auto alone = adopted_ ? std::optional(indication_) : std::nullopt;
    const Explanation found = reconsidered(*fit, seen, *known_);
    conclude(found, seen);
    fit = found.best;
    if (adopted_ && alone) {
      // What they do to each other beyond adding up is taken as half of what adding up did.
      indication_.depthSigma = std::hypot(indication_.depthSigma, (indication_.depth - alone->depth) / 2);
      indication_.diameterSigma =
          std::hypot(indication_.diameterSigma, (indication_.diameter() - alone->diameter()) / 2);
    }
  }
  if (fit && mayHaveFloor()) {
    tryFloor(*fit, seen, progress);
  }
  if (adopted_ && share > disturbingNeighbours) {
    indication_.flag("disturbed-by-neighbour",
                     "Heat from another flaw reaches it; that is taken out, but only to first order.");
  }
}

std::optional<Observation> FlawCase::observation() const {
  const Indication& sized = (*all_)[index_];
  if (sized.hasFlag("surface-mark") || !(sized.area() > 0)) {
    return std::nullopt;
  }
  return observe(*all_, index_, *shot_,
                 std::isfinite(sized.depth) ? diffusionTime(known_->medium, sized.depth) / 4 : 0,
                 known_->crossingRate);
}

void FlawCase::conclude(const Explanation& found, const Observation& seen) {
  const FitVerdict verdict = judge(found, seen, *known_);
  indication_ = (*all_)[index_];
  const bool pixelsSayMore = verdict.misfit.isPoor() && std::isfinite(indication_.depth);
  adopted_ = verdict.refusal.empty();
  misfit_ = verdict.misfit;
  adopt(indication_, found.best, verdict, seen, *known_);
  if (adopted_) {
    show(seen, found.best.contrast, Image(seen.grid.columns, seen.grid.rows, indication_.depth));
  }
  if (!adopted_ || pixelsSayMore) {
    maps_.reset();
  }
}

bool FlawCase::mayHaveFloor() const {
  return indication_.polarity == Polarity::hot && known_->unstatedCoatTime == 0 &&
         misfit_.share() > negligibleMisfit && misfit_.share() < 0.5 &&
         misfit_.excess > significantExcess * misfit_.texture;
}

void FlawCase::tryFloor(const ModelFit& flat, const Observation& seen, const Progress& progress) {
  const auto floor = fitFloor(flat, seen, *known_, progress);
  if (floor && floor->unevenness > leastUnevenness && floor->misfit.excess < misfit_.excess / 4 &&
      !floor->misfit.isPoor()) {
    adopted_ = true;
    misfit_ = floor->misfit;
    adopt(indication_, *floor);
    show(seen, floor->contrast, floor->wall);
  }
}

void FlawCase::show(const Observation& seen, const PeriodCurves& contrast, Image depth) {
  addCoreCurves(indication_.estimates["model"], seen, contrast,
                innerPart(samplesWithin(seen.grid, indication_.outline), 0.6));
  maps_ = fittedMaps(seen, contrast, std::move(depth));
}

}  // namespace heatwake
