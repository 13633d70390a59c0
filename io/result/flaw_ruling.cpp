#include "heatwake/io/result/flaw_ruling.h"

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/flaw_spacing.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"

namespace heatwake {
namespace {

/// A depth that is flagged as doubtful may be this many times what was measured.
constexpr double doubtfulDepthFactor = 1.5;

constexpr std::array limitsOfOneFlaw = {&Acceptance::maxDiameter, &Acceptance::maxLength,
                                        &Acceptance::maxArea, &Acceptance::minDepth};

/// Whether a limit applies.
enum class Scope { no, perhaps, surely };

/// How far a rule reaches a flaw.
struct Reach {
  Scope applies = Scope::surely;
  bool holdsAll = true;  ///< of the flaw, so that the general limits give way
};

/// So that a reason names the rule of its limit.
Acceptance namedLimitsOf(const LimitRule& rule) {
  Acceptance limits = rule.limits;
  for (Acceptance::Limit* limit : {&limits.maxDiameter, &limits.maxLength, &limits.maxArea, &limits.minDepth,
                                   &limits.maxTotalArea, &limits.maxCount}) {
    if (*limit) {
      (*limit)->rule = rule.name;
    }
  }
  return limits;
}

class FlawJudge {
 public:
  FlawJudge(const Workspace& workspace, const Job& job, const Acceptance& limits,
            const std::vector<PersonsDecision>& decisions, FindingsLog& log)
      : limits_(limits),
        decisions_(decisions),
        log_(log),
        pixelSize_(pixelSizeOf(workspace, job).value_or(noValue)),
        structure_(structureOnPart(workspace, job)),
        borders_(limits.minEdgeDistance || limits.minFastenerDistance ? bordersOf(workspace, job)
                                                                      : Borders()) {}

  std::map<int, Decision> judge(const Indications& flaws) && {
    Indications counted;
    for (const Indication& flaw : flaws) {
      if (const auto* marked = isPersonsMark(flaw) ? lastDecision(flaw, "reclassify") : nullptr) {
        verdicts_[flaw.id] = log_.note(Decision::accept, marked->sentence());
      } else if (counts(flaw) == Scope::no) {
        verdicts_[flaw.id] = Decision::accept;
      } else {
        verdicts_[flaw.id] = judgeCounted(counted.emplace_back(flaw));
      }
    }
    judgeGroups(counted);
    judgeTogether(counted, limits_, {});
    for (const LimitRule& rule : limits_.rules) {
      judgeTogether(counted, namedLimitsOf(rule), rule);
    }
    judgeWindow(counted);
    return std::move(verdicts_);
  }

 private:
  Quantity diameterOf(const Indication& flaw) const {
    return {pixelSize_ * flaw.diameter(), pixelSize_ * flaw.diameterSigma, hasFlagWith(flaw, mayBeLarger)};
  }

  Quantity areaOfFlaw(const Indication& flaw) const {
    const double area = pixelSize_ * pixelSize_ * flaw.area();
    return {area, 2 * area * flaw.diameterSigma / flaw.diameter(), diameterOf(flaw).mayBeMore};
  }

  /// Whether it is a flaw that the limits apply to.
  Scope counts(const Indication& flaw) const {
    const Quantity size = diameterOf(flaw);
    const double least = limits_.ignoreBelow ? limits_.ignoreBelow->value : 0;
    if (size.value + guardBand * size.sigma < least && !size.mayBeMore) {
      return Scope::no;
    }
    const bool sure =
        (least == 0 || size.value - guardBand * size.sigma >= least) && !hasFlagWith(flaw, mayBeNoFlaw);
    return sure ? Scope::surely : Scope::perhaps;
  }

  /// A flaw that reaches into a place is held to that place's rule.
  static Reach reachInto(const std::vector<Polygon>& places, const Indication& flaw) {
    const double slack = guardBand * std::fmax(flaw.diameterSigma, 0) / 2;
    double deepest = INFINITY;
    double farthest = -deepest;
    for (const Point vertex : subdivided(flaw.outline)) {
      double outside = INFINITY;
      for (const Polygon& place : places) {
        outside = std::min(outside, signedDistance(place, vertex));
      }
      deepest = std::min(deepest, outside);
      farthest = std::max(farthest, outside);
    }
    for (const Polygon& place : places) {
      deepest =
          std::min(deepest, signedDistance(flaw.outline, centroidOf(place)) < 0 && areaOf(place) < flaw.area()
                                ? -INFINITY
                                : deepest);
    }
    return {deepest < -slack  ? Scope::surely
            : deepest < slack ? Scope::perhaps
                              : Scope::no,
            farthest < slack};
  }

