#pragma once

#include <QWidget>

#include "heatwake/viewers/workstation/landmark_editor.h"
#include "heatwake/viewers/workstation/outline_editor.h"
#include "heatwake/viewers/workstation/session.h"

class QActionGroup;
class QToolBar;

namespace heatwake::viewer {

class LookBar;
class Thermogram;
enum class Tool;

/// The drawing tools, and one thermogram or two side by side.
class ThermogramView : public QWidget {
  Q_OBJECT

 public:
  explicit ThermogramView(Session& session);

  /// The tools that add an indication or change its outline.
  QList<QAction*> outlineTools() const;
  /// For a click with the right button.
  void setMenu(const QList<QAction*>& actions);

  /// The pictures without their controls.
  QImage capture() const;

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void addTools(QToolBar& bar);
  void addClearing(QToolBar& bar);
  void apply(Tool tool, const Polygon& shape, const Image& picture);
  void askForScale();
  void refresh();

  Session& session_;
  OutlineEditor editor_;
  LandmarkEditor landmarks_;
  QActionGroup* tools_;
  std::array<LookBar*, 2> bars_{};
  std::array<Thermogram*, 2> pictures_{};
  QWidget* secondPane_ = nullptr;
  Look secondLook_;
};

}  // namespace heatwake::viewer
