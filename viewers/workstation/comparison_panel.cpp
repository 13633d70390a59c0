#include "heatwake/viewers/workstation/comparison_panel.h"

#include <QAction>
#include <QPushButton>

#include "heatwake/io/report/comparison_report.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/table_widget.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {

QWidget* newComparisonPanel(Session& session, QAction& exportComparison) {
  auto* panel = new QWidget;
  QLabel* headline = newPlainLabel();
  headline->setObjectName("changes");
  headline->setWordWrap(true);
  QTableWidget* table = newRowTable("changeTable");
  QLabel* notes = newExplanation();
  auto* save = new QPushButton(QObject::tr("Export…"));
  auto* end = new QPushButton(QObject::tr("End the comparison"));
  end->setObjectName("endComparison");
  auto* grid = new QGridLayout(panel);
  grid->setContentsMargins(4, 4, 4, 4);
  grid->addWidget(headline, 0, 0, 1, 2);
  grid->addWidget(table, 1, 0, 1, 2);
  grid->addWidget(notes, 2, 0, 1, 2);
  grid->addWidget(save, 3, 0);
  grid->addWidget(end, 3, 1);

  QObject::connect(save, &QPushButton::clicked, &exportComparison, &QAction::trigger);
  QObject::connect(end, &QPushButton::clicked, &session, [&session] { session.compareWith({}); });
  QObject::connect(table, &QTableWidget::itemSelectionChanged, &session, [&session, table] {
    if (const int row = selectedRowOf(*table); row >= 0) {
      const FlawChange change = session.state().comparison->changes.at(row);
      change.later
          ? session.select(*change.later)
          : session.pointAt(session.state().pixelOfPlace(change.place).value_or(session.state().probe));
    }
  });
  QObject::connect(&session, &Session::analysisChanged, panel, [=, &session] {
    const ViewState& state = session.state();
    const Comparison comparison = state.comparison.value_or(Comparison());
    showTable(*table, changeTable(comparison, state.pixelSize()),
              {"Now", "Change", "Growth", "Diameter now"});
    headline->setText(state.comparison ? QObject::tr("%1, since %2 as analysed on %3.")
                                             .arg(toQt(comparison.headline()),
                                                  nameOfPath(state.earlier->job.input.filename()),
                                                  toQt(state.earlier->created))
                                       : QObject::tr("The comparison follows once this shot is inspected."));
    QString text = QObject::tr("The earlier outlines are dashed and light green in the thermogram.");
    for (const std::string& warning : comparison.warnings) {
      text += ' ' + toQt(warning);
    }
    notes->setText(text);
  });
  return panel;
}

}  // namespace heatwake::viewer