  Reach reachOf(const LimitRule& rule, const Indication& flaw) const {
    Reach reach;
    const auto narrow = [&](Reach own) {
      reach = {std::min(reach.applies, own.applies), reach.holdsAll && own.holdsAll};
    };
    constexpr Reach unknown{Scope::perhaps, false};
    if (!rule.kind.empty()) {
      narrow(flaw.kind == FlawKind::unknown
                 ? unknown
                 : Reach{rule.kind == nameOf(flaw.kind) ? Scope::surely : Scope::no});
    }
    if (!rule.area.empty()) {
      narrow(std::isnan(pixelSize_)
                 ? unknown
                 : reachInto({stretched(rule.area, 1 / pixelSize_, 1 / pixelSize_)}, flaw));
    }
    if (!rule.zone.empty()) {
      std::vector<Polygon> zones;
      for (const Zone& zone : structure_) {
        // A merged result adds the view to a zone's name.
        if (folded(zone.name.substr(0, zone.name.find(", view "))) == folded(rule.zone) ||
            folded(zoneKindNames.at(static_cast<std::size_t>(zone.kind))) == folded(rule.zone)) {
          zones.push_back(zone.outline);
        }
      }
      // A zone that is misspelled, or was not found, may be anywhere.
      narrow(zones.empty() ? unknown : reachInto(zones, flaw));
    }
    return reach;
  }

  Decision holdDepth(const std::string& subject, const Indication& flaw, const Acceptance::Limit& limit) {
    const Quantity depth{flaw.depth, flaw.depthSigma};
    if (limit && hasFlagWith(flaw, depthIsDoubtful) &&
        doubtfulDepthFactor * (depth.value + guardBand * depth.sigma) >= limit->value) {
      return log_.note(Decision::review,
                       fmt::format("{}, {}, is flagged as doubtful; the limit is {}.", subject,
                                   spelledLike(*limit, depth, 1), limit->inWords()));
    }
    return log_.hold(subject, depth, limit, -1);
  }

  Decision holdSizes(const std::string& name, const Indication& flaw, const Acceptance& limits) {
    const Quantity diameter = diameterOf(flaw);
    const auto its = [&](std::string_view what) { return fmt::format("The {} of {}", what, name); };
    // An outline that is uncertain all round is so at both ends of its length, and more at a corner.
    return std::max(
        {log_.hold(its("diameter"), diameter, limits.maxDiameter, 1),
         log_.hold(its("length"), {pixelSize_ * flaw.length, 2 * diameter.sigma, diameter.mayBeMore},
                   limits.maxLength, 1),
         log_.hold(its("area"), areaOfFlaw(flaw), limits.maxArea, 1, 2),
         holdDepth(its("depth"), flaw, limits.minDepth)});
  }

  Decision holdToRules(const std::string& name, const Indication& flaw) {
    Acceptance general = limits_;
    Decision decision = Decision::accept;
    for (const LimitRule& rule : limits_.rules) {
      const Reach reach = reachOf(rule, flaw);
      const std::size_t first = log_.findings.size();
      Decision own =
          reach.applies == Scope::no ? Decision::accept : holdSizes(name, flaw, namedLimitsOf(rule));
      if (own == Decision::reject && reach.applies == Scope::perhaps) {
        log_.soften(first, Decision::review);
        own = log_.note(Decision::review,
                        fmt::format("It is not sure that “{}” applies to {}.", rule.name, name));
      }
      decision = std::max(decision, own);
      for (const auto limit : limitsOfOneFlaw) {
        if (rule.limits.*limit && reach.applies == Scope::surely && reach.holdsAll) {
          (general.*limit).reset();
        }
      }
    }
    return std::max(decision, holdSizes(name, flaw, general));
  }

