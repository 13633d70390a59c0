#include "heatwake/core/planning/periodic_plan.h"

#include <algorithm>
#include <numbers>

#include "heatwake/core/heat/thermal_wave.h"

namespace heatwake {
namespace {

constexpr double framesPerPeriod = 10;
constexpr double leastPeriods = 4;
constexpr double mostPeriods = 200;
/// The contrast over the phase noise that the needed duration gives.
constexpr double neededSignificance = 5;

double soughtDepth(const PeriodicRequest& request) {
  return request.flaw ? request.flaw->body.depth : request.medium.slabs.front().thickness;
}

/// What a disc sends to the surface above its middle, over what an endless flaw sends: 1 - (d / r) exp(-s (r
/// - d)) for the distance r to its rim. That is exact for a slight resistance in a half-space, and too much
/// for one that makes the heat flow round it.
std::complex<double> discShare(const LayeredMedium& medium, const RoundFlaw& flaw, double frequency) {
  const Slab& top = medium.slabs.front();
  const double slant =
      std::hypot(1, flaw.radius / flaw.body.depth * std::sqrt(top.conductivity / top.lateralConductivity()));
  const double depthInLengths = std::sqrt(frequency / testFrequency(medium, flaw.body.depth));
  return 1.0 - std::exp(std::complex(1.0, 1.0) * depthInLengths * (1 - slant)) / slant;
}

double phaseContrastAt(const PeriodicRequest& request, double frequency) {
  LayeredMedium changed = request.medium;
  std::complex<double> share = 1;
  if (request.flaw) {
    changed = withEndlessFlaw(request.medium, request.flaw->body);
    share = discShare(request.medium, *request.flaw, frequency);
  } else {
    changed.slabs.front().thickness *= 1 + plannedThickening;
  }
  const BeamAndSpot even;
  return std::arg(
      1.0 + share * (even.response(changed, frequency) / even.response(request.medium, frequency) - 1.0));
}

void adviseFrequency(PeriodicPlan& plan) {
  constexpr int stepsPerDecade = 100;
  for (int step = -2 * stepsPerDecade; step <= stepsPerDecade; ++step) {
    const double frequency = plan.testFrequency * std::pow(10.0, 1.0 * step / stepsPerDecade);
    plan.contrasts.push_back({frequency, phaseContrastAt(plan.request, frequency)});
  }
  // A higher frequency is quicker and sharper, which is worth a tenth of the contrast.
  const double greatest =
      std::abs(std::ranges::max(plan.contrasts, {}, [](Point at) { return std::abs(at.y); }).y);
  for (const Point at : plan.contrasts) {
    plan.advisedFrequency = std::abs(at.y) >= 0.9 * greatest ? at.x : plan.advisedFrequency;
  }
  const auto distance = [&](double frequency) {
    return std::abs(std::log(frequency / plan.advisedFrequency));
  };
  for (std::size_t i = 1; i < plan.contrasts.size(); ++i) {
    const Point below = plan.contrasts[i - 1];
    const Point above = plan.contrasts[i];
    if (below.y * above.y < 0) {
      const double blind = std::lerp(below.x, above.x, below.y / (below.y - above.y));
      plan.blindFrequency = distance(plan.blindFrequency) < distance(blind) ? plan.blindFrequency : blind;
    }
  }
}

double leastBeamFor(const LayeredMedium& medium, double frequency, double depth) {
  const double even = BeamAndSpot().phase(medium, frequency);
  double beam = 1e4 * depth;
  while (beam > depth &&
         std::abs(BeamAndSpot(beam / 1.05, 0).phase(medium, frequency) - even) < std::numbers::pi / 180) {
    beam /= 1.05;
  }
  return beam;
}

/// The first period is left to settle. A phase from N frames has the noise sqrt(2 / N) over the amplitude.
void adviseRecording(PeriodicPlan& plan) {
  const PeriodicRequest& request = plan.request;
  plan.neededFrameRate = framesPerPeriod * plan.frequency;
  plan.frameRate = request.frameRate.value_or(plan.neededFrameRate);
  plan.amplitude =
      request.flux.value_or(noValue) * std::abs(BeamAndSpot().response(request.medium, plan.frequency));
  const double noiseOfAPeriod =
      request.noise / plan.amplitude * std::sqrt(2 * plan.frequency / plan.frameRate);
  const double periods =
      std::fmax(std::ceil(std::pow(neededSignificance * noiseOfAPeriod / plan.contrast, 2)), leastPeriods);
  plan.neededDuration = (1 + std::min(periods, mostPeriods)) / plan.frequency;
  plan.duration = request.duration.value_or(plan.neededDuration);
  const double recorded = plan.duration * plan.frequency;
  plan.phaseNoise = noiseOfAPeriod / std::sqrt(std::max(recorded - 1, recorded / 2));

  if (periods > mostPeriods) {
    plan.warnings.emplace_back(
        "Even 200 periods leave the contrast of one pixel below five times its noise; heat more strongly, or "
        "average over pixels.");
  }
  if (plan.duration < 0.99 * plan.neededDuration) {
    plan.warnings.emplace_back("The recording is shorter than is needed; record for longer.");
  }
  if (plan.frameRate < 4 * plan.frequency) {
    plan.warnings.emplace_back(
        "There are fewer than four frames in a period; raise the frame rate, or lower the frequency.");
  }
}

}  // namespace

PeriodicPlan planPeriodic(const PeriodicRequest& request) {
  PeriodicPlan plan{.request = request, .testFrequency = testFrequency(request.medium, soughtDepth(request))};
  adviseFrequency(plan);
  plan.frequency = request.frequency.value_or(plan.advisedFrequency);
  plan.contrast = phaseContrastAt(request, plan.frequency);
  if (std::abs(plan.contrast) < std::abs(phaseContrastAt(request, plan.advisedFrequency)) / 3) {
    plan.warnings.emplace_back(
        "The stated frequency is near a blind one, or out of range: it gives under a third of the advised "
        "one's contrast.");
  }
  if (request.flaw && request.flaw->radius < 2 * request.flaw->body.depth) {
    plan.warnings.emplace_back(
        "The flaw is under four times as wide as it is deep, so the contrast may be well below this "
        "estimate.");
  }
  plan.leastBeam = leastBeamFor(request.medium, plan.frequency, soughtDepth(request));
  adviseRecording(plan);
  return plan;
}

}  // namespace heatwake
