#pragma once

#include <QWidget>

#include "heatwake/viewers/workstation/session.h"

class QLabel;
class QTableWidget;
class QTextBrowser;

namespace heatwake::viewer {

/// The outcome, the sortable defect table, and all that is known of the selected indication.
class FindingsView : public QWidget {
  Q_OBJECT

 public:
  /// The actions are for the table's menu; the first few get buttons.
  FindingsView(Session& session, const QList<QAction*>& decisions);

 private:
  void fillTable();
  void showSelection();

  Session& session_;
  QLabel* outcome_;
  QTableWidget* table_;
  QTextBrowser* remarks_;
};

/// The verdict's reasons and the warnings. Its window title counts them.
QWidget* newWarningList(Session& session);

}  // namespace heatwake::viewer
