#include "heatwake/io/qualify/pod_trial.h"

#include <random>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/planning/inserted_flaws.h"
#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/summary.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

/// Sizes are drawn from this many times below to as many above what the hits so far make the middle.
constexpr double sizeSpan = 2;
/// Of a flaw's diameter plus the heat's sideways reach. Closer flaws would hide in each other's surroundings.
constexpr double spacing = 3;
constexpr int mostFlawsPerRun = 16;

double curveAt(const Graph* graph, std::size_t index, double depth) {
  if (graph == nullptr || graph->curves.size() <= index || graph->curves[index].x.size() < 2) {
    return noValue;
  }
  const Graph::Curve& curve = graph->curves[index];
  const auto next = std::lower_bound(curve.x.begin() + 1, curve.x.end() - 1, depth) - curve.x.begin();
  return std::lerp(curve.y[next - 1], curve.y[next],
                   std::max((depth - curve.x[next - 1]) / (curve.x[next] - curve.x[next - 1]), 0.0));
}

class Trial {
 public:
  Trial(const Job& job, Plan plan, const Registry& registry, const Progress& progress)
      : job_(job),
        registry_(registry),
        plan_(std::move(plan)),
        shot_(openSequence(job.input, job.listedFiles, job.setup, registry)) {
    const auto search = std::ranges::find_if(
        plan_, [](const PlannedStep& planned) { return planned.step.name == "segment"; });
    if (search == plan_.end() || !mediumOf(job.setup.specimen)) {
      throw InputError(
          "A trial needs the part's material and thickness, and a recipe with the step segment.");
    }
    sound_ = run(shot_, progress);
    plan_.erase(search + 1, plan_.end());  // what follows measures the flaws, and finds no more
    const auto* timing = sound_.find<Timing>("timing");
    if (!pixelSizeOf(sound_, job) || timing->clock != Dimension::time ||
        std::ranges::count(timing->roles, FrameRole::cold) == 0 ||
        sound_.find<Mask>("inspected") == nullptr) {
      throw InputError("A trial needs the pixel size, the frame rate, and cold frames before the heating.");
    }
    medium_ = *mediumOf(job.setup.specimen);
    Slab& top = medium_.slabs.front();
    top.conductivity *= std::isfinite(measured()) ? measured() / top.diffusivity() : 1;
  }

  const Workspace& sound() const { return sound_; }
  const LayeredMedium& medium() const { return medium_; }

  PodTrial::AtDepth tryDepth(const BuriedFlaw& body, int count, const Progress& progress) {
    const auto* predicted = sound_.find<Graph>("detectability");
    PodTrial::AtDepth found{
        body.depth, {.unit = "mm"}, curveAt(predicted, 0, body.depth), curveAt(predicted, 1, body.depth)};
    PodStudy& study = found.study;
    const double pixelSize = *pixelSizeOf(sound_, job_);
    const double widest = pixelSize * std::min(shot_->info().width, shot_->info().height) / 4;
    double middle = std::isfinite(found.typical) ? found.typical : 4 * body.depth;
    while (std::ssize(study.sizes) < count) {
      middle = std::clamp(middle, pixelSize / 2, std::max(widest / sizeSpan, pixelSize));
      const std::vector<InsertedFlaw> flaws = scatter(body, middle);
      const double done = static_cast<double>(study.sizes.size()) / count;
      const Workspace searched =
          run(withInsertedFlaws(shot_, *sound_.find<Timing>("timing"), medium_, job_.setup.excitation,
                                job_.setup.camera.blur.value_or(usualBlur), flaws),
              progress.part(done, done));
      double hits = 0;
      for (const InsertedFlaw& flaw : flaws) {
        study.sizes.push_back(2e3 * flaw.flaw.radius);
        hits += study.hits.emplace_back(isCalledAt(searched, flaw.centre, 0) ? 1 : 0);
      }
      // The sizes follow the hits, a little more of which are wanted for the curve's upper end.
      middle *= std::pow(
          sizeSpan, (0.6 * static_cast<double>(flaws.size()) - hits) / std::max<double>(flaws.size(), 8));
    }
    study.curve = curveOfHits(study.sizes, study.hits, {});
    return found;
  }

