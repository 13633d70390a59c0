#pragma once

#include <QWidget>

#include "heatwake/io/batch/overview.h"

class QLabel;
class QTableWidget;

namespace heatwake::viewer {

/// The shots of a batch, to look through with the mouse or the arrow keys.
class BatchPanel : public QWidget {
  Q_OBJECT

 public:
  BatchPanel();

  /// Chooses its first result.
  void showBatch(BatchOverview overview);

 Q_SIGNALS:
  void chosen(const QString& result);

 private:
  void choose();

  BatchOverview overview_;
  QLabel* tally_;
  QTableWidget* table_;
  QLabel* failure_;
};

}  // namespace heatwake::viewer
