#include "heatwake/filters/review/review.h"

#include <limits>
#include <span>

#include "heatwake/core/input/input_path.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "shot_products.h"

namespace heatwake {
namespace {

using enum ReviewAction;

constexpr std::size_t anyNumber = std::numeric_limits<std::size_t>::max();

std::vector<Polygon> outlinesIn(const Context& context, const std::string& name, std::size_t least,
                                std::size_t most) {
  const Stack& contrast = context.input(product::contrast);
  auto outlines = context.optionalArgument<std::vector<Polygon>>(name).value_or(std::vector<Polygon>());
  const auto isOutside = [&](Point point) {
    return std::min(point.x, point.y) < -1 || point.x > contrast.width || point.y > contrast.height;
  };
  const auto isUsable = [&](const Polygon& outline) {
    return std::ranges::none_of(outline, isOutside) && areaOf(outline) > 0 &&
           countOf(rasterise({outline}, contrast.width, contrast.height)) > 0;
  };
  if (most == 0 && !outlines.empty()) {
    throw InputError("review.{} is not used by the action {}; leave it out.", name,
                     context.argument<std::string>("action"));
  }
  if (outlines.size() < least || outlines.size() > most || !std::ranges::all_of(outlines, isUsable)) {
    throw InputError(
        "review.{} must be {}; draw it again.", name,
        most == 1 ? "one outline that lies within the frame and holds a pixel"
                  : fmt::format("{} or more outlines that lie within the frame and hold a pixel", least));
  }
  return outlines;
}

template <class Choice>
Choice choiceIn(const Context& context, const std::string& name, std::span<const std::string_view> names) {
  return static_cast<Choice>(std::ranges::find(names, context.argument<std::string>(name)) - names.begin());
}

ReviewDecision decisionIn(const Context& context) {
  ReviewDecision decision{.action = choiceIn<ReviewAction>(context, "action", reviewActionNames),
                          .kind = choiceIn<ReviewKind>(context, "kind", reviewKindNames),
                          .person = context.optionalArgument<std::string>("by").value_or("a person"),
                          .note = context.optionalArgument<std::string>("note"),
                          .fitsDepth = context.argument<bool>("fit")};
  const ReviewAction action = decision.action;
  if (action == acceptPart || action == rejectPart) {
    if (decision.note.value_or("").find_first_not_of(" \t") == std::string::npos) {
      throw InputError("review.note is missing; a verdict on the part needs a reason.");
    }
    if (action == acceptPart && !context.optionalArgument<std::string>("shot")) {
      throw InputError(
          "review.shot is missing; name the recording, so that no other part is accepted with it.");
    }
    decision.outlines = outlinesIn(context, "outline", 0, anyNumber);
  } else {
    decision.outlines =
        action == merge ? outlinesIn(context, "outline", 2, anyNumber) : outlinesIn(context, "outline", 1, 1);
  }
  const std::size_t replacements = action == redraw ? 1 : 0;
  decision.replacements = action == split ? outlinesIn(context, "to", 2, anyNumber)
                                          : outlinesIn(context, "to", replacements, replacements);
  return decision;
}

template <class Value>
Value presentOrEmpty(const Context& context, ProductKey<Value> key) {
  const Value* value = context.find(key);
  return value == nullptr ? Value() : *value;
}

void review(const Context& context) {
  const ReviewDecision decision = decisionIn(context);
  if (const auto shot = context.optionalArgument<std::string>("shot");
      shot && *shot != inputName(context.job.input)) {
    context.findings.set("not_applied", "it is about another recording");
    context.warn(
        fmt::format("A decision of {} is not applied, since it is about {}.", decision.person, *shot));
    context.output(product::indications, context.input(product::indications));
    context.output(product::dismissed, presentOrEmpty(context, product::dismissed));
    return;
  }
  Reviewed reviewed{context.input(product::indications), presentOrEmpty(context, product::dismissed),
                    presentOrEmpty(context, product::structure)};
  if (context.find(product::depth) != nullptr && context.find(product::depthSigma) != nullptr &&
      context.find(product::misfit) != nullptr) {
    reviewed.maps = {context.input(product::depth).image, context.input(product::depthSigma).image,
                     context.input(product::misfit).image};
  }
  if (applyDecision(decision, reviewed, shotIn(context), context.log(), context.progress)) {
    outputDepths(context, std::move(reviewed.indications), std::move(*reviewed.maps));
  } else {
    context.output(product::indications, std::move(reviewed.indications));
  }
  context.output(product::dismissed, reviewed.dismissed);
  if (decision.kind == ReviewKind::structure) {
    context.output(product::structure, std::move(reviewed.structure));
  }
}

BuiltInStep reviewStep() {
  using namespace product;
  return {.name = "review",
          .summary = "Applies one decision of a person, and records who made it and when.",
          .inputs = {placement.optional(), scaleSigma.optional(), contrast, indications, reference, soundPart,
                     heating.optional(), sequence.optional(), timing.optional(), dismissed.optional(),
                     structure.optional(), depth.optional(), depthSigma.optional(), misfit.optional()},
          .outputs = {indications, dismissed},
          .parameters =
              {choiceParameter("action", "What to do.", {reviewActionNames.begin(), reviewActionNames.end()}),
               {"outline", "Of the indication; for merge and accept-part, of each.", ParameterType::regions},
               {"note", "Why, or what was seen.", ParameterType::text},
               {"by", "Who decided.", ParameterType::text},
               {"at", "When.", ParameterType::text},
               {"to", "The new outline for redraw, or those of the parts for split.", ParameterType::regions},
               choiceParameter("kind", "For reclassify.", {reviewKindNames.begin(), reviewKindNames.end()}),
               {"shot", "The name of the only recording that the decision is about.", ParameterType::text},
               flagParameter("fit", "Fit the depth of a new outline.", true)},
          .run = review};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("review", {reviewStep()});
}
