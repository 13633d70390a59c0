#include "heatwake/core/heat/solver/time_steps.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace heatwake {
namespace {

/// A step over the time since the last switch. Splitting errs at a crack's tip: at 0.12, by 0.6 % of the
/// contrast.
constexpr double stepGrowth = 0.05;
constexpr double stepsPerPeriod = 48;

std::vector<double> growingSteps(double from, double to, double quickest, double growth, double longest) {
  std::vector<double> times = {from};
  while (times.size() < 3 || times.back() < to) {
    times.push_back(times.back() + std::min(growth * (times.back() - from + quickest), longest));
  }
  return times;
}

}  // namespace

std::vector<HeatingPhase> heatingPhases(const Excitation& excitation, double quickest, double longest,
                                        double last, double fineness) {
  if (excitation.kind == ExcitationKind::periodic) {
    longest = std::min(longest, 1 / (excitation.frequency.value() * stepsPerPeriod));
  }
  const auto steps = [&](double from, double to) {
    return growingSteps(from, to, quickest, stepGrowth / fineness, longest / std::max(fineness, 1.0));
  };
  const bool ends = excitation.kind == ExcitationKind::flash || excitation.kind == ExcitationKind::longPulse;
  const double duration = excitation.duration.value_or(0);
  if (!ends || duration <= 0) {
    return {{energyUntil(excitation, 0), steps(0, last)}};
  }
  std::vector<double> heated = steps(0, std::min(duration, last));
  if (heated.back() > duration) {
    const double reach = heated.back();
    for (double& time : heated) {
      time = time / reach * duration;
    }
  }
  if (last <= duration) {
    return {{0, heated}};
  }
  return {{0, heated}, {0, steps(duration, last)}};
}

double energyUntil(const Excitation& excitation, double time) {
  const double duration = excitation.duration.value_or(0);
  switch (excitation.kind) {
    case ExcitationKind::flash:
      return time < duration ? time / duration : 1;
    case ExcitationKind::longPulse:
      return std::min(time, duration);
    case ExcitationKind::step:
      return time;
    case ExcitationKind::periodic:
      break;
  }
  const double omega = 2 * std::numbers::pi * excitation.frequency.value();
  return time - std::sin(omega * time) / omega;
}

}  // namespace heatwake
