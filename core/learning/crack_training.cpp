#include "heatwake/core/learning/crack_training.h"

#include <algorithm>
#include <random>

#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/stated_medium.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/parallel.h"

namespace heatwake {
namespace {

/// Training reaches beyond the valid range by this factor, so that its ends are interpolated too.
constexpr double trainingReach = 1.1;

struct TrainingCrack {
  CrackSize size;
  double gap = 0;
  CrackFeatures features{};
};

/// Halton's sequence, which fills a box more evenly than chance does.
double haltonPoint(int index, int base) {
  double position = 0;
  for (double digit = 1.0 / base; index > 0; index /= base, digit /= base) {
    position += digit * (index % base);
  }
  return position;
}

std::vector<TrainingCrack> simulatedCracks(const CrackDomain& domain, double reach, int first, int count,
                                           const Progress& progress) {
  std::vector<TrainingCrack> cracks(count);
  const auto simulate = [&](int index) {
    // Crowded towards the ends, where a fit errs most.
    const auto along = [&](int base) {
      const double even = haltonPoint(first + index, base);
      return even * (0.5 + even * (1.5 - even));
    };
    TrainingCrack& crack = cracks[index];
    crack.size.depth =
        ValueRange{domain.depth.least, std::min(domain.depth.most, domain.diameter.most)}.widened(reach).at(
            along(3));
    crack.size.diameter =
        ValueRange{std::max(domain.diameter.least, crack.size.depth), domain.diameter.most}.widened(reach).at(
            along(2));
    crack.gap = domain.gap.at(along(5));
    crack.features = simulatedFeatures(domain, crack.size, crack.gap);
  };
  parallelFor(count, simulate, progress);
  if (!std::ranges::all_of(cracks, areComplete, &TrainingCrack::features)) {
    throw InputError(
        "The contrast of some of these cracks does not rise and fall as the estimator needs; narrow "
        "--diameters, "
        "--depths or --gaps.");
  }
  return cracks;
}

/// Each crack several times, with errors like a measurement's, so that the network does not lean on
/// differences that noise would hide.
PerceptronLesson lessonFrom(const CrackDomain& domain, const std::vector<TrainingCrack>& cracks) {
  constexpr double greatestError = 0.01;
  std::mt19937 random(1);
  PerceptronLesson lesson;
  const std::size_t pairs = std::clamp<std::size_t>(PerceptronLesson::mostExamples / 2 / cracks.size(), 1, 2);
  for (const TrainingCrack& crack : cracks) {
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      std::vector<double> above = networkInputs(crack.features);
      std::vector<double> below = above;
      for (std::size_t i = 0; i < above.size(); ++i) {
        const double error = greatestError * (2.0 * random() / std::mt19937::max() - 1);
        above[i] += error;
        below[i] -= error;
      }
      lesson.inputs.insert(lesson.inputs.end(), {above, below});
      lesson.answers.insert(lesson.answers.end(), 2, networkAnswers(domain, crack.size));
    }
  }
  return lesson;
}

HoldOutError errorOn(const CrackEstimator& estimator, const std::vector<TrainingCrack>& cracks) {
  HoldOutError error{static_cast<int>(cracks.size()), {0, 0}, {0, 0}};
  for (const TrainingCrack& crack : cracks) {
    const CrackSize size = estimator.sizeOf(crack.features);
    for (double CrackSize::*part : {&CrackSize::diameter, &CrackSize::depth}) {
      const double miss = std::abs(size.*part / crack.size.*part - 1);
      error.rms.*part = std::hypot(error.rms.*part, miss / std::sqrt(error.cracks));
      error.worst.*part = std::max(error.worst.*part, miss);
    }
  }
  return error;
}

std::string layersInWords(const Specimen& specimen) {
  std::string words;
  for (const Layer& layer : specimen.layers) {
    words += words.empty() ? "" : " on ";
    words += layer.thickness ? formatQuantity(*layer.thickness, Dimension::length, 4) + " of " : "";
    words += layer.material->name.empty() ? "a material with " + formatQuantity(layer.material->diffusivity(),
                                                                                Dimension::diffusivity, 3)
                                          : layer.material->name;
  }
  return words;
}

}  // namespace

ValueRange lengthRangeFrom(const Entry& entry) {
  std::vector<Entry> ends = entry.values();
  if (const std::size_t dots = entry.spelling.find(".."); ends.size() == 1 && dots != std::string::npos) {
    ends = {entry, entry};
    ends[0].spelling.erase(dots);
    ends[1].spelling.erase(0, dots + 2);
  }
  const auto length = [&](int end) { return ends[end].quantity(Dimension::length, 1e-8, 10); };
  if (ends.size() != 2 || length(1) < 1.2 * length(0)) {
    throw entry.refusal(
        fmt::format("is \"{}\"; give the least length and one at least a fifth greater, such as 2mm..12mm.",
                    entry.spelling));
  }
  return {length(0), length(1)};
}

TrainingRequest trainingRequestFrom(const Setup& setup, const Entry& options) {
  requireKnownItems(options, {"diameters", "depths", "gaps", "cracks"});
  if (setup.excitation.kind != ExcitationKind::flash) {
    throw InputError(
        "Saintey's estimator reads the contrast after a flash; set excitation.kind to \"flash\".");
  }
  TrainingRequest request{{requireMedium(setup.specimen), layersInWords(setup.specimen)}};
  CrackDomain& domain = request.domain;
  const double thickness = domain.medium.thickness();
  const auto range = [&](std::string_view name, ValueRange usual) {
    const Entry* entry = options.find(name);
    return entry == nullptr ? usual : lengthRangeFrom(*entry);
  };
  domain.depth = range("depths", {0.1 * thickness, 0.5 * thickness});
  if (std::isinf(domain.depth.most)) {
    throw InputError(
        "The depths to train on are not known; give --thickness, or --depths such as 0.5mm..2mm.");
  }
  if (domain.depth.most > 0.9 * thickness) {
    throw InputError("--depths reaches beyond nine tenths of the part's {}; end it sooner.",
                     formatQuantity(thickness, Dimension::length, 4));
  }
  domain.diameter = range("diameters", {0.8 * domain.depth.most, 5 * domain.depth.most});
  if (domain.diameter.most < 1.2 * domain.depth.least || domain.diameter.most > 1000 * domain.depth.least) {
    throw InputError("--diameters must end between 1.2 and 1000 times the least of --depths; change either.");
  }
  domain.gap = range("gaps", {10e-6, 200e-6});
  // Without a camera: that of one which gives the smallest crack four pixels.
  const double pixelSize = setup.camera.pixelSize.value_or(domain.diameter.least / 4);
  domain.blur = pixelSize * std::hypot(setup.camera.blur.value_or(usualBlur), 0.5);
  if (const Entry* cracks = options.find("cracks")) {
    request.cracks = cracks->integer(40, PerceptronLesson::mostExamples / 2.0);
  }
  return request;
}

CrackEstimator trainCrackEstimator(const TrainingRequest& request, const Progress& progress) {
  const CrackDomain& domain = request.domain;
  const auto taught = simulatedCracks(domain, trainingReach, 1, request.cracks, progress.part(0, 0.7));
  const auto unseen =
      simulatedCracks(domain, 1, 1 + request.cracks, request.cracks / 4, progress.part(0.7, 0.9));
  CrackEstimator estimator{domain, fitPerceptron(lessonFrom(domain, taught), progress.part(0.9, 1))};
  estimator.holdOut = errorOn(estimator, unseen);
  return estimator;
}

}  // namespace heatwake
