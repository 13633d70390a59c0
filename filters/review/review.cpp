#include "heatwake/filters/review/review.h"

#include <algorithm>
#include <cmath>
#include <ranges>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/levels.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/support/words.h"
#include "heatwake/filters/characterise/characterise.h"
#include "heatwake/filters/characterise/fitted_maps.h"
#include "heatwake/filters/characterise/suggestion.h"
#include "heatwake/filters/review/drawing.h"
#include "heatwake/filters/review/thresholds.h"
#include "heatwake/filters/size/size.h"
#include "heatwake/filters/support/outline.h"
#include "heatwake/filters/support/stacks.h"
#include "heatwake/filters/support/uncertainty.h"

namespace heatwake {
namespace {

std::string spelledFlag(FlagName flag) { return std::string(flagDeclarations[flag.index].name); }

using enum ReviewAction;

std::string placeOf(const Polygon& outline) {
  return fmt::format("pixel ({:.0f}, {:.0f})", centroidOf(outline).x, centroidOf(outline).y);
}

bool hasGrown(const Indication& indication, const Polygon& seen) {
  return indication.area() > mostGrowthSinceAccepted * areaOf(seen);
}

/// A decision gives its outline to a hundredth of a pixel.
bool isSameOutline(const Polygon& one, const Polygon& other) {
  return std::ranges::equal(one, other,
                            [](Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y) < 0.01; });
}

Indication drawnIndication(int id, const Polygon& outline, const Shot& shot) {
  const Stack& contrast = shot.contrast;
  const auto curve = meanCurve(contrast, rasterise({outline}, contrast.width, contrast.height));
  const double extreme = std::ranges::max(curve, {}, [](double value) { return std::abs(value); });
  Indications drawn = {
      {.id = id, .polarity = extreme < 0 ? Polarity::cold : Polarity::hot, .outline = outline}};
  setExtent(drawn.front());
  setUncertainty(
      drawn.front(), Measurand::diameter,
      {.scale = scaleSigmaAt(shot, outline) * drawn.front().diameter(), .model = drawnDiameterSigma});
  drawn.front().reasons["depth"] = drawn.front().reasons["resistance"] = "It is not fitted.";
  flagContacts(drawn, contrast);
  return drawn.front();
}

/// A person's notes and a rejection outlast a change of outline. An acceptance was of what they saw.
void inheritRemarks(Indication& heir, const Indication& former) {
  for (const Flag& flag : former.flags) {
    if (flag.name.starts_with("note-") || flag.name == spelledFlag("rejected-by-person")) {
      heir.flag(flag.name, flag.meaning);
    }
  }
}

/// So that a merged indication still says what lies at which depth.
std::vector<Level> levelsOfParts(const Indications& parts) {
  std::vector<Level> levels;
  for (const Indication& part : parts) {
    const std::vector<Level> own = levelsOf(part);
    levels.insert(levels.end(), own.begin(), own.end());
    if (own.empty()) {
      levels.push_back({part.depth, part.depthSigma, part.outline});
    }
  }
  std::ranges::stable_sort(levels, {}, &Level::depth);
  return levels;
}

class Reviewer {
 public:
  Reviewer(const ReviewDecision& decision, Reviewed& reviewed, const Shot& shot, const StepLog& log,
           const Progress& progress)
      : decision_(decision),
        reviewed_(reviewed),
        all_(reviewed.indications),
        shot_(shot),
        log_(log),
        progress_(progress) {}

