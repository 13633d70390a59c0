#include <array>

#include "heatwake/core/learning/crack_training.h"
#include "heatwake/core/learning/estimator_file.h"
#include "heatwake/core/setup/setup_file.h"
#include "page.h"
#include "reading.h"
#include "support/scratch_folder.h"

namespace heatwake::validation {
namespace {

constexpr std::array tableDiameters{3, 5, 7, 9, 11};
constexpr std::array tableDepths{0.75, 1.25, 1.75, 2.25};
/// His network's errors in per cent, by diameter and depth (chapter 8).
constexpr std::array<std::array<CrackSize, 4>, 5> hisErrors{
    {{{{-4.48, -5.69}, {-6.79, 1.05}, {-5.88, 1.99}, {-4.53, -0.80}}},
     {{{-0.53, -0.35}, {-1.81, -0.24}, {-3.52, -0.26}, {-6.10, -0.61}}},
     {{{1.44, 4.71}, {1.60, 0.72}, {2.60, -0.50}, {2.53, -0.95}}},
     {{{1.31, 1.41}, {0.61, 0.62}, {1.00, 1.34}, {1.23, -0.54}}},
     {{{-3.85, -7.93}, {-4.55, -3.26}, {-5.33, 1.99}, {-6.25, 0}}}}};

/// His, the perceptron's and the model fit's error: in diameter, and then in depth.
using SixErrors = std::array<double, 6>;

CrackEstimator trainedOnFiftyCracks() {
  const Setup setup =
      readSetup({}, {parseAssignment("layers.1.material=mild-steel"),
                     parseAssignment("layers.1.thickness=10mm"), parseAssignment("camera.pixel_size=0.5mm")});
  const Entry options{.items = {parseAssignment("diameters=2.5mm..12mm"),
                                parseAssignment("depths=0.6mm..2.5mm"), parseAssignment("gaps=10um..100um"),
                                parseAssignment("cracks=50")}};
  return trainCrackEstimator(trainingRequestFrom(setup, options));
}

void addWorst(Page& page, const std::vector<SixErrors>& all) {
  SixErrors worst{};
  std::array<int, 6> declined{};
  std::vector<std::string> cells{"**Worst**"};
  for (std::size_t column = 0; column < worst.size(); ++column) {
    for (const SixErrors& errors : all) {
      worst.at(column) = std::fmax(worst.at(column), std::abs(errors.at(column)));
      declined.at(column) += std::isnan(errors.at(column)) ? 1 : 0;
    }
    cells.push_back(fmt::format("**{:.1f} %**", 100 * worst.at(column)));
  }
  page.row(cells);
  const auto outcome = [&](std::size_t column) {
    const bool beats = worst.at(column) < worst[0] && worst.at(column + 3) < worst[3];
    return fmt::format("{} his worst errors, and sizes {} of the {}", beats ? "beats" : "**does not beat**",
                       std::ssize(all) - declined.at(column + 3), all.size());
  };
  page.paragraph(fmt::format("The perceptron {}.\nThe model fit {}.", outcome(1), outcome(2)));
}

}  // namespace

void addSainteysTable(Page& page) {
  page.paragraph(R"(## Saintey's multiple interpolation

He trained a perceptron on 50 simulated cracks in mild steel, and it sized these others, with 50 µm of air, within 8 %.
His had no noise or blur. Ours are filmed, in a plate of 10 mm. [Our perceptron](published-methods.md) also learnt from 50
cracks, but their range covers the table, as his did not. The model fit is `inspect` with its defaults. "None" is a size
that was declined.)");
  const testing::ScratchFolder folder;
  saveEstimator(trainedOnFiftyCracks(), folder / "steel.toml");
  page.table({"Diameter, depth (mm)", "Diameter: his", "Perceptron", "Model fit", "Depth: his", "Perceptron",
              "Model fit"});
  std::vector<SixErrors> all;
  for (std::size_t size = 0; size < tableDiameters.size(); ++size) {
    for (std::size_t level = 0; level < tableDepths.size(); ++level) {
      const double diameter = 1e-3 * tableDiameters.at(size);
      const double depth = 1e-3 * tableDepths.at(level);
      testing::Trial trial{.medium = {{testing::mildSteel(10e-3)}, 10, 10},
                           .flaw = {{.depth = depth, .resistance = resistanceOfAirGap(50e-6)}, diameter / 2}};
      trial.camera.frames = 500;
      trial.camera.seed = all.size() + 1;
      const SequencePtr shot = trial.shot();
      const Reading fit = readingOf(trial, shot, trial.setup());
      const Reading learnt = readingOf(trial, shot, trial.setup(), "saintey",
                                       {{"saintey.estimator", (folder / "steel.toml").string()}});
      const CrackSize his = hisErrors.at(size).at(level);
      const SixErrors& errors = all.emplace_back(SixErrors{
          his.diameter / 100, learnt.estimate("saintey", "diameter") / diameter - 1, fit.diameter.error,
          his.depth / 100, learnt.estimate("saintey", "depth") / depth - 1, fit.depth.error});
      page.row({fmt::format("{}, {}", tableDiameters.at(size), tableDepths.at(level)), percent(errors[0]),
                percent(errors[1]), fit.diameter.text(), percent(errors[3]), percent(errors[4]),
                fit.depth.text()});
    }
  }
  addWorst(page, all);
}

}  // namespace heatwake::validation
