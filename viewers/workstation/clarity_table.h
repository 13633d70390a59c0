#pragma once

#include <QWidget>

#include "heatwake/viewers/workstation/session.h"

class QLabel;
class QTableWidget;

namespace heatwake::viewer {

/// Every map by how clearly it shows the selected flaw. A click shows the map.
class ClarityTable : public QWidget {
  Q_OBJECT

 public:
  explicit ClarityTable(Session& session);

 private:
  void fill();
  void refresh();

  Session& session_;
  QLabel* hint_;
  QTableWidget* table_;
  int rated_ = -1;  ///< the indication that the rows are for
};

}  // namespace heatwake::viewer
