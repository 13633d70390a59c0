#include "heatwake/viewers/workstation/outline_editor.h"

#include <algorithm>

#include "heatwake/core/data/flags.h"
#include "heatwake/filters/review/drawing.h"

namespace heatwake::viewer {

const Indication* OutlineEditor::changeable(const Indication* flaw) {
  if (flaw == nullptr) {
    session_.say(tr("Select an indication first."), Severity::notice);
  } else if (isFlagged(*flaw, "locked")) {
    session_.say(tr("Indication %1 is locked. Press L to unlock it.").arg(flaw->id), Severity::notice);
    return nullptr;
  }
  return flaw;
}

void OutlineEditor::selectWithin(const Polygon& outline) { session_.pointAt(heartOf({.outline = outline})); }

void OutlineEditor::add(const Polygon& outline) {
  session_.decide(tr("Add a flaw"), "add", {outline});
  selectWithin(outline);
}

bool OutlineEditor::redraw(const Polygon& outline) {
  const Indication* flaw = changeable(session_.state().selection());
  if (flaw != nullptr) {
    session_.decide(tr("Redraw indication %1").arg(flaw->id), "redraw", {flaw->outline},
                    {{"to", spelledRegions({outline})}});
    selectWithin(outline);
  }
  return flaw != nullptr;
}

bool OutlineEditor::split(const Segment& line) {
  const Indication* flaw = changeable(session_.state().selection());
  if (flaw == nullptr) {
    return false;
  }
  const std::vector<Polygon> parts = cutAlong(flaw->outline, line[0], line[1]);
  if (parts.empty()) {
    session_.say(tr("Draw the line across indication %1.").arg(flaw->id), Severity::notice);
    return false;
  }
  session_.decide(tr("Split indication %1").arg(flaw->id), "split", {flaw->outline},
                  {{"to", spelledRegions(parts)}});
  return true;
}

bool OutlineEditor::mergeWith(Point place) {
  const Indication* flaw = changeable(session_.state().selection());
  const Indication* other = session_.state().indicationAt(place);
  if (flaw != nullptr && (other == nullptr || other == flaw)) {
    session_.say(tr("Click the indication that belongs with %1.").arg(flaw->id), Severity::notice);
    return false;
  }
  if (flaw == nullptr || changeable(other) == nullptr) {
    return false;
  }
  session_.decide(tr("Merge indications %1 and %2").arg(flaw->id).arg(other->id), "merge",
                  {flaw->outline, other->outline});
  return true;
}

void OutlineEditor::size(const Image& picture, Point place) {
  const Indication* there = session_.state().indicationAt(place);
  if (there != nullptr && changeable(there) == nullptr) {
    return;
  }
  if (!grow({picture, place, there == nullptr ? Polygon() : there->outline}, false)) {
    session_.say(
        tr("Nothing stands out there in this picture. Try another time or picture, or draw the outline."),
        Severity::notice);
  }
}

void OutlineEditor::widen(double notches) {
  if (sizing_ && sizing_->stepsAfter == session_.project().steps) {
    Sizing wider = *sizing_;
    wider.share = std::clamp(wider.share - 0.05 * notches, 0.1, 0.9);
    grow(std::move(wider), true);
  }
}

bool OutlineEditor::grow(Sizing sizing, bool amends) {
  const Polygon outline = grownOutline(sizing.picture, sizing.place, sizing.share);
  if (outline.size() < 3 || areaOf(outline) < 2) {
    return false;
  }
  const std::string note = fmt::format("grown from a click to {:.0f} % of its contrast", 100 * sizing.share);
  if (sizing.replaced.empty()) {
    session_.decide(tr("Size a flaw"), "add", {outline}, {{"note", note}}, amends);
  } else {
    session_.decide(tr("Size a flaw"), "redraw", {sizing.replaced},
                    {{"to", spelledRegions({outline})}, {"note", note}}, amends);
  }
  selectWithin(outline);
  session_.say(
      tr("Outlined at %1 % of its contrast. The wheel widens or narrows it.").arg(qRound(100 * sizing.share)),
      Severity::notice);
  sizing.stepsAfter = session_.project().steps;
  sizing_ = std::move(sizing);
  return true;
}

}  // namespace heatwake::viewer
