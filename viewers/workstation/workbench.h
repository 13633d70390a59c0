#pragma once

#include <QSplitter>

#include "heatwake/viewers/workstation/session.h"

class QStackedWidget;
class QTabBar;

namespace heatwake::viewer {

class ChartView;
class FindingsView;
class SceneView;
class ThermogramView;

/// The arrangement of panels and views round an open shot.
class Workbench : public QSplitter {
  Q_OBJECT

 public:
  Workbench(Session& session, QAction& inspect, QAction& exportReport);

  QList<QAction*> viewActions() const { return viewActions_; }
  /// With separators between their groups.
  QList<QAction*> reviewActions() const { return reviewActions_; }
  QAction* decideOnPart() const { return decideOnPart_; }
  /// The thermogram or 3-D view that is on show.
  QImage captureView() const;
  QImage captureChart() const;

 private:
  QWidget* views(Session& session);

  QTabBar* tabs_;
  QStackedWidget* pages_;
  ThermogramView* thermogram_;
  SceneView* scenes_;
  FindingsView* findings_ = nullptr;
  ChartView* charts_;
  QList<QAction*> viewActions_;
  QList<QAction*> reviewActions_;
  QAction* decideOnPart_ = nullptr;
};

}  // namespace heatwake::viewer
