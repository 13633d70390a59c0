#pragma once

#include <QTabWidget>

#include "heatwake/viewers/workstation/session.h"

class QLabel;
class QListWidget;
class QTableWidget;

namespace heatwake::viewer {

/// The outcome with the sortable defect table, and the warnings.
class FindingsView : public QTabWidget {
  Q_OBJECT

 public:
  /// The actions are for the table's menu; the first few get buttons.
  FindingsView(Session& session, const QList<QAction*>& decisions);

 private:
  void fillTable();
  void fillWarnings();
  void showSelection();

  Session& session_;
  QLabel* outcome_;
  QTableWidget* table_;
  QLabel* remarks_;
  QListWidget* warnings_;
};

}  // namespace heatwake::viewer
