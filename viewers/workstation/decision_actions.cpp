#include "heatwake/viewers/workstation/decision_actions.h"

#include <QInputDialog>
#include <algorithm>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/filters/characterise/suggestion.h"
#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/ruling.h"
#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {

DecisionActions::DecisionActions(Session& session, QWidget* window)
    : QObject(window),
      session_(session),
      window_(window),
      next_(newAction("nextUndecided", tr("Next undecided"), Qt::Key_U,
                      tr("Go to the next indication that is neither accepted nor rejected"))),
      part_(newAction("decideOnPart", tr("Decide on the part…"), QKeySequence("Ctrl+D"),
                      tr("Accept or reject the part, with a reason"))) {
  addForSelection("accept", tr("Accept"), Qt::Key_Y, tr("The part may stay in service with it"),
                  [this](const Indication& flaw) { accept(flaw); });
  addForSelection("reject", tr("Reject"), Qt::Key_F, tr("It fails the part"), [this](const Indication& flaw) {
    const auto ruling = rulingOf(session_.state().workspace(), session_.state().analysis->job);
    const bool overrides =
        ruling && ruling->flaws.contains(flaw.id) && ruling->flaws.at(flaw.id) == Decision::accept;
    const QString title = tr("Reject indication %1").arg(flaw.id);
    if (const auto note =
            overrides ? ask(title, tr("It passes as things stand. Why does it fail?"), false) : "") {
      session_.decide(title, "reject", {flaw.outline}, {{"note", *note}});
    }
  });
  addForSelection(
      "dismiss", tr("Dismiss…"), Qt::Key_Delete, tr("It is no flaw"), [this](const Indication& flaw) {
        const QString title = tr("Dismiss indication %1").arg(flaw.id);
        if (const auto note = ask(title, tr("Why is it no flaw? The report will say so."), true)) {
          session_.decide(title, "dismiss", {flaw.outline}, {{"note", *note}});
        }
      });
  addForSelection("reclassify", tr("Reclassify…"), Qt::Key_T,
                  tr("It is another kind of flaw, structure or a surface mark"),
                  [this](const Indication& flaw) { reclassify(flaw); });
  addForSelection("annotate", tr("Annotate…"), Qt::Key_N, tr("Add a note for the report"),
                  [this](const Indication& flaw) {
                    const QString title = tr("Annotate indication %1").arg(flaw.id);
                    if (const auto note = ask(title, tr("Your note, for the report:"), false)) {
                      session_.decide(title, "annotate", {flaw.outline}, {{"note", *note}});
                    }
                  });
  addForSelection("takeFit", tr("Take the fitted outline"), Qt::Key_I,
                  tr("Use the dotted outline in place of yours"), [this](const Indication& flaw) {
                    session_.decide(tr("Take the fit of indication %1").arg(flaw.id), "take-fit",
                                    {flaw.outline});
                  });
  addForSelection("lock", tr("Lock"), Qt::Key_L, tr("Keep its outline through any new analysis"),
                  [this](const Indication& flaw) {
                    const bool locked = isFlagged(flaw, "locked");
                    session_.decide(
                        (locked ? tr("Unlock indication %1") : tr("Lock indication %1")).arg(flaw.id),
                        locked ? "unlock" : "lock", {flaw.outline});
                  });
  connect(next_, &QAction::triggered, this, &DecisionActions::selectNext);
  connect(part_, &QAction::triggered, this, &DecisionActions::decideOnPart);
  connect(&session, &Session::viewChanged, this, &DecisionActions::refresh);
  refresh();
}

QAction* DecisionActions::newAction(const char* name, const QString& text, const QKeySequence& key,
                                    const QString& hint) {
  auto* action = new QAction(text, this);
  action->setObjectName(name);
  action->setShortcut(key);
  action->setStatusTip(hint);
  action->setToolTip(QString("%1 (%2)").arg(hint, key.toString()));
  return action;
}

void DecisionActions::addForSelection(const char* name, const QString& text, const QKeySequence& key,
                                      const QString& hint,
                                      const std::function<void(const Indication&)>& work) {
  onIndication_ << newAction(name, text, key, hint);
  // A copy, since the analysis may be replaced while a question is open.
  connect(onIndication_.back(), &QAction::triggered, this,
          [this, work] { work(Indication(*session_.state().selection())); });
}

