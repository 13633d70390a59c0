#include "heatwake/io/result/view_change.h"

#include <algorithm>
#include <cmath>

namespace heatwake {
namespace {

using Place = std::complex<double>;

/// Pairs among so many of the largest flaws propose alignments.
constexpr std::size_t proposingFlaws = 14;

Place placeOf(Point point) { return {point.x, point.y}; }

struct Spot {
  Place centre;
  double radius = 0;
  double depth = noValue;
};

std::vector<Spot> spotsOf(const Indications& flaws) {
  std::vector<Spot> spots;
  for (const Indication& flaw : flaws) {
    spots.push_back({placeOf(flaw.centre()), flaw.diameter() / 2, flaw.depth});
  }
  std::ranges::stable_sort(spots, std::greater(), &Spot::radius);
  return spots;
}

struct Coincidence {
  Polygon landmarks;
  double score = 0;  ///< 1 for each pair that coincides exactly
};

/// A flaw that grows to one side moves its centre by as much as its radius grows.
Coincidence coincidenceUnder(const ViewChange& view, const std::vector<Spot>& earlier,
                             const std::vector<Spot>& later) {
  Coincidence found;
  for (const Spot& before : earlier) {
    const Place moved = view.factor * before.centre + view.offset;
    const Spot& now =
        std::ranges::min(later, {}, [&](const Spot& spot) { return std::norm(spot.centre - moved); });
    const double radius = std::abs(view.factor) * before.radius;
    const double miss =
        std::abs(now.centre - moved) / (2 + 0.3 * radius + std::max(now.radius - radius, 0.0));
    if (miss < 1) {
      // In a grid of inserts, only their depths tell one row from the next.
      const double likeness =
          std::min(now.radius / radius, radius / now.radius) *
          std::sqrt(std::fmin(std::min(now.depth / before.depth, before.depth / now.depth), 1));
      found.score += (1 - miss * miss / 2) * likeness;
      found.landmarks.insert(found.landmarks.end(), {{before.centre.real(), before.centre.imag()},
                                                     {now.centre.real(), now.centre.imag()}});
    }
  }
  return found;
}

}  // namespace

ViewChange viewChangeThrough(const Polygon& landmarks, double scale) {
  const double pairs = static_cast<double>(landmarks.size()) / 2;
  Place before = 0;
  Place now = 0;
  for (std::size_t i = 0; i + 1 < landmarks.size(); i += 2) {
    before += placeOf(landmarks[i]) / pairs;
    now += placeOf(landmarks[i + 1]) / pairs;
  }
  Place turn = 0;
  for (std::size_t i = 0; i + 1 < landmarks.size(); i += 2) {
    turn += (placeOf(landmarks[i + 1]) - now) * std::conj(placeOf(landmarks[i]) - before);
  }
  const Place factor = std::polar(scale, std::abs(turn) > 1e-9 ? std::arg(turn) : 0);
  return {factor, now - factor * before, ViewChange::Basis::landmarks};
}

ViewChange viewChangeOfFlaws(const Indications& earlier, const Indications& later, double scale) {
  const ViewChange same{scale};
  if (earlier.size() < 2 || later.size() < 2) {
    return same;
  }
  const std::vector<Spot> before = spotsOf(earlier);
  const std::vector<Spot> now = spotsOf(later);
  Coincidence best = coincidenceUnder(same, before, now);
  best.score += 0.5;  // what another view must do better
  const auto pointOf = [](const Spot& spot) { return Point{spot.centre.real(), spot.centre.imag()}; };
  const std::size_t first = std::min(before.size(), proposingFlaws);
  const std::size_t second = std::min(now.size(), proposingFlaws);
  for (std::size_t pair = 0; pair < first * first; ++pair) {
    for (std::size_t match = 0; pair / first < pair % first && match < second * second; ++match) {
      const std::array ends = {before[pair / first], now[match / second], before[pair % first],
                               now[match % second]};
      const double stretch =
          std::abs(ends[1].centre - ends[3].centre) - scale * std::abs(ends[0].centre - ends[2].centre);
      if (match / second != match % second &&
          std::abs(stretch) < 3 + 0.3 * (ends[1].radius + ends[3].radius)) {
        const ViewChange view = viewChangeThrough(
            {pointOf(ends[0]), pointOf(ends[1]), pointOf(ends[2]), pointOf(ends[3])}, scale);
        if (Coincidence other = coincidenceUnder(view, before, now);
            other.score > best.score && other.landmarks.size() >= 4) {
          best = std::move(other);
        }
      }
    }
  }
  if (best.landmarks.size() < 4) {
    return same;
  }
  ViewChange view = viewChangeThrough(best.landmarks, scale);
  view.basis = ViewChange::Basis::flaws;
  return view;
}

}  // namespace heatwake