  bool apply() && {
    const std::vector<std::size_t> named = namedIndications();
    if (const std::string obstacle = obstacleTo(named); !obstacle.empty()) {
      log_.findings.set("not_applied", obstacle);
      log_.warn(fmt::format("A decision of {} ({}) is not applied, since {}.", decision_.person,
                            reviewActionNames.at(static_cast<std::size_t>(decision_.action)), obstacle));
    } else if (decision_.action == add) {
      Indication& added = addDrawn(decision_.outlines.front(), nextNumber(), "added-by-person");
      remark(added, "Added");
      log_.findings.set("id", static_cast<double>(added.id));
    } else if (decision_.action == lock && named.empty()) {
      const Indication& kept = addDrawn(decision_.outlines.front(), nextNumber(), "locked");
      log_.findings.set("id", static_cast<double>(kept.id));
      log_.warn(fmt::format("Indication {} is listed because it is locked; this analysis does not find it.",
                            kept.id));
    } else if (decision_.action != acceptPart && decision_.action != rejectPart) {
      log_.findings.set("id", static_cast<double>(all_[named.front()].id));
      change(named);
    }
    return changedMaps_;
  }

 private:
  std::optional<std::size_t> indicationAt(const Polygon& outline) const {
    std::vector<double> overlaps(all_.size());
    std::ranges::transform(all_, overlaps.begin(),
                           [&](const Indication& own) { return overlapOf(own.outline, outline); });
    const auto best = std::ranges::max_element(overlaps);
    return best != overlaps.end() && *best > leastOverlapWithDecision
               ? std::optional<std::size_t>(best - overlaps.begin())
               : std::nullopt;
  }

  /// Rising, and each once.
  std::vector<std::size_t> namedIndications() const {
    std::vector<std::size_t> named;
    for (const Polygon& outline : decision_.outlines) {
      if (const auto index = indicationAt(outline); index && std::ranges::count(named, *index) == 0) {
        named.push_back(*index);
      }
    }
    std::ranges::sort(named);
    return named;
  }

  /// A person accepts a part with the flaws that they have seen.
  std::string unseenFlaw() const {
    for (const Indication& own : all_) {
      if (std::ranges::none_of(decision_.outlines, [&](const Polygon& seen) {
            return overlapOf(own.outline, seen) > leastOverlapWithDecision && !hasGrown(own, seen);
          })) {
        return fmt::format("indication {} is new or has grown", own.id);
      }
    }
    return "";
  }

  std::string obstacleTo(const std::vector<std::size_t>& named) const {
    const ReviewAction action = decision_.action;
    if (action == add || action == lock || action == rejectPart) {
      return "";
    }
    if (action == acceptPart) {
      return unseenFlaw();
    }
    for (const Polygon& outline : decision_.outlines) {
      if (!indicationAt(outline)) {
        return fmt::format("no indication has that outline at {} now", placeOf(outline));
      }
    }
    const bool keepsIt = action == annotate || action == accept || action == reject || action == unlock;
    for (const std::size_t index : named) {
      if (!keepsIt && isFlagged(all_[index], "locked")) {
        return fmt::format("indication {} is locked", all_[index].id);
      }
    }
    const Indication& first = all_[named.front()];
    if (action == accept && hasGrown(first, decision_.outlines.front())) {
      return fmt::format("indication {} has grown", first.id);
    }
    if (action == merge && named.size() < 2) {
      return "its outlines are of one indication";
    }
    return action == takeFit && suggestedOutline(first).empty()
               ? fmt::format("no outline was fitted to indication {}", first.id)
               : "";
  }

  void change(const std::vector<std::size_t>& named) {
    Indication& indication = all_[named.front()];
    switch (decision_.action) {
      case dismiss:
        log_.findings.set("diameter", indication.diameter(), Dimension::pixels);
        setAside(named.front(), "dismissed");
        break;
      case accept:
      case reject:
        removeFlag(indication, "accepted-by-person");
        removeFlag(indication, "rejected-by-person");
        addFlag(indication,
                decision_.action == accept ? FlagName("accepted-by-person") : FlagName("rejected-by-person"),
                signature("Decided"));
        break;
      case reclassify:
        setKind(named.front());
        break;
      case redraw:
      case split:
        replace(named.front());
        break;
      case merge:
        join(named);
        break;
      case takeFit:
        takeFittedOutline(indication);
        break;
      case lock:
        lockOutline(indication);
        break;
      case unlock:
        removeFlag(indication, "locked");
        break;
      default:
        remark(indication, "Noted");
    }
  }