 private:
  double measured() const { return findingsOf(sound_, "diffusivity").number("diffusivity"); }

  Workspace run(SequencePtr shot, const Progress& progress) const {
    const auto onProgress = [&](std::string_view, double done) {
      try {
        progress(done);
        return true;
      } catch (const Cancelled&) {
        return false;
      }
    };
    return runPlan(plan_, job_, registry_, {.onProgress = onProgress},
                   {.products = {{"opened", std::move(shot)}}});
  }

  /// A mark on the surface is no call of a flaw.
  static bool isCalledAt(const Workspace& workspace, Point place, double margin) {
    return std::ranges::any_of(indicationsOf(workspace), [&](const Indication& call) {
      return (margin > 0 || !isFlagged(call, "surface-mark")) &&
             signedDistance(call.outline, place) < margin + 1;
    });
  }

  /// At random places that were judged, apart from each other and from what the shot itself shows.
  std::vector<InsertedFlaw> scatter(const BuriedFlaw& body, double middle) {
    const Mask& judged = *sound_.find<Mask>("inspected");
    const Placement* placement = placementOf(sound_);
    const double reach =
        std::sqrt(lateralDiffusivityAbove(medium_, body.depth) * diffusionTime(medium_, body.depth));
    const auto uniform = [this] { return static_cast<double>(random_()) / std::mt19937::max(); };
    std::vector<InsertedFlaw> flaws;
    for (int attempt = 0; attempt < 40 * mostFlawsPerRun && flaws.size() < mostFlawsPerRun; ++attempt) {
      const Point place{uniform() * (judged.width - 1), uniform() * (judged.height - 1)};
      const double pixelSize =
          placement == nullptr ? *pixelSizeOf(sound_, job_) : placement->footprintAt(place).size();
      // The room is that of the largest, so that no size is favoured.
      const double radius = middle * sizeSpan / 2 / pixelSize;
      const double room = spacing * (radius + reach / pixelSize) + 8;
      const auto isJudged = [&](Point step) {
        const Point near{place.x + (radius + 2) * step.x, place.y + (radius + 2) * step.y};
        return judged.contains(static_cast<int>(std::floor(near.x)), static_cast<int>(std::floor(near.y))) &&
               valueNear(judged, near) != 0;
      };
      const auto isNear = [&](const InsertedFlaw& other) {
        return std::hypot(other.centre.x - place.x, other.centre.y - place.y) < 1.5 * room;
      };
      if (std::ranges::all_of(std::array<Point, 5>{{{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}}}, isJudged) &&
          std::ranges::none_of(flaws, isNear) && !isCalledAt(sound_, place, room / 2)) {
        flaws.push_back({place, pixelSize, {body, middle / 2 * std::pow(sizeSpan, 2 * uniform() - 1)}});
      }
    }
    if (flaws.empty()) {
      throw InputError(
          "The shot has no sound area in which a flaw of {:.2g} mm has room; take a shot of a sound part.",
          1e3 * middle * sizeSpan);
    }
    return flaws;
  }

  const Job& job_;
  const Registry& registry_;
  Plan plan_;
  SequencePtr shot_;
  Workspace sound_;
  LayeredMedium medium_;
  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): a trial must be repeatable
};

}  // namespace

