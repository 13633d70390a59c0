#pragma once

#include <QImage>
#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QWidget>
#include <memory>

#include <vtkNew.h>

class QVTKRenderWindowAdapter;
class vtkGenericOpenGLRenderWindow;
class vtkRenderWindow;

namespace heatwake::viewer {

/// Shows what VTK draws off the screen. With an OpenGL widget, Qt would compose the whole window in OpenGL at
/// every change, and without a graphics card that takes longer than the scene.
class SceneCanvas : public QWidget {
 public:
  SceneCanvas();
  ~SceneCanvas() override;
  SceneCanvas(const SceneCanvas&) = delete;
  SceneCanvas& operator=(const SceneCanvas&) = delete;

  /// False if the display lacks OpenGL 3.2. The canvas is then of no use.
  bool hasOpenGl() const { return adapter_ != nullptr; }
  vtkRenderWindow& renderWindow();
  /// Asks for a new picture. A draft has jagged edges, and in a large window half of the resolution.
  void redraw(bool asDraft);
  const QImage& picture();

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void discardPicture() { picture_ = {}; }

  QOffscreenSurface surface_;
  QOpenGLContext context_;
  vtkNew<vtkGenericOpenGLRenderWindow> window_;
  std::unique_ptr<QVTKRenderWindowAdapter> adapter_;
  QImage picture_;
};

}  // namespace heatwake::viewer
