#pragma once

#include <QMainWindow>

#include "heatwake/viewers/workstation/session.h"

class QStackedWidget;
class QTabBar;

namespace heatwake::viewer {

class BatchPanel;
class ChartView;
class SceneView;
class ThermogramView;

/// The views of an open shot, and the panels that dock round them and remember their places.
class Workbench : public QMainWindow {
  Q_OBJECT

 public:
  struct Commands {
    QAction& inspect;
    QAction& exportReport;
    QAction& exportComparison;
  };

  Workbench(Session& session, const Commands& commands);

  QList<QAction*> viewActions() const { return viewActions_; }
  /// With separators between their groups.
  QList<QAction*> reviewActions() const { return reviewActions_; }
  QAction* decideOnPart() const { return decideOnPart_; }
  /// Brings it forward.
  BatchPanel& batchPanel();
  /// The thermogram or 3-D view that is on show.
  QImage captureView() const;
  QImage captureChart() const;
  void rememberPlaces();

 private:
  void addTopBar(Session& session, const Commands& commands);
  QDockWidget* addPanel(const char* name, const QString& title, QWidget* content);
  void addPanels(Session& session, const Commands& commands);
  QAction* separator();
  void fold(bool folded);
  void giveRoomToCharts(bool given);

  QTabBar* tabs_;
  QWidget* views_;
  QStackedWidget* pages_;
  ThermogramView* thermogram_;
  SceneView* scenes_;
  ChartView* charts_;
  BatchPanel* batch_;
  QDockWidget* chartPanel_ = nullptr;
  QAction* folding_ = nullptr;
  QByteArray unfolded_;  ///< the panels' places, while they are folded away
  QList<QAction*> viewActions_;
  QList<QAction*> reviewActions_;
  QAction* decideOnPart_ = nullptr;
};

}  // namespace heatwake::viewer
