#include "heatwake/io/result/ruling.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/input/cut_short.h"
#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/length_unit.h"
#include "heatwake/io/result/limit_reach.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/io/result/thickness_shares.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

/// Stuck pixels cost a thickness map about this share.
constexpr double unjudgedShare = 0.005;
/// A depth that is flagged as doubtful may be this many times what was measured.
constexpr double doubtfulDepthFactor = 1.5;

struct Quantity {
  double value = noValue;
  double sigma = noValue;
  bool mayBeMore = false;  ///< than even its sigma says
};

/// In the kind of unit in which the user wrote the limit.
std::string spelledLike(const AcceptanceLimit& limit, Quantity quantity, int power) {
  const LengthUnit unit = unitOfLimit(limit);
  const double factor = std::pow(unit.perMetre, power);
  return fmt::format("{} {}{}", withSigma(factor * quantity.value, factor * quantity.sigma), unit.symbol,
                     power == 2 ? "²" : "");
}

class Judge {
 public:
  Judge(const Workspace& workspace, const Job& job, std::vector<PersonsDecision> decisions = {})
      : workspace_(workspace),
        decisions_(std::move(decisions)),
        flaws_(indicationsOnPart(workspace, job)),
        limits_(acceptanceOf(job.setup)),
        pixelSize_(pixelSizeOf(workspace, job).value_or(noValue)) {}

  std::optional<Ruling> rule() && {
    if (!limits_.limitsFlaws() && !limits_.limitsThickness()) {
      return std::nullopt;
    }
    if (limits_.limitsFlaws()) {
      judgeFlaws();
    }
    if (limits_.limitsThickness()) {
      judgeThickness();
    }
    if (const auto* recording = workspace_.find<Sequence>("sequence");
        recording != nullptr && isCutShort(recording->info()) &&
        std::ranges::count(findings_, cutShortGap, &Finding::second) == 0) {
      note(Decision::review, cutShortGap);
    }
    std::ranges::stable_sort(findings_, std::greater(), &Finding::first);
    for (auto& [decision, sentence] : findings_) {
      ruling_.decision = std::max(ruling_.decision, decision);
      // What an accept would not have covered is of no use to one who scraps the part.
      if (decision != Decision::accept || ruling_.decision != Decision::reject) {
        ruling_.reasons.push_back(std::move(sentence));
      }
    }
    return std::move(ruling_);
  }

 private:
  using Finding = std::pair<Decision, std::string>;

  Decision note(Decision decision, std::string sentence) {
    findings_.emplace_back(decision, std::move(sentence));
    return decision;
  }

  /// `sign` is 1 for an upper limit, and -1 for a lower one.
  Decision hold(const std::string& subject, Quantity quantity, const Acceptance::Limit& limit, int sign,
                int power = 1) {
    if (!limit) {
      return Decision::accept;
    }
    if (std::isnan(quantity.value + quantity.sigma)) {
      return note(Decision::review,
                  fmt::format("{} is not known, so it cannot be held against {}.", subject, limit->spelling));
    }
    const double beyond = sign * (quantity.value - limit->value);
    const std::string stated = fmt::format("{}, {},", subject, spelledLike(*limit, quantity, power));
    if (beyond > guardBand * quantity.sigma) {
      return note(Decision::reject, fmt::format("{} is {} the limit of {}.", stated,
                                                sign > 0 ? "above" : "below", limit->spelling));
    }
    if (beyond > -guardBand * quantity.sigma) {
      return note(Decision::review,
                  fmt::format("{} has the limit of {} within its uncertainty.", stated, limit->spelling));
    }
    return quantity.mayBeMore
               ? note(Decision::review,
                      fmt::format("{} may not be all of it; the limit is {}.", stated, limit->spelling))
               : Decision::accept;
  }

  Quantity diameterOf(const Indication& flaw) const {
    return {pixelSize_ * flaw.diameter(), pixelSize_ * flaw.diameterSigma, hasFlagWith(flaw, mayBeLarger)};
  }