std::optional<std::string> DecisionActions::ask(const QString& title, const QString& question,
                                                bool mayBeEmpty) {
  bool confirmed = false;
  const QString text =
      QInputDialog::getText(window_, title, question, QLineEdit::Normal, {}, &confirmed).trimmed();
  if (confirmed && text.isEmpty() && !mayBeEmpty) {
    session_.say(tr("%1: nothing has changed, since no words were given.").arg(title), Severity::notice);
    return std::nullopt;
  }
  return confirmed ? std::optional(text.toStdString()) : std::nullopt;
}

void DecisionActions::accept(const Indication& flaw) {
  const auto ruling = rulingOf(session_.state().workspace(), session_.state().analysis->job);
  const bool overrides =
      ruling && ruling->flaws.contains(flaw.id) && ruling->flaws.at(flaw.id) != Decision::accept;
  const QString title = tr("Accept indication %1").arg(flaw.id);
  if (const auto note =
          overrides ? ask(title, tr("It does not pass as things stand. Why is it acceptable?"), false) : "") {
    session_.decide(title, "accept", {flaw.outline}, {{"note", *note}});
  }
}

void DecisionActions::reclassify(const Indication& flaw) {
  const QStringList titles = {tr("Disbond"),      tr("Material loss"),
                              tr("Inclusion"),    tr("Flaw of unknown kind"),
                              tr("Surface mark"), tr("Structure")};
  constexpr std::array kinds = {"disbond", "material-loss", "inclusion",
                                "unknown", "surface-mark",  "structure"};
  const QString title = tr("Reclassify indication %1").arg(flaw.id);
  bool confirmed = false;
  const QString chosen = QInputDialog::getItem(window_, title, tr("It is:"), titles, 0, false, &confirmed);
  if (!confirmed) {
    return;
  }
  const std::string kind = kinds.at(titles.indexOf(chosen));
  const bool isNoFlaw = kind == "surface-mark" || kind == "structure";
  if (const auto note =
          isNoFlaw ? ask(title, tr("The limits will not apply to it. How do you know?"), false) : "") {
    session_.decide(title, "reclassify", {flaw.outline}, {{"kind", kind}, {"note", *note}});
  }
}

void DecisionActions::decideOnPart() {
  std::vector<Polygon> seen;
  for (const Indication& flaw : session_.state().indications()) {
    seen.push_back(flaw.outline);
  }
  const QStringList titles = {tr("Reject the part"), tr("Accept the part")};
  bool confirmed = false;
  const QString chosen =
      QInputDialog::getItem(window_, tr("Your verdict"), tr("Your verdict stands, whatever the limits say:"),
                            titles, 0, false, &confirmed);
  if (const auto note = confirmed ? ask(chosen, tr("Why? The report will say so."), false) : std::nullopt) {
    if (chosen == titles.front()) {
      session_.decide(chosen, "reject-part", {}, {{"note", *note}});
    } else {
      session_.decide(chosen, "accept-part", seen,
                      {{"note", *note}, {"shot", inputName(session_.project().input)}});
    }
  }
}

void DecisionActions::selectNext() {
  std::vector<int> open;
  for (const Indication& flaw : session_.state().indications()) {
    if (!isDecided(flaw)) {
      open.push_back(flaw.id);
    }
  }
  if (open.empty()) {
    session_.say(tr("Every indication is decided."), Severity::notice);
    return;
  }
  std::ranges::sort(open);
  const auto next = std::ranges::upper_bound(open, session_.state().selected);
  session_.select(next == open.end() ? open.front() : *next);
}

void DecisionActions::refresh() {
  const ViewState& state = session_.state();
  const Indication* flaw = session_.isEditable() ? state.selection() : nullptr;
  const bool locked = flaw != nullptr && isFlagged(*flaw, "locked");
  for (QAction* action : onIndication_) {
    const QString name = action->objectName();
    const bool changesIt = name == "dismiss" || name == "reclassify" || name == "takeFit";
    action->setEnabled(flaw != nullptr && !(locked && changesIt) &&
                       (name != "takeFit" || !suggestedOutline(*flaw).empty()));
  }
  onIndication_.back()->setText(locked ? tr("Unlock") : tr("Lock"));
  next_->setEnabled(!state.indications().empty());
  part_->setEnabled(session_.isEditable() && state.analysis->complete &&
                    state.workspace().find<Indications>("indications") != nullptr &&
                    state.workspace().find<Stack>("contrast") != nullptr);
}

}  // namespace heatwake::viewer
