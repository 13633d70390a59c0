#include "heatwake/filters/characterise/characterise.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/setup/setup.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/characterise/indication_fit.h"
#include "heatwake/filters/characterise/inversion/invert.h"
#include "heatwake/filters/characterise/location.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/characterise/touching.h"

namespace heatwake {
namespace {

using Group = std::vector<std::size_t>;

template <class Item>
std::vector<Item> allBut(const std::vector<Item>& items, const Group& group) {
  std::vector<Item> others;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (std::ranges::count(group, index) == 0) {
      others.push_back(items[index]);
    }
  }
  return others;
}

/// The fits of all indications, some of which may turn out to be parts of one flaw.
class ShotFit {
 public:
  ShotFit(const Indications& sized, const Shot& shot, double outlinedLoss)
      : sized_(sized), shot_(shot), outlinedLoss_(outlinedLoss), fits_(sized.size()) {
    parallelFor(static_cast<int>(sized.size()), [&](int index) { fits_[index].emplace(sized, index, shot); });
  }

  void run(const Progress& progress) {
    parallelJobs(
        fits_.size(), [&](std::size_t index, const Progress& alive) { fits_[index]->fitAlone(alive); },
        progress.part(0, 0.5));
    shareBlur(progress.part(0.5, 0.6));
    for (const auto& flaw : fits_) {
      firstFits_.push_back(flaw->adopted() ? *flaw->firstFit() : FirstFit{});
    }
    const std::vector<Group> groups = touchingGroups(sized_);
    joinedLists_.resize(groups.size());
    std::vector<std::uint8_t> settled(fits_.size());
    parallelJobs(
        groups.size(),
        [&](std::size_t index, const Progress& alive) {
          if (tryAsOne(groups[index], joinedLists_[index], alive)) {
            std::ranges::for_each(groups[index], [&](std::size_t member) { settled[member] = 1; });
          }
        },
        progress.part(0.6, 0.7));
    parallelJobs(
        fits_.size(),
        [&](std::size_t index, const Progress& alive) {
          if (settled[index] == 0) {
            fits_[index]->fitBeside(firstFitsBut({index}), outlinedLoss_, alive);
          }
        },
        progress.part(0.7, 0.85));
    findLevels(groups, progress.part(0.85, 1));
    for (auto& flaw : fits_) {
      if (flaw) {
        flaw->keepSettledOutline();
      }
    }
  }

  Indications deliver(DepthMaps& maps) const {
    for (std::size_t index = 0; index < fits_.size(); ++index) {
      if (!fits_[index] || fits_[index]->maps()) {
        clearWithin(maps, sized_[index].outline);
      } else if (fits_[index]->adopted()) {
        clearWithin(maps, sized_[index].outline, fits_[index]->indication().outline);
      }
    }
    Indications indications;
    for (const auto& flaw : fits_) {
      if (!flaw) {
        continue;
      }
      Indication& indication = indications.emplace_back(flaw->indication());
      locate(indication, shot_.part, shot_.sound);
      if (flaw->maps()) {
        paint(maps, *flaw->maps(), indication);
      }
    }
    return indications;
  }

 private:
  std::vector<const FirstFit*> firstFitsBut(const Group& group) const {
    std::vector<const FirstFit*> all(firstFits_.size());
    std::ranges::transform(firstFits_, all.begin(), [](const FirstFit& fit) { return &fit; });
    return allBut(all, group);
  }

  /// One lens blurs all flaws alike, but a faint one can trade its size for the blur. So where a fit's blur
  /// is far above that of the others, the flaw is fitted again with theirs as its prior.
  void shareBlur(const Progress& progress) {
    std::vector<float> blurs;
    for (const auto& flaw : fits_) {
      if (flaw->adopted()) {
        blurs.push_back(static_cast<float>(flaw->firstFit()->blur()));
      }
    }
    if (shot_.blur || blurs.size() < leastFitsForBlur) {
      return;
    }
    const double usual = median(blurs);
    parallelJobs(
        fits_.size(),
        [&](std::size_t index, const Progress& alive) {
          if (const auto& own = fits_[index]->firstFit();
              own && own->blur() > mostBlurRatio * std::max(usual, usualBlur)) {
            Shot shot = shot_;
            shot.blur = usual;
            fits_[index].emplace(sized_, index, shot).fitAlone(alive);
          }
        },
        progress);
  }

