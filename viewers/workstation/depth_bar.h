#pragma once

#include <QWidget>

#include "heatwake/viewers/display/depth_slice.h"
#include "heatwake/viewers/workstation/session.h"

class QLabel;
class QSlider;

namespace heatwake::viewer {

/// Shows the picture for a depth, and limits the search to that depth.
class DepthBar : public QWidget {
  Q_OBJECT

 public:
  explicit DepthBar(Session& session);

 private:
  double depth() const;
  void showDepth();
  void limitSearch(bool on);
  void refresh();

  Session& session_;
  std::optional<DepthSlice> slice_;
  QSlider* slider_;
  QLabel* label_;
  QAction* limit_;
};

}  // namespace heatwake::viewer
