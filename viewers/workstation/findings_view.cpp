#include "heatwake/viewers/workstation/findings_view.h"

#include <QAction>
#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QListWidget>
#include <QTableWidget>
#include <cmath>

#include "heatwake/io/result/defect_table.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

/// Sorts "10.2 ± 0.3" by its first number, and a dash last.
class NumberCell final : public QTableWidgetItem {
 public:
  using QTableWidgetItem::QTableWidgetItem;

  bool operator<(const QTableWidgetItem& other) const override { return numberIn(*this) < numberIn(other); }

 private:
  static double numberIn(const QTableWidgetItem& cell) {
    bool isNumber = false;
    const double number = cell.text().section(' ', 0, 0).toDouble(&isNumber);
    return isNumber ? number : std::numeric_limits<double>::infinity();
  }
};

std::string remarksOn(const Indication& flaw) {
  std::string remarks;
  for (const Flag& flag : flaw.flags) {
    remarks += fmt::format("{}: {} ", flag.name, flag.meaning);
  }
  remarks += std::isnan(flaw.depth) && flaw.reasons.contains("depth") ? flaw.reasons.at("depth") : "";
  return remarks;
}

}  // namespace

FindingsView::FindingsView(Session& session, const QList<QAction*>& decisions)
    : session_(session),
      outcome_(newPlainLabel()),
      table_(newRowTable("defects")),
      remarks_(newExplanation()),
      warnings_(new QListWidget) {
  outcome_->setObjectName("outcome");
  outcome_->setWordWrap(true);
  table_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  table_->horizontalHeader()->setStretchLastSection(true);
  table_->horizontalHeader()->setSortIndicator(0, Qt::AscendingOrder);
  table_->setContextMenuPolicy(Qt::ActionsContextMenu);
  table_->addActions(decisions);
  warnings_->setObjectName("warnings");
  warnings_->setWordWrap(true);
  warnings_->setSpacing(2);
  warnings_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

  auto* page = new QWidget;
  auto* column = new QVBoxLayout(page);
  column->setContentsMargins(4, 4, 0, 0);
  column->setSpacing(4);
  column->addWidget(outcome_);
  column->addWidget(table_, 1);
  column->addWidget(remarks_);
  setDocumentMode(true);
  addTab(page, tr("Indications"));
  addTab(warnings_, tr("Warnings"));
  auto* corner = new QWidget;
  auto* buttons = new QHBoxLayout(corner);
  buttons->setContentsMargins({});
  for (QAction* action : decisions.mid(0, 4)) {
    buttons->addWidget(newFlatButton(action));
  }
  setCornerWidget(corner);

  connect(table_, &QTableWidget::itemSelectionChanged, this, [this] {
    const auto cells = table_->selectedItems();
    session_.select(cells.empty() ? 0 : cells.front()->data(Qt::UserRole).toInt());
  });
  connect(&session, &Session::analysisChanged, this, [this] {
    fillTable();
    fillWarnings();
  });
  connect(&session, &Session::viewChanged, this, &FindingsView::showSelection);
}

void FindingsView::fillTable() {
  const ViewState& state = session_.state();
  const QString awaited =
      state.analysis->outdated ? tr("Working…")
      : state.points() != nullptr
          ? tr("These are readings at single points. Choose a recipe to analyse them.")
          : tr("Not inspected yet. Choose the material and its thickness, then press Inspect.");
  outcome_->setText(awaited);
  std::optional<Ruling> ruling;
  if (state.analysis->complete) {
    ruling = rulingOf(state.workspace(), state.analysis->job);
    outcome_->setText(
        toQt((ruling ? ruling->headline() + ". " : "") + describeOutcome(state.workspace()).sentences()));
  }
  const DefectTable table = defectTable(state.indications(), state.pixelSize(), ruling);
  const QSignalBlocker silent(table_);
  table_->setSortingEnabled(false);
  table_->clear();
  table_->setRowCount(static_cast<int>(table.rows.size()));
  table_->setColumnCount(table.rows.empty() ? 0 : static_cast<int>(table.columns.size()));
  for (int column = 0; column < table_->columnCount(); ++column) {
    const auto& [heading, unit, numeric] = table.columns[column];
    const std::string indent = numeric ? "" : "  ";
    table_->setHorizontalHeaderItem(
        column, new QTableWidgetItem(toQt(fmt::format("{}{}\n{}", indent, heading, unit))));
    table_->horizontalHeaderItem(column)->setTextAlignment((numeric ? Qt::AlignRight : Qt::AlignLeft) |
                                                           Qt::AlignVCenter);
    for (int row = 0; row < table_->rowCount(); ++row) {
      const Indication& flaw = state.indications()[row];
      auto* cell = numeric ? new NumberCell(toQt(table.rows[row][column]))
                           : new QTableWidgetItem(toQt(indent + table.rows[row][column]));
      cell->setTextAlignment((numeric ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter);
      cell->setData(Qt::UserRole, flaw.id);
      if (const std::string remarks = remarksOn(flaw); !remarks.empty()) {
        cell->setToolTip(asToolTip(remarks));
      }
      table_->setItem(row, column, cell);
    }
  }
  table_->resizeColumnsToContents();
  for (int column = 0; column + 1 < table_->columnCount(); ++column) {
    table_->setColumnWidth(column, table_->columnWidth(column) + fontMetrics().averageCharWidth());
  }
  // The last column takes the room that is left; flags are spelled out under the table.
  table_->setColumnWidth(table_->columnCount() - 1, 7 * fontMetrics().averageCharWidth());
  table_->setSortingEnabled(true);
}

void FindingsView::fillWarnings() {
  const ViewState& state = session_.state();
  warnings_->clear();
  std::vector<std::string> reasons = describeOutcome(state.workspace()).gaps;
  const auto ruling =
      state.analysis->complete ? rulingOf(state.workspace(), state.analysis->job) : std::nullopt;
  for (const std::string& reason : ruling ? ruling->reasons : std::vector<std::string>()) {
    if (std::ranges::count(reasons, reason) == 0) {
      reasons.push_back(reason);
    }
  }
  for (const auto& sentences : {reasons, state.workspace().warnings, session_.registry().problems()}) {
    std::ranges::for_each(sentences,
                          [this](const std::string& sentence) { warnings_->addItem(toQt(sentence)); });
  }
  setTabText(1, warnings_->count() == 0 ? tr("Warnings") : tr("Warnings (%1)").arg(warnings_->count()));
  setTabIcon(1, warnings_->count() == 0 ? QIcon() : style()->standardIcon(QStyle::SP_MessageBoxWarning));
}

void FindingsView::showSelection() {
  const int selected = session_.state().selected;
  const Indication* flaw = session_.state().selection();
  const QString remarks = flaw == nullptr ? QString() : toQt(remarksOn(*flaw));
  remarks_->setText(fontMetrics().elidedText(remarks, Qt::ElideRight, 9 * table_->width() / 5));
  remarks_->setToolTip(asToolTip(remarks.toStdString()));
  remarks_->setVisible(!remarks.isEmpty());
  const auto cells = table_->selectedItems();
  if (selected == (cells.empty() ? 0 : cells.front()->data(Qt::UserRole).toInt())) {
    return;
  }
  const QSignalBlocker silent(table_);
  table_->clearSelection();
  for (int row = 0; row < table_->rowCount(); ++row) {
    if (table_->item(row, 0)->data(Qt::UserRole) == selected) {
      table_->selectRow(row);
    }
  }
}

}  // namespace heatwake::viewer