  std::string signature(std::string_view verb) const {
    return fmt::format("{} by {}{}", verb, decision_.person, decision_.note ? ": " + *decision_.note : ".");
  }

  void remark(Indication& indication, std::string_view verb) const {
    const std::string name = fmt::format("note-{}", indication.id);
    indication.flag(name, "");
    std::string& text = std::ranges::find(indication.flags, name, &Flag::name)->meaning;
    text += (text.empty() ? "" : " ") + signature(verb);
  }

  int nextNumber() const {
    return 1 + std::max(reviewed_.dismissed.highest,
                        all_.empty() ? 0 : std::ranges::max(all_, {}, &Indication::id).id);
  }

  /// Its pixels lose their depths, except where another indication has them too.
  void clearMaps(const Indication& indication) {
    if (!reviewed_.maps) {
      return;
    }
    DepthMaps& maps = *reviewed_.maps;
    std::vector<Polygon> others;
    for (const Indication& other : all_) {
      if (other.id != indication.id) {
        others.push_back(other.outline);
      }
    }
    const Mask own = rasterise({indication.outline}, maps.depth.width, maps.depth.height);
    const Mask kept = rasterise(others, maps.depth.width, maps.depth.height);
    for (std::size_t pixel = 0; pixel < own.pixels.size(); ++pixel) {
      if (own[pixel] > kept[pixel]) {
        maps.depth[pixel] = maps.sigma[pixel] = maps.misfit[pixel] = noPixel;
      }
    }
    changedMaps_ = true;
  }

  Indication remove(std::size_t index) {
    Indication gone = std::move(all_[index]);
    all_.erase(all_.begin() + static_cast<std::ptrdiff_t>(index));
    reviewed_.dismissed.highest = std::max(reviewed_.dismissed.highest, gone.id);
    return gone;
  }

  void setAside(std::size_t index, std::string_view verb) {
    const Indication gone = remove(index);
    clearMaps(gone);
    log_.warn(fmt::format("Indication {}, at {}, was {}", gone.id, placeOf(decision_.outlines.front()),
                          signature(verb)));
  }

  std::size_t insert(Indication indication) {
    const auto place =
        std::ranges::find_if(all_, [&](const Indication& own) { return own.id > indication.id; });
    const auto index = static_cast<std::size_t>(place - all_.begin());
    all_.insert(place, std::move(indication));
    return index;
  }

  Indication& addDrawn(const Polygon& outline, int id, FlagName flag) {
    Indication drawn = drawnIndication(id, outline, shot_);
    addFlag(drawn, flag);
    const std::size_t index = insert(std::move(drawn));
    if (reviewed_.maps && decision_.fitsDepth && shot_.part.response) {
      characteriseOne(all_, index, *reviewed_.maps, shot_, progress_);
      changedMaps_ = true;
    }
    return all_[index];
  }

  /// The first new outline keeps the number.
  void replace(std::size_t index) {
    const Indication former = remove(index);
    clearMaps(former);
    for (const Polygon& outline : decision_.replacements) {
      const bool isFirst = &outline == decision_.replacements.data();
      Indication& drawn = addDrawn(outline, isFirst ? former.id : nextNumber(), "redrawn-by-person");
      inheritRemarks(drawn, former);
      remark(drawn, decision_.action == split ? fmt::format("Split from {}", former.id) : "Redrawn");
    }
  }