  /// An impact is found as its shallowest ply, and perhaps some lobes of deeper ones. It becomes one
  /// indication.
  void findLevels(const std::vector<Group>& groups, const Progress& progress) {
    std::vector<Polygon> ignored;
    Group tops;
    for (std::size_t index = 0; index < fits_.size(); ++index) {
      const bool touches = std::ranges::any_of(
          groups, [=](const Group& group) { return std::ranges::count(group, index) > 0; });
      if (isFlagged(sized_[index], "surface-mark") || hasFlagWith(sized_[index], keepsOutline)) {
        ignored.push_back(sized_[index].outline);
      } else if (fits_[index] && fits_[index]->mayHaveLevels(touches)) {
        tops.push_back(index);
      }
    }
    std::ranges::sort(tops, {}, [&](std::size_t index) { return fits_[index]->indication().depth; });
    for (const std::size_t top : tops) {
      if (!fits_[top] || !fits_[top]->tryLevels(ignored, progress)) {
        continue;
      }
      const Polygon& whole = ignored.emplace_back(fits_[top]->indication().outline);
      for (std::size_t other = 0; other < fits_.size(); ++other) {
        const Polygon& own = sized_[other].outline;
        const auto within = std::ranges::count_if(
            own, [&](Point vertex) { return signedDistance(whole, vertex) < widestGap; });
        if (other != top && mayJoin(sized_[other]) && 2 * within > std::ssize(own)) {
          fits_[other].reset();
        }
      }
    }
  }

  /// A sloping floor is found as a shallow flaw beside a deeper one. The joined fit points into `list`.
  bool tryAsOne(const Group& group, Indications& list, const Progress& progress) {
    double apart = 0;
    for (const std::size_t member : group) {
      apart = std::max(apart, fits_[member]->misfit());
    }
    if (apart < negligibleMisfit) {
      return false;
    }
    list = allBut(sized_, group);
    list.push_back(joined(sized_, group));
    IndicationFit whole(list, list.size() - 1, shot_);
    whole.fitAlone(progress);
    whole.fitBeside(firstFitsBut(group), outlinedLoss_, progress);
    if (!(whole.misfit() < std::min(apart / 2, whole.hasFloor() ? roughFloorMisfit : poorMisfit))) {
      return false;
    }
    std::ranges::for_each(group, [&](std::size_t member) { fits_[member].reset(); });
    fits_[group.front()].emplace(std::move(whole));
    return true;
  }

  const Indications& sized_;
  const Shot& shot_;
  double outlinedLoss_;
  std::vector<std::optional<IndicationFit>> fits_;
  std::vector<FirstFit> firstFits_;  // without an outline where there is no fit
  std::vector<Indications> joinedLists_;
};

}  // namespace

void characterise(Indications& indications, DepthMaps& maps, const Shot& shot, double outlinedLoss,
                  const Progress& progress) {
  ShotFit fit(indications, shot, outlinedLoss);
  fit.run(progress);
  indications = fit.deliver(maps);
}

void characteriseOne(Indications& indications, std::size_t index, DepthMaps& maps, const Shot& shot,
                     const Progress& progress) {
  const DepthMaps own = invertIndications(indications, shot, usualSmoothing, progress, index);
  IndicationFit fit(indications, index, shot);
  fit.fitAlone(progress.part(0, 0.7));
  fit.fitBeside({}, usualOutlinedLoss, progress.part(0.7, 1));
  fit.keepSettledOutline();
  Indication measured = fit.indication();
  locate(measured, shot.part, shot.sound);
  if (fit.maps()) {
    paint(maps, *fit.maps(), measured);
  } else {
    for (std::size_t pixel = 0; pixel < own.depth.pixels.size(); ++pixel) {
      if (std::isfinite(own.depth[pixel]) && !(maps.depth[pixel] < own.depth[pixel])) {
        maps.depth[pixel] = own.depth[pixel];
        maps.sigma[pixel] = own.sigma[pixel];
        maps.misfit[pixel] = own.misfit[pixel];
      }
    }
  }
  indications[index] = std::move(measured);
}

std::pair<double, double> modelDepthOf(const Indications& indications, std::size_t index, const Shot& shot) {
  IndicationFit flaw(indications, index, shot);
  flaw.fitAlone({});
  return flaw.adopted() ? std::pair(flaw.indication().depth, flaw.indication().depthSigma)
                        : std::pair(noValue, noValue);
}

}  // namespace heatwake
