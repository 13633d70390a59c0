#include "heatwake/viewers/workstation/batch_panel.h"

#include <algorithm>

#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/table_widget.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {

BatchPanel::BatchPanel() : tally_(newPlainLabel()), table_(newRowTable("shots")), failure_(newExplanation()) {
  tally_->setWordWrap(true);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(4, 4, 4, 4);
  column->addWidget(tally_);
  column->addWidget(table_, 1);
  column->addWidget(failure_);
  connect(table_, &QTableWidget::itemSelectionChanged, this, &BatchPanel::choose);
}

void BatchPanel::showBatch(BatchOverview overview) {
  overview_ = std::move(overview);
  tally_->setText(toQt(overview_.tally));
  showTable(*table_, overview_.table, {"Shot", "Verdict", "Indications", "Largest"});
  const auto first = std::ranges::find(overview_.results, false, &std::filesystem::path::empty);
  selectRowOf(*table_, static_cast<int>(first - overview_.results.begin()));
  choose();
}

void BatchPanel::choose() {
  const int row = selectedRowOf(*table_);
  failure_->clear();
  if (row < 0) {
    return;
  }
  if (!overview_.results.at(row).empty()) {
    Q_EMIT chosen(nameOfPath(overview_.results[row]));
    return;
  }
  const auto& failures = overview_.table.missing;
  const auto failure =
      std::ranges::find(failures, overview_.table.rows[row].front(), &DefectTable::Note::subject);
  failure_->setText(tr("This shot has no result, so the views still show the last one. %1")
                        .arg(failure == failures.end() ? QString() : toQt(failure->text)));
}

}  // namespace heatwake::viewer