  Quantity areaOfFlaw(const Indication& flaw) const {
    const double area = pixelSize_ * pixelSize_ * flaw.area();
    return {area, 2 * area * flaw.diameterSigma / flaw.diameter(), diameterOf(flaw).mayBeMore};
  }

  /// Whether it is a flaw that the limits apply to: surely, perhaps or not.
  Decision counts(const Indication& flaw) const {
    const Quantity size = diameterOf(flaw);
    const double least = limits_.ignoreBelow ? limits_.ignoreBelow->value : 0;
    if (size.value + guardBand * size.sigma < least && !size.mayBeMore) {
      return Decision::accept;
    }
    const bool sure =
        (least == 0 || size.value - guardBand * size.sigma >= least) && !hasFlagWith(flaw, mayBeNoFlaw);
    return sure ? Decision::reject : Decision::review;
  }

  Decision holdDepth(const std::string& subject, const Indication& flaw) {
    const Quantity depth{flaw.depth, flaw.depthSigma};
    const auto& limit = limits_.minDepth;
    if (limit && hasFlagWith(flaw, depthIsDoubtful) &&
        doubtfulDepthFactor * (depth.value + guardBand * depth.sigma) >= limit->value) {
      return note(Decision::review, fmt::format("{}, {}, is flagged as doubtful; the limit is {}.", subject,
                                                spelledLike(*limit, depth, 1), limit->spelling));
    }
    return hold(subject, depth, limit, -1);
  }

