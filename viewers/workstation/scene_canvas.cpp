#include "heatwake/viewers/workstation/scene_canvas.h"

#include <QPainter>

#include <QVTKInteractor.h>
#include <QVTKRenderWindowAdapter.h>
#include <vtkCommand.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkUnsignedCharArray.h>

namespace heatwake::viewer {

SceneCanvas::SceneCanvas() {
  setAttribute(Qt::WA_OpaquePaintEvent);
  setFocusPolicy(Qt::StrongFocus);
  context_.setFormat(QVTKRenderWindowAdapter::defaultFormat());
  // VTK ends the program if it finds no usable context.
  if (!context_.create() || context_.format().version() < qMakePair(3, 2)) {
    return;
  }
  surface_.setFormat(context_.format());
  surface_.create();
  if (!context_.makeCurrent(&surface_)) {
    return;
  }
  window_->SetReadyForRendering(false);
  window_->SetFrameBlitModeToNoBlit();
  const vtkNew<QVTKInteractor> interactor;
  interactor->SetRenderWindow(window_);
  interactor->Initialize();
  window_->AddObserver(vtkCommand::WindowFrameEvent, this, &SceneCanvas::discardPicture);
  adapter_ = std::make_unique<QVTKRenderWindowAdapter>(&context_, window_, this);
}

SceneCanvas::~SceneCanvas() {
  if (hasOpenGl()) {
    context_.makeCurrent(&surface_);
    adapter_.reset();
  }
}

vtkRenderWindow& SceneCanvas::renderWindow() { return *window_; }

void SceneCanvas::redraw(bool asDraft) {
  constexpr int mostDraftPixels = 600'000;
  const double pixels = width() * height() * devicePixelRatioF() * devicePixelRatioF();
  adapter_->setCustomDevicePixelRatio(devicePixelRatioF() / (asDraft && pixels > mostDraftPixels ? 2 : 1));
  adapter_->resize(width(), height());
  window_->SetMultiSamples(asDraft ? 0 : 4);
  update();
}

const QImage& SceneCanvas::picture() {
  context_.makeCurrent(&surface_);
  adapter_->paint();
  if (picture_.isNull()) {
    QImage upsideDown(window_->GetSize()[0], window_->GetSize()[1], QImage::Format_RGBX8888);
    const vtkNew<vtkUnsignedCharArray> bytes;
    bytes->SetNumberOfComponents(4);
    bytes->SetArray(upsideDown.bits(), upsideDown.sizeInBytes(), 1);
    window_->GetRGBACharPixelData(0, 0, upsideDown.width() - 1, upsideDown.height() - 1, 1, bytes);
    picture_ = std::move(upsideDown).mirrored().convertToFormat(QImage::Format_RGB32);
  }
  return picture_;
}

bool SceneCanvas::event(QEvent* event) {
  if (hasOpenGl()) {
    adapter_->handleEvent(event);
  }
  return QWidget::event(event);
}

void SceneCanvas::paintEvent(QPaintEvent* /*event*/) { QPainter(this).drawImage(rect(), picture()); }

void SceneCanvas::resizeEvent(QResizeEvent* /*event*/) { redraw(false); }

}  // namespace heatwake::viewer
