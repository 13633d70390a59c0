#pragma once

#include <QWidget>

#include "heatwake/viewers/charts/charts.h"
#include "heatwake/viewers/workstation/session.h"

class QLabel;
class QTextEdit;
class QComboBox;

namespace heatwake::viewer {

/// One of the charts at a time.
class ChartView : public QWidget {
  Q_OBJECT

 public:
  explicit ChartView(Session& session);

  const Chart& chart() const { return chart_; }
  QImage capture() const;

 private:
  void offerCharts();
  void refresh();

  Session& session_;
  QComboBox* list_;
  QWidget* plot_;
  QLabel* note_;
  QTextEdit* readings_;
  std::vector<Graph> graphs_;  ///< they end the list
  QString chosen_;             ///< the chart to return to when it is offered again
  Chart chart_;
};

}  // namespace heatwake::viewer
