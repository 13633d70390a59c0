#include "heatwake/viewers/workstation/findings_view.h"

#include <QAction>
#include <QListWidget>
#include <QTextBrowser>
#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/wording.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/table_widget.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

std::optional<Ruling> rulingIn(const ViewState& state) {
  return state.analysis->complete ? rulingOf(state.workspace(), state.analysis->job) : std::nullopt;
}

std::string flagInWords(const Flag& flag) {
  std::string words = flag.name;
  std::ranges::replace(words, '-', ' ');
  return words;
}

QString markedUpRemarks(const Indication& flaw) {
  QString html;
  const auto add = [&](const std::string& subject, const std::string& text) {
    html += QString("<p style='margin: 2px 0'><b>%1</b> %2</p>")
                .arg(toQt(asSentence(subject)).toHtmlEscaped(), toQt(text).toHtmlEscaped());
  };
  for (const Flag& flag : flaw.flags) {
    add(flagInWords(flag), flag.meaning);
  }
  if (std::isnan(flaw.depth) && flaw.reasons.contains("depth")) {
    add("No depth", flaw.reasons.at("depth"));
  }
  return html;
}

}  // namespace

FindingsView::FindingsView(Session& session, const QList<QAction*>& decisions)
    : session_(session),
      outcome_(newPlainLabel()),
      table_(newRowTable("defects")),
      remarks_(new QTextBrowser) {
  outcome_->setObjectName("outcome");
  outcome_->setWordWrap(true);
  table_->setContextMenuPolicy(Qt::ActionsContextMenu);
  table_->addActions(decisions);
  remarks_->setObjectName("remarks");
  remarks_->setMinimumHeight(2 * fontMetrics().height());
  remarks_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
  auto* buttons = new QHBoxLayout;
  buttons->setSpacing(0);
  for (QAction* action : decisions.mid(0, 4)) {
    buttons->addWidget(newFlatButton(action, Qt::ToolButtonTextBesideIcon));
  }
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(4, 4, 4, 0);
  column->setSpacing(4);
  column->addWidget(outcome_);
  column->addLayout(buttons);
  column->addWidget(table_, 3);
  column->addWidget(remarks_, 1);

  connect(table_, &QTableWidget::itemSelectionChanged, this, [this] {
    const int row = selectedRowOf(*table_);
    session_.select(row < 0 ? 0 : session_.state().indications().at(row).id);
  });
  connect(&session, &Session::analysisChanged, this, &FindingsView::fillTable);
  connect(&session, &Session::viewChanged, this, [this](bool onlyInTime) {
    if (!onlyInTime) {
      showSelection();
    }
  });
}

void FindingsView::fillTable() {
  const ViewState& state = session_.state();
  const QString awaited =
      state.analysis->outdated ? tr("Working…")
      : state.points() != nullptr
          ? tr("These are readings at single points. Choose a recipe to analyse them.")
          : tr("Not inspected yet. Choose the material and its thickness, then press Inspect.");
  const auto ruling = rulingIn(state);
  outcome_->setText(state.analysis->complete ? toQt((ruling ? ruling->headline() + ". " : "") +
                                                    describeOutcome(state.workspace()).sentences())
                                             : awaited);
  DefectTable table = defectTable(
      state.indications().empty() ? Indications() : indicationsOnPart(state.workspace(), state.analysis->job),
      state.pixelSize(), ruling);
  if (!table.rows.empty() && table.columns.back().heading == "Flags") {
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      table.rows[row].back() =
          fmt::to_string(fmt::join(namesOf(state.indications()[row].flags, flagInWords), ", "));
    }
  }
  showTable(*table_, table, {"#", "Diameter", "Depth", "Kind", "Verdict"});
  table_->setSortingEnabled(false);
  for (int row = 0; row < table_->rowCount(); ++row) {
    QTableWidgetItem& number = *table_->item(row, 0);
    const Indication& flaw = state.indications()[number.data(Qt::UserRole).toInt()];
    if (hasFlagWith(flaw, mayBeLarger) || hasFlagWith(flaw, depthIsDoubtful) ||
        hasFlagWith(flaw, mayBeNoFlaw)) {
      number.setIcon(style()->standardIcon(QStyle::SP_MessageBoxWarning));
      number.setToolTip(markedUpRemarks(flaw));
    }
  }
  table_->resizeColumnToContents(0);
  table_->setSortingEnabled(true);
}

void FindingsView::showSelection() {
  const ViewState& state = session_.state();
  if (!state.candidates.empty()) {
    outcome_->setText(tr("Found so far: %1. Measuring…").arg(state.candidates.size()));
  }
  const Indication* flaw = state.selection();
  remarks_->setHtml(flaw == nullptr ? QString() : markedUpRemarks(*flaw));
  remarks_->setPlaceholderText(flaw == nullptr ? tr("Select an indication to read its flags and notes.")
                                               : tr("Indication %1 has no flags or notes.").arg(flaw->id));
  selectRowOf(*table_, flaw == nullptr ? -1 : static_cast<int>(flaw - state.indications().data()));
}

QWidget* newWarningList(Session& session) {
  auto* list = new QListWidget;
  list->setObjectName("warnings");
  list->setWindowTitle(QObject::tr("Warnings"));
  list->setWordWrap(true);
  list->setSpacing(2);
  list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  QObject::connect(&session, &Session::analysisChanged, list, [&session, list] {
    const ViewState& state = session.state();
    const auto ruling = rulingIn(state);
    list->clear();
    const std::vector<std::string> warnings = gapsAndWarnings(state.workspace());
    for (const auto& sentences : {warnings, session.registry().problems()}) {
      std::ranges::for_each(sentences, [=](const std::string& sentence) { list->addItem(toQt(sentence)); });
    }
    list->setWindowTitle(list->count() == 0 ? QObject::tr("Warnings")
                                            : QObject::tr("Warnings (%1)").arg(list->count()));
    for (const std::string& reason : ruling ? ruling->reasons : std::vector<std::string>()) {
      if (std::ranges::count(warnings, reason) == 0) {
        list->addItem(QObject::tr("Verdict: %1").arg(toQt(reason)));
      }
    }
  });
  return list;
}

}  // namespace heatwake::viewer
