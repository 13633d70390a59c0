#pragma once

#include <QTimer>
#include <QWidget>

#include "heatwake/viewers/scenes/part_scene.h"
#include "heatwake/viewers/scenes/relief_scene.h"
#include "heatwake/viewers/scenes/volume_scene.h"
#include "heatwake/viewers/workstation/session.h"

class QStackedWidget;

namespace heatwake::viewer {

class SceneCanvas;

enum class SceneKind { part, volume, relief };

/// The 3-D scenes on one canvas, which is made only when one is first shown.
class SceneView : public QWidget {
  Q_OBJECT

 public:
  explicit SceneView(Session& session);

  void choose(SceneKind kind);
  Scene& scene();
  QImage capture() const;

 protected:
  void showEvent(QShowEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QWidget* viewpoints();
  QWidget* partOptions();
  QWidget* volumeOptions();
  QWidget* reliefOptions();
  void makeCanvas();
  void refresh();
  void followCursor();

  Session& session_;
  SceneKind kind_ = SceneKind::part;
  PartScene part_;
  VolumeScene volume_;
  ReliefScene relief_;
  std::array<Scene*, 3> scenes_ = {&part_, &volume_, &relief_};
  QStackedWidget* options_;
  SceneCanvas* canvas_ = nullptr;
  bool triedOpenGl_ = false;
  QPointF pressed_;
  std::optional<Place> held_;  ///< at which the cut face is being dragged
  QTimer resting_;
};

}  // namespace heatwake::viewer