PodTrial runPodTrial(const Job& job, const Plan& plan, const Entry& options, const Registry& registry,
                     const Progress& progress) {
  requireKnownItems(options, {"depths", "gap", "flaws"});
  const Entry* gap = options.find("gap");
  const Entry* flaws = options.find("flaws");
  const Entry* stated = options.find("depths");
  const double width = gap == nullptr ? 1e-4 : gap->quantity(Dimension::length, 1e-7, 1e-2);
  const int count = flaws == nullptr ? 120 : flaws->integer(20, 1e4);
  Plan searching = plan;
  std::erase_if(searching, [](const PlannedStep& planned) {
    return planned.step.name == "output" || planned.step.name == "review";
  });
  Trial trial(job, searching, registry, progress.part(0, 0.1));
  const double wall = trial.medium().thickness();
  const auto* coverage = trial.sound().find<Coverage>("coverage");
  const double deepest = std::fmin(wall, coverage == nullptr ? noValue : coverage->deepest / 0.9);
  std::vector<double> depths;
  for (const Entry& depth : stated == nullptr ? std::vector<Entry>() : stated->values()) {
    depths.push_back(depth.quantity(Dimension::length, 1e-6, 0.99 * wall));
  }
  if (depths.empty() && (!std::isfinite(deepest) || deepest <= 0)) {
    throw InputError("It is not known how deep this shot sees; give the thickness, or --depths.");
  }
  depths = depths.empty() ? std::vector{0.15 * deepest, 0.3 * deepest, 0.5 * deepest, 0.7 * deepest} : depths;
  PodTrial found{
      fmt::format("a round disbond with an air gap of {}", formatQuantity(width, Dimension::length, 3))};
  for (const double depth : depths) {
    const auto shareAt = [&](std::size_t done) {
      return 0.1 + 0.9 * static_cast<double>(done) / static_cast<double>(depths.size());
    };
    found.depths.push_back(
        trial.tryDepth({.depth = depth, .resistance = resistanceOfAirGap(width)}, count,
                       progress.part(shareAt(found.depths.size()), shareAt(found.depths.size() + 1))));
  }
  return found;
}

std::string PodTrial::text() const {
  DefectTable table{{{"Depth", "mm"},
                     {"Flaws"},
                     {"a50", "mm"},
                     {"a90", "mm"},
                     {"a90/95", "mm"},
                     {"Coverage: half", "mm"},
                     {"surely", "mm"}}};
  const auto spelled = [](double size) { return numberOrDash(size, placeOfDigit(size, 3)); };
  std::string reasons;
  for (const auto& [depth, study, typical, sure] : depths) {
    table.rows.push_back({spelled(1e3 * depth), std::to_string(study.sizes.size()), spelled(study.curve.a50),
                          spelled(study.curve.a90), spelled(study.curve.a9095), spelled(1e3 * typical),
                          spelled(1e3 * sure)});
    reasons += study.curve.reason.empty()
                   ? ""
                   : fmt::format("At {} mm: {}\n", table.rows.back().front(), study.curve.reason);
  }
  return fmt::format(
      "Model-assisted probability of detection, for {}.\nThe flaws are simulated; the clutter and the recipe "
      "are real. The coverage is that of an open flaw.\n\n{}{}",
      flaw, alignedLines(table), reasons.empty() ? "" : '\n' + reasons);
}

std::string PodTrial::json() const {
  using Tree = nlohmann::ordered_json;
  const auto number = [](double value) { return std::isfinite(value) ? Tree(withDigits(value, 4)) : Tree(); };
  Tree rows = Tree::array();
  for (const auto& [depth, study, typical, sure] : depths) {
    rows.push_back({{"depth_mm", number(1e3 * depth)},
                    {"flaws", study.sizes.size()},
                    {"a50_mm", number(study.curve.a50)},
                    {"a90_mm", number(study.curve.a90)},
                    {"a90_95_mm", number(study.curve.a9095)},
                    {"reason", study.curve.reason.empty() ? Tree() : Tree(study.curve.reason)},
                    {"coverage_half_mm", number(1e3 * typical)},
                    {"coverage_sure_mm", number(1e3 * sure)}});
  }
  return Tree{{"format", "heatwake-trial"},
              {"version", 1},
              {"method", "model-assisted"},
              {"flaw", flaw},
              {"depths", rows}}
             .dump(2) +
         '\n';
}

Chart PodTrial::chart() const {
  Chart drawn{
      .title = "Model-assisted probability of detection",
      .note = asSentence("simulated: " + flaw),
      .x = {"Depth (mm)", Scale::fromZero},
      .y = {"Diameter (mm)", Scale::fromZero},
      .series = {{"a90/95", Role::model, Stroke::joinedPoints}, {"a50", Role::probe, Stroke::joinedPoints}}};
  for (const AtDepth& own : depths) {
    drawn.series[0].add(1e3 * own.depth, own.study.curve.a9095);
    drawn.series[1].add(1e3 * own.depth, own.study.curve.a50);
  }
  return drawn;
}

}  // namespace heatwake
