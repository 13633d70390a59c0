#include "page.h"
#include "reading.h"

namespace heatwake::validation {
namespace {

using testing::Trial;

/// Changes the shot and what the operator states, which begin as those of an ideal trial.
struct Adversity {
  std::string name;
  std::function<void(Trial&, Setup&)> apply;
};

Adversity wrongDiffusivity(double factor, double thickness) {
  return {fmt::format("Diffusivity stated {:+.0f} %, {:g} mm plate", 100 * (factor - 1), 1e3 * thickness),
          [=](Trial& trial, Setup& setup) {
            trial.medium.slabs[0].thickness = thickness;
            setup = trial.setup();
            setup.specimen.layers[0].material->conductivity *= factor;
          }};
}

Adversity paint(double thickness, bool stated) {
  return {fmt::format("{:.0f} µm of paint, {}", 1e6 * thickness, stated ? "stated" : "not stated"),
          [=](Trial& trial, Setup& setup) {
            trial = trial.painted(thickness);
            setup = stated ? trial.setup() : setup;
          }};
}

Adversity slowFlash(double duration, bool stated) {
  return {fmt::format("Flash of {:.0f} ms, {}", 1e3 * duration, stated ? "stated" : "not stated"),
          [=](Trial& trial, Setup& setup) {
            trial.flash.duration = duration;
            setup = stated ? trial.setup() : setup;
          }};
}

std::vector<Adversity> adversities() {
  return {{"Nothing", [](Trial&, Setup&) {}},
          wrongDiffusivity(1.2, 3e-3),
          wrongDiffusivity(1.2, 20e-3),
          paint(60e-6, true),
          paint(150e-6, true),
          paint(15e-6, false),
          paint(30e-6, false),
          paint(60e-6, false),

          {"60 µm of a paint half as conductive, not stated",
           [](Trial& trial, Setup&) {
             trial = trial.painted(60e-6);
             trial.medium.slabs[0].conductivity /= 2;
           }},
          slowFlash(0.02, true),
          slowFlash(0.008, false),
          slowFlash(0.02, false),
          {"75 mK of noise", [](Trial& trial, Setup&) { trial.camera.noise *= 3; }},
          {"Uneven heating", [](Trial& trial, Setup&) {
             trial.heating.spots = {{{20, 24}, 16, 0.3}, {{48, 44}, 12, -0.2}};
           }}};
}

std::string warningsOf(const Reading& reading) {
  std::string text;
  for (const std::string& warning : reading.warnings) {
    text +=
        fmt::format("; \"{}…\"", warning.substr(0, std::min(warning.find(',', 28), warning.find(' ', 40))));
  }
  return text;
}

std::string verdictOn(const Reading& reading) {
  if (reading.found.outline.empty()) {
    return "**missed**";
  }
  if (!reading.diameter.isWrong() && !reading.depth.isWrong() && !reading.kindIsWrong) {
    const char* verdict = std::isnan(reading.depth.error)        ? "no depth, and says so"
                          : std::abs(reading.depth.error) > 0.05 ? "far off, and says so"
                                                                 : "holds";
    return fmt::format("{}{}", verdict, reading.otherCalls > 0 ? ", **with false calls**" : "");
  }
  return reading.found.flags.empty() && reading.warnings.empty() ? "**wrong, and silent**"
                                                                 : "wrong, but warned";
}

}  // namespace

void addAdverseShots(Page& page) {
  page.paragraph(R"(## When the shot or the setup is not ideal

`inspect` with its defaults and no tolerances, on an open crack and a hole, each 8 mm wide and 1 mm deep in 3 mm of mild
steel. Under paint that is not stated, the true depth is that of the steel. The uneven heating has a patch of +30 % and one
of -20 %, with standard deviations of 8 and 6 mm, and spreads sideways in the 3-D solver. A result holds if diameter and depth
lie within three stated sigmas, the depth within 5 %, and the kind is not wrong.)");
  page.table(
      {"What is amiss", "Flaw", "Diameter", "Depth", "Kind, flags, and how the warnings begin", "Verdict"});
  unsigned seed = 0;
  for (const Adversity& adversity : adversities()) {
    for (const FlawForm form : {FlawForm::crack, FlawForm::cavity}) {
      Trial trial{.medium = {{testing::mildSteel(3e-3)}, 10, 10}, .flaw = {{form, 1e-3}, 4e-3}};
      trial.camera.seed = ++seed;
      Setup setup = trial.setup();
      adversity.apply(trial, setup);
      const Reading reading = readingOf(trial, trial.shot(), setup);
      const bool isCrack = form == FlawForm::crack;
      page.row({isCrack ? adversity.name : "", isCrack ? "Crack" : "Hole", reading.diameter.text(),
                reading.depth.text(), reading.remarks() + warningsOf(reading), verdictOn(reading)});
    }
  }
}

}  // namespace heatwake::validation
