#pragma once

#include <QWidget>

#include "heatwake/viewers/display/view_state.h"

class QCheckBox;
class QComboBox;
class QLineEdit;
class QSpinBox;

namespace heatwake::viewer {

/// Chooses what a pane shows, in which colours and over which range.
class LookBar : public QWidget {
  Q_OBJECT

 public:
  LookBar();

  void offer(const std::vector<Channel>& channels);
  void showLook(const Look& look, const ColourScale& scale);
  void stepThroughSeries(int steps);

 Q_SIGNALS:
  void changed(const heatwake::viewer::Look& look);

 private:
  void announce();

  QComboBox* channel_;
  QSpinBox* member_;
  QComboBox* colourMap_;
  QCheckBox* fixed_;
  QLineEdit* low_;
  QLineEdit* high_;
  /// For each entry of the list, its channels by their numbers: a series, just one, or none for a heading.
  std::vector<std::map<int, std::string>> entries_;
};

}  // namespace heatwake::viewer