  Decision judgeFlaw(const Indication& flaw) {
    const std::size_t first = findings_.size();
    const Quantity diameter = diameterOf(flaw);
    const auto its = [&](std::string_view what) { return fmt::format("The {} of #{}", what, flaw.id); };
    // An outline that is uncertain all round is so at both ends of its length, and more at a corner.
    const Decision decision =
        std::max({hold(its("diameter"), diameter, limits_.maxDiameter, 1),
                  hold(its("length"), {pixelSize_ * flaw.length, 2 * diameter.sigma, diameter.mayBeMore},
                       limits_.maxLength, 1),
                  hold(its("area"), areaOfFlaw(flaw), limits_.maxArea, 1, 2), holdDepth(its("depth"), flaw)});
    if (decision == Decision::reject && counts(flaw) != Decision::reject) {
      std::for_each(findings_.begin() + static_cast<std::ptrdiff_t>(first), findings_.end(),
                    [](Finding& finding) { finding.first = Decision::review; });
      return note(Decision::review, fmt::format("#{} may be no flaw, or too small to count.", flaw.id));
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
  Decision judgeAccepted(const Indication& flaw, const PersonsDecision& acceptance) {
    const std::size_t first = findings_.size();
    const Decision byLimits = judgeFlaw(flaw);
    if (byLimits == Decision::accept) {
      return byLimits;
    }
    if (!acceptance.hasReason()) {
      return note(byLimits, fmt::format("#{} was accepted without a reason, so the limits stand.", flaw.id));
    }
    std::for_each(findings_.begin() + static_cast<std::ptrdiff_t>(first), findings_.end(),
                  [](Finding& finding) { finding.first = Decision::accept; });
    return note(Decision::accept, acceptance.sentence());
  }

  Decision judgeCounted(const Indication& flaw) {
    const auto* acceptance = isFlagged(flaw, "accepted-by-person") ? lastDecision(flaw, "accept") : nullptr;
    return acceptance == nullptr ? judgeFlaw(flaw) : judgeAccepted(flaw, *acceptance);
  }

  /// Damage that fills the picture is ruled out only as far as the wall is known.
  void judgeWall(const WallEvidence& wall) {
    if (std::isnan(wall.thickness)) {
      note(
          Decision::review,
          "The shot does not show how thick the wall is, so damage that fills the picture is not ruled out.");
      return;
    }
    const auto& limit = limits_.minDepth;
    const AcceptanceLimit like = limit.value_or(limits_.maxDiameter.value_or(AcceptanceLimit()));
    const LengthUnit unit = unitOfLimit(like);
    const double least = wall.thinnest - guardBand * wall.sigma;
    if (limit && limit->value < wall.stated && least < limit->value) {
      note(Decision::review,
           fmt::format("The wall outside the indications, {} at its thinnest, may be below the limit of {}.",
                       spelledLike(like, {wall.thinnest, wall.sigma}, 1), limit->spelling));
    } else if (wall.thickness + guardBand * wall.sigma < wall.stated) {
      note(Decision::review,
           fmt::format("The whole wall reads {}, and not {:.3g} {}: it may be thin or delaminated all over.",
                       spelledLike(like, {wall.thickness, wall.sigma}, 1), unit.perMetre * wall.stated,
                       unit.symbol));
    } else if (least < wall.stated) {
      note(Decision::accept,
           fmt::format(
               "The wall reads {}, so a loss of up to {:.0f} % from edge to edge would not have shown.",
               spelledLike(like, {wall.thickness, wall.sigma}, 1),
               std::ceil(100 * (1 - least / wall.stated))));
    }
  }

  /// An accept claims that a flaw beyond the limits would have been seen.
  void judgeCoverage() {
    const auto* coverage = workspace_.find<Coverage>("coverage");
    if (outcomeOf(workspace_) == Outcome::notInspected || coverage == nullptr ||
        !(coverage->judgedFraction > 0)) {
      note(Decision::review,
           "There are limits on flaws, and this analysis does not say where it could have found them.");
    }
    if (coverage == nullptr) {
      return;
    }
    for (const std::string& gap : coverage->gaps) {
      note(Decision::review, gap);
    }
    const WallEvidence* wall = wallEvidenceOf(workspace_);
    if (const auto reach = limitReachOf(workspace_, limits_); reach && !reach->sentence.empty()) {
      note(reach->isEnough ? Decision::accept : Decision::review, reach->sentence);
    } else if (!reach && wall != nullptr && coverage->gaps.empty() && std::isnan(pixelSize_)) {
      note(Decision::review, "Without --pixel-size it is not known which sizes of flaw would have shown.");
    }
    if (wall != nullptr && coverage->gaps.empty()) {
      judgeWall(*wall);
    }
    if (std::ranges::any_of(structureOf(workspace_),
                            [&](const Zone& zone) { return zone.thickness > coverage->deepest; })) {
      note(Decision::accept, "Where the part is thicker, it is covered only as deep as the plain wall.");
    }
  }

  void judgeFlaws() {
    judgeCoverage();
    int sure = 0;
    int possible = 0;
    Quantity total{0, 0};
    for (const Indication& flaw : flaws_) {
      if (const auto* marked = isPersonsMark(flaw) ? lastDecision(flaw, "reclassify") : nullptr) {
        ruling_.flaws[flaw.id] = note(Decision::accept, marked->sentence());
        continue;
      }
      const Decision counted = counts(flaw);
      ruling_.flaws[flaw.id] = counted == Decision::accept ? counted : judgeCounted(flaw);
      sure += counted == Decision::reject ? 1 : 0;
      possible += counted != Decision::accept ? 1 : 0;
      if (const Quantity area = areaOfFlaw(flaw); counted != Decision::accept) {
        // Errors of scale and method are shared, so they add up in full. One that may not count is half in.
        const double share = counted == Decision::reject ? 1 : 0.5;
        total = {total.value + share * area.value,
                 total.sigma + area.sigma + (1 - share) * area.value / guardBand,
                 total.mayBeMore || area.mayBeMore};
      }
    }
    if (possible > 0) {
      hold("The total area", total, limits_.maxTotalArea, 1, 2);
    }
    if (const auto& limit = limits_.maxCount; limit && possible > limit->value) {
      const std::string count =
          sure == possible ? std::to_string(sure) : fmt::format("{} to {}", sure, possible);
      note(sure > limit->value ? Decision::reject : Decision::review,
           fmt::format("The count of flaws is {}, and the limit {}.", count, limit->spelling));
    }
  }

  void judgeThickness() {
    const auto shares = thicknessSharesOf(workspace_, limits_);
    if (!shares) {
      note(Decision::review, "There are limits on thickness, and this analysis measured none.");
      return;
    }
    const double allowed = limits_.maxOutOfTolerance ? limits_.maxOutOfTolerance->value : 0;
    const std::string allowance = limits_.maxOutOfTolerance
                                      ? fmt::format("; the limit is {}", limits_.maxOutOfTolerance->spelling)
                                      : "";
    if (shares->surelyOut > allowed) {
      note(Decision::reject, fmt::format("The thickness is out of tolerance in {:.3g} % of the {}{}.",
                                         100 * (shares->thin + shares->thick), shares->whole, allowance));
    } else if (shares->possiblyOut > allowed) {
      note(Decision::review,
           fmt::format(
               "Within its uncertainty, the thickness may be out of tolerance in {:.3g} % of the {}{}.",
               100 * shares->possiblyOut, shares->whole, allowance));
    }
    if (shares->unknown > unjudgedShare) {
      note(Decision::review,
           fmt::format("{:.3g} % of the {} has no thickness.", 100 * shares->unknown, shares->whole));
    }
  }

  const Workspace& workspace_;
  std::vector<PersonsDecision> decisions_;
  Indications flaws_;
  Acceptance limits_;
  double pixelSize_;
  std::vector<Finding> findings_;
  Ruling ruling_;
};

/// An acceptance of the part lapses if a person then changes what it was given for.
const PersonsDecision* standingVerdict(const std::vector<PersonsDecision>& decisions) {
  constexpr std::array harmless = {"annotate", "accept", "dismiss", "lock", "unlock"};
  const PersonsDecision* verdict = nullptr;
  for (const PersonsDecision& decision : decisions) {
    if (decision.action.ends_with("-part")) {
      verdict = &decision;
    } else if (verdict != nullptr && verdict->action == "accept-part" &&
               std::ranges::count(harmless, decision.action) == 0) {
      verdict = nullptr;
    }
  }
  return verdict;
}

void overrule(std::optional<Ruling>& ruling, Decision decision, std::string reason) {
  ruling = ruling.value_or(Ruling());
  ruling->decision = decision;
  ruling->reasons.insert(ruling->reasons.begin(), std::move(reason));
}

}  // namespace

std::string_view nameOf(Decision decision) {
  return decision == Decision::accept ? "accept" : decision == Decision::review ? "review" : "reject";
}

std::string Ruling::headline() const {
  if (byPerson && decision != Decision::review) {
    return decision == Decision::accept ? "Accept: by a person's decision" : "Reject: by a person's decision";
  }
  return decision == Decision::accept   ? "Accept: within the stated limits"
         : decision == Decision::review ? "Review: a person must decide"
                                        : "Reject: beyond the stated limits";
}

std::optional<Ruling> rulingOf(const Workspace& workspace, const Job& job) {
  const std::vector<PersonsDecision> decisions = decisionsIn(workspace);
  std::optional<Ruling> ruling = Judge(workspace, job, decisions).rule();
  if (decisions.empty()) {
    return ruling;
  }
  for (const Indication& flaw : indicationsOf(workspace)) {
    if (isFlagged(flaw, "rejected-by-person")) {
      const auto own =
          std::find_if(decisions.rbegin(), decisions.rend(), [&](const PersonsDecision& decision) {
            return decision.id == flaw.id && decision.action == "reject";
          });
      overrule(ruling, Decision::reject,
               own == decisions.rend() ? fmt::format("#{} comes of a flaw that a person rejected.", flaw.id)
                                       : own->sentence());
      ruling->flaws[flaw.id] = Decision::reject;
    }
  }
  if (const PersonsDecision* verdict = standingVerdict(decisions)) {
    overrule(ruling, verdict->action == "accept-part" ? Decision::accept : Decision::reject,
             verdict->sentence());
  }
  if (const auto byLimits = Judge(workspace, job).rule();
      ruling && (!byLimits || byLimits->decision != ruling->decision)) {
    ruling->byPerson = true;
    if (byLimits) {
      ruling->reasons.push_back(
          fmt::format("By the limits alone, the verdict is {}.", nameOf(byLimits->decision)));
    }
  }
  return ruling;
}

}  // namespace heatwake