  /// What lies beyond the picture may be nearer than what is in it.
  Decision holdDistance(const Indication& flaw, std::string_view what, double distance,
                        const Acceptance::Limit& limit) {
    if (!limit) {
      return Decision::accept;
    }
    const std::string subject = fmt::format("The distance from #{} to {}", flaw.id, what);
    const Decision seen =
        std::isinf(distance)
            ? Decision::accept
            : log_.hold(subject, {pixelSize_ * distance, pixelSize_ * std::hypot(flaw.diameterSigma / 2, 1)},
                        limit, -1);
    const bool isOpen = (borders_.viewEdge.empty() && borders_.partEdge.empty()) ||
                        !(pixelSize_ * distanceToNearest(flaw.outline, borders_.viewEdge) > limit->value);
    return seen == Decision::accept && isOpen
               ? log_.note(
                     Decision::review,
                     fmt::format("{} may be below the limit of {}, since the picture ends nearer than that.",
                                 subject, limit->inWords()))
               : seen;
  }

  Decision judgeFlaw(const Indication& flaw) {
    const std::size_t first = log_.findings.size();
    double toFastener = INFINITY;
    for (const Zone& zone : structure_) {
      toFastener = zone.kind == ZoneKind::fastener && limits_.minFastenerDistance
                       ? std::min(toFastener, gapBetween(flaw.outline, zone.outline))
                       : toFastener;
    }
    const Decision decision =
        std::max({holdToRules(fmt::format("#{}", flaw.id), flaw),
                  holdDistance(flaw, "the part's edge", distanceToNearest(flaw.outline, borders_.partEdge),
                               limits_.minEdgeDistance),
                  holdDistance(flaw, "a fastener", toFastener, limits_.minFastenerDistance)});
    if (decision == Decision::reject && counts(flaw) != Scope::surely) {
      log_.soften(first, Decision::review);
      return log_.note(Decision::review, fmt::format("#{} may be no flaw, or too small to count.", flaw.id));
    }
    return decision;
  }

  /// Null if there is none.
  const PersonsDecision* lastDecision(const Indication& flaw, std::string_view action) const {
    const auto found = std::find_if(decisions_.rbegin(), decisions_.rend(), [&](const PersonsDecision& own) {
      return own.id == flaw.id && own.action == action;
    });
    return found == decisions_.rend() ? nullptr : &*found;
  }

  /// A person may accept what the limits do not, if they say why.
  Decision judgeCounted(const Indication& flaw) {
    const auto* acceptance = isFlagged(flaw, "accepted-by-person") ? lastDecision(flaw, "accept") : nullptr;
    const std::size_t first = log_.findings.size();
    const Decision byLimits = judgeFlaw(flaw);
    if (byLimits == Decision::accept || acceptance == nullptr) {
      return byLimits;
    }
    if (!acceptance->hasReason()) {
      return log_.note(byLimits,
                       fmt::format("#{} was accepted without a reason, so the limits stand.", flaw.id));
    }
    log_.soften(first, Decision::accept);
    return log_.note(Decision::accept, acceptance->sentence());
  }

  /// Of the flaws that surely, or else perhaps, count and lie too close.
  std::vector<Indications> groupsOf(Indications flaws, Scope scope) const {
    std::erase_if(flaws, [&](const Indication& flaw) { return counts(flaw) < scope; });
    const double separation = limits_.minSeparation && std::isfinite(pixelSize_)
                                  ? limits_.minSeparation->value / pixelSize_
                                  : -INFINITY;
    std::vector<Indications> groups;
    for (const auto& indices :
         groupsWithin(flaws, separation, scope == Scope::surely ? -guardBand : guardBand)) {
      std::ranges::transform(indices, std::back_inserter(groups.emplace_back()),
                             [&](std::size_t index) { return flaws[index]; });
    }
    return groups;
  }

  void judgeGroups(const Indications& counted) {
    std::vector<std::string> judged;
    for (const Scope scope : {Scope::surely, Scope::perhaps}) {
      for (const Indications& group :
           limits_.minSeparation ? groupsOf(counted, scope) : std::vector<Indications>()) {
        const std::string name =
            listed(namesOf(group, [](const Indication& own) { return fmt::format("#{}", own.id); }), "and");
        if (group.size() > 1 && std::ranges::count(judged, name) == 0) {
          judgeGroup(judged.emplace_back(name), group, scope);
        }
      }
    }
  }