  /// Each part keeps its pixels' depths, and nothing is fitted again.
  void join(const std::vector<std::size_t>& named) {
    Indications parts;
    std::vector<Polygon> outlines;
    for (const std::size_t index : std::views::reverse(named)) {
      outlines.push_back(parts.emplace_back(remove(index)).outline);
    }
    Indication whole = drawnIndication(parts.back().id, envelopeOf(outlines), shot_);
    Indication least = std::ranges::min(parts, {}, &Indication::depth);
    whole.polarity = least.polarity;
    whole.kind = least.kind;
    whole.reasons["resistance"] = "It has several parts.";
    if (std::ranges::any_of(parts, [](const Indication& part) { return std::isnan(part.depth); })) {
      whole.reasons["depth"] = "One of its parts has no depth.";
    } else {
      whole.depth = least.depth;
      whole.reasons.erase("depth");
      setUncertainty(whole, Measurand::depth, budgetOf(least, Measurand::depth));
      whole.depthSigma = least.depthSigma;
    }
    for (Indication& part : parts) {
      whole.kind = part.kind == whole.kind ? whole.kind : FlawKind::unknown;
      widenUncertainty(whole, Measurand::diameter, {.model = std::fmax(part.diameterSigma, 0)});
      inheritRemarks(whole, part);
      removeFlag(part, "touches-neighbour");
      for (const Flag& flag : part.flags) {
        const Indication alone{.flags = {flag}};
        if (hasFlagWith(alone, mayBeLarger) || hasFlagWith(alone, depthIsDoubtful)) {
          whole.flag(flag.name, flag.meaning);
        }
      }
    }
    if (std::isfinite(whole.depth)) {
      setLevels(whole, levelsOfParts(parts));
    }
    std::ranges::reverse(parts);
    const auto numbers = namesOf(parts, [](const Indication& part) { return fmt::format("#{}", part.id); });
    addFlag(whole, "merged-by-person", signature(listed(numbers, "and") + " were merged"));
    insert(std::move(whole));
  }

  void setKind(std::size_t index) {
    Indication& indication = all_[index];
    if (decision_.kind == ReviewKind::structure) {
      reviewed_.structure.push_back({ZoneKind::stated, signature("Marked"), indication.outline});
      setAside(index, "taken for structure");
      return;
    }
    removeFlagsWith(indication, mayBeNoFlaw);
    removeFlag(indication, "reclassified-by-person");
    addFlag(indication, "reclassified-by-person", signature("Decided"));
    const bool isMark = decision_.kind == ReviewKind::surfaceMark;
    const FlawKind kind = isMark ? FlawKind::unknown : static_cast<FlawKind>(decision_.kind);
    if (std::exchange(indication.kind, kind) != kind) {
      indication.resistance = noValue;
      indication.reasons["resistance"] = "It was fitted as another kind.";
    }
    if (isMark) {
      indication.flag(spelledFlag("surface-mark"), "A person took it for a mark on the surface.");
      removeFlag(indication, "rejected-by-person");
      indication.depth = indication.depthSigma = noValue;
      indication.reasons["depth"] = "It is a mark on the surface.";
      clearMaps(indication);
    }
  }

  void takeFittedOutline(Indication& indication) {
    if (reviewed_.maps) {
      clearWithin(*reviewed_.maps, indication.outline, suggestedOutline(indication));
      changedMaps_ = true;
    }
    takeSuggestion(indication);
    removeFlag(indication, "accepted-by-person");
    remark(indication, "The fitted outline was taken");
  }

  void lockOutline(Indication& indication) const {
    if (const Polygon& locked = decision_.outlines.front(); !isSameOutline(indication.outline, locked)) {
      suggest(indication, Indication(indication));
      // The locked outline is as uncertain as it is far from what this analysis finds.
      widenUncertainty(indication, Measurand::diameter,
                       {.model = 2 * radiusOf(locked) - indication.diameter()});
      indication.outline = locked;
      setExtent(indication);
    }
    addFlag(indication, "locked", signature("Locked"));
  }

  const ReviewDecision& decision_;
  Reviewed& reviewed_;
  Indications& all_;
  const Shot& shot_;
  const StepLog& log_;
  const Progress& progress_;
  bool changedMaps_ = false;
};

}  // namespace

bool applyDecision(const ReviewDecision& decision, Reviewed& reviewed, const Shot& shot, const StepLog& log,
                   const Progress& progress) {
  return Reviewer(decision, reviewed, shot, log, progress).apply();
}

}  // namespace heatwake
