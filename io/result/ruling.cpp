#include "heatwake/io/result/ruling.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/input/cut_short.h"
#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/flaw_ruling.h"
#include "heatwake/io/result/length_unit.h"
#include "heatwake/io/result/limit_reach.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/io/result/thickness_shares.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

/// Stuck pixels cost a thickness map about this share.
constexpr double unjudgedShare = 0.005;

class Judge : FindingsLog {
 public:
  Judge(const Workspace& workspace, const Job& job, std::vector<PersonsDecision> decisions = {})
      : workspace_(workspace),
        decisions_(std::move(decisions)),
        job_(job),
        limits_(acceptanceOf(job.setup)),
        pixelSize_(pixelSizeOf(workspace, job).value_or(noValue)) {}

  std::optional<Ruling> rule() && {
    if (!limits_.limitsFlaws() && !limits_.limitsThickness()) {
      return std::nullopt;
    }
    if (limits_.limitsFlaws()) {
      judgeCoverage();
      ruling_.flaws = judgeFlaws(workspace_, job_, limits_, decisions_, *this);
    }
    if (limits_.limitsThickness()) {
      judgeThickness();
    }
    if (const auto* recording = workspace_.find<Sequence>("sequence");
        recording != nullptr && isCutShort(recording->info()) &&
        std::ranges::count(findings, cutShortGap, &Finding::second) == 0) {
      note(Decision::review, cutShortGap);
    }
    std::ranges::stable_sort(findings, std::greater(), &Finding::first);
    for (auto& [decision, sentence] : findings) {
      ruling_.decision = std::max(ruling_.decision, decision);
      // What an accept would not have covered is of no use to one who scraps the part.
      if (decision != Decision::accept || ruling_.decision != Decision::reject) {
        ruling_.reasons.push_back(std::move(sentence));
      }
    }
    return std::move(ruling_);
  }

 private:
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
  const Job& job_;
  Acceptance limits_;
  double pixelSize_;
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