  void judgeGroup(const std::string& name, const Indications& group, Scope scope) {
    const std::size_t first = log_.findings.size();
    const auto isConceded = [&](const Indication& own) {
      const auto* acceptance = isFlagged(own, "accepted-by-person") ? lastDecision(own, "accept") : nullptr;
      return acceptance != nullptr && acceptance->hasReason();
    };
    const Decision most = std::ranges::all_of(group, isConceded) ? Decision::accept
                          : scope == Scope::surely               ? Decision::reject
                                                                 : Decision::review;
    const Decision decision = std::min(holdToRules(name + " together", asOneFlaw(group)), most);
    if (log_.findings.size() > first) {
      log_.note(decision,
                fmt::format("{} {} closer than {}, and so count as one.", name,
                            scope == Scope::surely ? "are" : "may be", limits_.minSeparation->inWords()));
      log_.soften(first, most);
    }
    std::ranges::for_each(
        group, [&](const Indication& own) { verdicts_[own.id] = std::max(verdicts_[own.id], decision); });
  }

  void judgeTogether(const Indications& counted, const Acceptance& limits, const LimitRule& rule) {
    Indications sure;
    Indications possible;
    Quantity total{0, 0};
    for (const Indication& flaw : limits.maxCount || limits.maxTotalArea ? counted : Indications()) {
      const Scope scope = std::min(counts(flaw), reachOf(rule, flaw).applies);
      if (scope == Scope::no) {
        continue;
      }
      possible.push_back(flaw);
      sure.insert(sure.end(), scope == Scope::surely ? 1 : 0, flaw);
      // Errors of scale and method are shared, so they add up in full. One that may not count is half in.
      const Quantity area = areaOfFlaw(flaw);
      const double share = scope == Scope::surely ? 1 : 0.5;
      total = {total.value + share * area.value,
               total.sigma + area.sigma + (1 - share) * area.value / guardBand,
               total.mayBeMore || area.mayBeMore};
    }
    if (!possible.empty()) {
      log_.hold("The total area", total, limits.maxTotalArea, 1, 2);
    }
    // Those that count as one are counted once.
    const std::size_t least = groupsOf(sure, Scope::perhaps).size();
    const std::size_t most = groupsOf(sure, Scope::surely).size() + possible.size() - sure.size();
    if (const auto& limit = limits.maxCount; limit && static_cast<double>(most) > limit->value) {
      log_.note(static_cast<double>(least) > limit->value ? Decision::reject : Decision::review,
                fmt::format("The count of flaws is {}, and the limit {}.",
                            least == most ? std::to_string(most) : fmt::format("{} to {}", least, most),
                            limit->inWords()));
    }
  }

  void judgeWindow(const Indications& counted) {
    if (!limits_.window || counted.empty()) {
      return;
    }
    std::vector<Polygon> sure;
    std::vector<Polygon> possible;
    Quantity total{0, 0};
    for (const Indication& flaw : counted) {
      possible.push_back(flaw.outline);
      sure.insert(sure.end(), counts(flaw) == Scope::surely ? 1 : 0, flaw.outline);
      const Quantity area = areaOfFlaw(flaw);
      total = {total.value + area.value, total.sigma + area.sigma, total.mayBeMore || area.mayBeMore};
    }
    const double side = limits_.window->value / pixelSize_;
    const double least = std::isnan(side) ? noValue : greatestShareInWindow(sure, side);
    const double most = std::isnan(side) ? noValue : greatestShareInWindow(possible, side);
    const Quantity share{(least + most) / 2,
                         most * total.sigma / total.value + (most - least) / 2 / guardBand, total.mayBeMore};
    log_.hold(fmt::format("The flawed share of a square of {}", limits_.window->spelling), share,
              limits_.maxWindowShare, 1, 0);
  }

  const Acceptance& limits_;
  const std::vector<PersonsDecision>& decisions_;
  FindingsLog& log_;
  double pixelSize_;
  Structure structure_;
  Borders borders_;
  std::map<int, Decision> verdicts_;
};

}  // namespace

std::map<int, Decision> judgeFlaws(const Workspace& workspace, const Job& job, const Acceptance& limits,
                                   const std::vector<PersonsDecision>& decisions, FindingsLog& log) {
  return FlawJudge(workspace, job, limits, decisions, log).judge(indicationsOnPart(workspace, job));
}

}  // namespace heatwake
