#include <algorithm>
#include <numeric>
#include <random>

#include "page.h"
#include "reading.h"

namespace heatwake::validation {
namespace {

constexpr double plateThickness = 10e-3;
constexpr double videoRate = 30;

testing::Trial cutOutPlate(double loss, double energy) {
  testing::Trial trial{.medium = {{{plateThickness, 154, 154 / 60e-6}}},
                       .flaw = {{FlawForm::cavity, plateThickness - loss}, 5e-3},
                       .options = {.rim = 30e-3, .planar = true},
                       .flash = {.duration = 0.02},
                       .energy = energy};
  trial.camera.width = 80;
  trial.camera.height = 48;
  trial.camera.pixelSize = 0.75e-3;
  trial.camera.frameRate = videoRate;
  trial.camera.frames = 128;
  return trial;
}

double dotOf(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// His first method just as he ran it: 15 frames over the middle, less the plate's end, against two plates.
class TwoPlateFit {
 public:
  explicit TwoPlateFit(const testing::Trial& trial) {
    std::vector<double> times;
    for (int frame = 1; frame <= 15; ++frame) {
      times.push_back(frame / videoRate);
    }
    const RadialRise rise = solveAxisymmetric(trial.medium, trial.flash, trial.flaw, times, trial.options);
    for (std::size_t time = 0; time < times.size(); ++time) {
      contrast_.push_back(rise.contrastAt(time, 0) - rise.contrastAt(time, *trial.options.rim));
    }
    for (int thousandths = 50; thousandths < 1000; thousandths += 2) {
      auto& [ratio, curve] = models_.emplace_back(thousandths / 1000.0, std::vector<double>());
      const LayeredMedium thin = partBetween(trial.medium, 0, ratio * plateThickness);
      for (const double time : times) {
        curve.push_back(surfaceRise(thin, {}, time) - surfaceRise(trial.medium, {}, time));
      }
    }
  }

  /// The mean and the standard deviation of the fitted thickness ratio, at this ratio of powers.
  std::pair<double, double> ratioUnder(double signalToNoise) const {
    constexpr int runs = 1000;
    const double noise = std::sqrt(dotOf(contrast_, contrast_) / contrast_.size() / signalToNoise);
    std::seed_seq seed{1};
    std::mt19937 random(seed);
    std::normal_distribution<double> normal;
    std::vector<double> ratios;
    for (int run = 0; run < runs; ++run) {
      std::vector<double> noisy = contrast_;
      std::ranges::for_each(noisy, [&](double& value) { value += noise * normal(random); });
      ratios.push_back(std::ranges::max_element(models_, {}, [&](const auto& model) {
                         return dotOf(noisy, model.second) / std::sqrt(dotOf(model.second, model.second));
                       })->first);
    }
    const double mean = std::reduce(ratios.begin(), ratios.end()) / runs;
    return {mean, std::sqrt(std::max(dotOf(ratios, ratios) / runs - mean * mean, 0.0))};
  }

 private:
  std::vector<double> contrast_;
  std::vector<std::pair<double, std::vector<double>>> models_;
};

void addNoiseTable(Page& page) {
  const TwoPlateFit fit(cutOutPlate(2e-3, 1));
  page.table({"Signal to noise", "His ratio", "His scatter", "Our ratio", "Our scatter", "Verdict: ratio",
              "Verdict: scatter"});
  const double clean = fit.ratioUnder(std::numeric_limits<double>::infinity()).first;
  page.row({"No noise", "0.76", "", fmt::format("{:.2f}", clean), "",
            agreement(std::abs(clean - 0.76) < 0.02), ""});
  for (const auto& [signalToNoise, hisMean, hisScatter] :
       {std::array{4.16, 0.73, 0.08}, std::array{0.38, 0.73, 0.19}}) {
    const auto [mean, scatter] = fit.ratioUnder(signalToNoise);
    page.row({fmt::format("{}", signalToNoise), fmt::format("{}", hisMean), fmt::format("{}", hisScatter),
              fmt::format("{:.2f}", mean), fmt::format("{:.2f}", scatter),
              agreement(std::abs(mean - hisMean) < 2 * scatter / std::sqrt(20)),
              agreement(std::abs(hisScatter / scatter - 1) < 2 / std::sqrt(2 * 19))});
  }
}

/// Without a length the cut-out crosses the whole image, as his does.
void addFilmedPlate(Page& page, double loss, double energy, std::optional<double> length) {
  testing::Trial trial = cutOutPlate(loss, energy);
  trial.length = length;
  trial.camera.height = length ? 96 : 48;
  const SequencePtr shot = trial.shot();
  const Reading fit = readingOf(trial, shot, trial.setup());
  const Reading cavity = readingOf(trial, shot, trial.setup(), "rajic-cavity");
  const double wall = trial.flaw.body.depth;
  page.row({fmt::format("{:.0f} mm, {}, {:.0f} kJ/m2", 1e3 * loss,
                        length ? fmt::format("{:.0f} mm", 1e3 * *length) : "endless", energy / 1e3),
            percent(fit.estimate("rajic", "depth") / wall - 1),
            percent(cavity.estimate("rajic_cavity", "depth") / wall - 1),
            percent(cavity.estimate("rajic_cavity", "width") / (2 * trial.flaw.radius) - 1), fit.depth.text(),
            fit.diameter.text(), fit.remarks()});
}

}  // namespace

void addRajicsPlate(Page& page) {
  page.paragraph(R"(## Rajic's plate

Rajic (1998) simulates aluminium, 60 mm wide and 10 mm thick, with a cut-out 10 mm wide and 2 mm deep in its back, so the true
thickness ratio is 0.8. The pulse lasts 20 ms, and he fits 15 frames at 30 Hz in one dimension. We repeat that fit on our
solver's contrast, taking his signal to noise as a ratio of powers. His table 1 has 20 runs a row, and ours 1000; they
agree if they lie within two standard errors of 20 runs, or within 0.02 without noise. He does not say just how he takes
the ratio, or bounds the search; ours runs from 0.05 to 1. The scatter depends on both.)");
  addNoiseTable(page);
  page.paragraph(
      R"(The same plate filmed, at 30 Hz with 0.75 mm pixels. An endless cut-out, like his, crosses the whole image, and
`rajic-cavity` declines what the edge cuts; the others are from the 3-D solver. His own fit reads the wall 5 % thin. On a
real plate with a thickness ratio of 0.4, as in our last row, it was 15 % thin.)");
  page.table({"Cut-out: depth, length, flash", "Wall: `estimates.rajic`", "Wall: `rajic-cavity`", "Its width",
              "Wall: `inspect`", "Its width", "It says"});
  addFilmedPlate(page, 2e-3, 2e4, std::nullopt);
  addFilmedPlate(page, 2e-3, 8e4, std::nullopt);
  addFilmedPlate(page, 2e-3, 2e4, 45e-3);
  addFilmedPlate(page, 2e-3, 8e4, 45e-3);
  addFilmedPlate(page, 6e-3, 2e4, 45e-3);
}

}  // namespace heatwake::validation
