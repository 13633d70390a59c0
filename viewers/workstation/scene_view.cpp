#include "heatwake/viewers/workstation/scene_view.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QMenu>
#include <QMouseEvent>
#include <QPushButton>
#include <QSlider>
#include <QSpinBox>
#include <QStackedWidget>

#include <vtkCamera.h>
#include <vtkInteractorStyleTerrain.h>
#include <vtkObjectFactory.h>
#include <vtkRenderWindow.h>
#include <vtkRenderWindowInteractor.h>
#include <vtkRenderer.h>

#include "heatwake/viewers/workstation/look_bar.h"
#include "heatwake/viewers/workstation/scene_canvas.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

/// Turns about the part's normal, so that up stays up, and zooms with the wheel.
class TurntableStyle final : public vtkInteractorStyleTerrain {
 public:
  static TurntableStyle* New() { VTK_STANDARD_NEW_BODY(TurntableStyle); }

  void OnMouseWheelForward() override { dolly(1.15); }
  void OnMouseWheelBackward() override { dolly(1 / 1.15); }
  void OnChar() override {}  // VTK's own keys would quit, or switch to stereo

 private:
  void dolly(double factor) {
    FindPokedRenderer(Interactor->GetEventPosition()[0], Interactor->GetEventPosition()[1]);
    vtkRenderer& renderer = *CurrentRenderer;
    renderer.GetActiveCamera()->Dolly(factor);
    renderer.ResetCameraClippingRange();
    Interactor->Render();
  }
};

QWidget* rowOf(const std::vector<QWidget*>& widgets) {
  auto* holder = new QWidget;
  auto* row = new QHBoxLayout(holder);
  row->setContentsMargins({});
  std::ranges::for_each(widgets, [=](QWidget* widget) { row->addWidget(widget); });
  row->addStretch();
  return holder;
}

QCheckBox* switchFor(bool& value, const char* name, const QString& text,
                     const std::function<void()>& changed) {
  auto* box = new QCheckBox(text);
  box->setObjectName(name);
  box->setChecked(value);
  QObject::connect(box, &QCheckBox::toggled, [&value, changed](bool on) {
    value = on;
    changed();
  });
  return box;
}

QSlider* sliderFor(double& share, const char* name, int leastPercent, int mostPercent,
                   const std::function<void()>& changed) {
  auto* slider = new QSlider(Qt::Horizontal);
  slider->setObjectName(name);
  slider->setRange(leastPercent, mostPercent);
  slider->setValue(static_cast<int>(100 * share));
  slider->setFixedWidth(160);
  QObject::connect(slider, &QSlider::valueChanged, [&share, changed](int percent) {
    share = percent / 100.0;
    changed();
  });
  return slider;
}

}  // namespace

SceneView::SceneView(Session& session) : session_(session), options_(new QStackedWidget) {
  options_->addWidget(partOptions());
  options_->addWidget(volumeOptions());
  options_->addWidget(reliefOptions());
  options_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  auto* look = new LookBar;
  look->setObjectName("sceneLook");
  connect(look, &LookBar::changed, &session, &Session::setLook);
  connect(&session, &Session::analysisChanged, look,
          [&session, look] { look->offer(session.state().channels); });
  connect(&session, &Session::viewChanged, look,
          [&session, look] { look->showLook(session.look(), session.state().picture.scale); });
  auto* rows = new QGridLayout;
  rows->setContentsMargins(4, 0, 4, 3);
  rows->setSpacing(0);
  rows->addWidget(look, 0, 0);
  rows->addWidget(viewpoints(), 0, 1);
  rows->addWidget(options_, 1, 0, 1, 2);
  rows->setColumnStretch(0, 1);
  newTightColumn(this)->addLayout(rows);
  connect(&session, &Session::viewChanged, this,
          [this](bool onlyInTime) { onlyInTime ? followCursor() : refresh(); });
  resting_.setSingleShot(true);
  connect(&resting_, &QTimer::timeout, this, [this] { canvas_->redraw(false); });
}

QWidget* SceneView::viewpoints() {
  auto* holder = new QWidget;
  auto* row = new QHBoxLayout(holder);
  row->setContentsMargins({});
  row->setSpacing(0);
  const auto addView = [&](const QString& text, const std::function<void()>& move) {
    auto* action = new QAction(text, this);
    action->setObjectName(QString("view%1").arg(row->count() + 1));
    action->setShortcut(QKeySequence(QString::number(row->count() + 1)));
    action->setStatusTip(
        tr("A standard view in 3-D. Drag to turn, drag with the middle button to pan, scroll to zoom"));
    action->setToolTip(QString("%1 (%2)").arg(text, action->shortcut().toString()));
    connect(action, &QAction::triggered, this, [this, move] {
      move();
      refresh();
    });
    row->addWidget(newFlatButton(action));
    return action;
  };
  for (const QString& text : {tr("Oblique"), tr("Top"), tr("Front"), tr("Side"), tr("Back")}) {
    addView(text,
            [this, viewpoint = static_cast<Viewpoint>(row->count())] { scene().resetCamera(viewpoint); });
  }
  QAction* close =
      addView(tr("Close up"), [this] { scene().closeIn(session_.state().selection()->outline); });
  connect(&session_, &Session::viewChanged, close,
          [this, close] { close->setEnabled(session_.state().selection() != nullptr); });
  return holder;
}

QWidget* SceneView::partOptions() {
  auto* factor = new QSpinBox;
  factor->setObjectName("exaggeration");
  factor->setRange(0, 500);
  factor->setSpecialValueText(tr("Automatic"));
  factor->setSuffix(" ×");
  connect(factor, qOverload<int>(&QSpinBox::valueChanged), this, [this](int value) {
    part_.exaggeration = value == 0 ? std::nullopt : std::optional<double>(value);
    refresh();
  });
  const auto changed = [this] { refresh(); };
  QCheckBox* cut = switchFor(part_.section, "section", tr("Cut open"), changed);
  cut->setToolTip(tr("Along the ruler, or else through the probe. Drag the green face to move it"));
  return rowOf({switchFor(part_.draped, "draped", tr("Picture on the surface"), changed),
                switchFor(part_.seeThrough, "seeThrough", tr("See-through over flaws"), changed), cut,
                new QLabel(tr("  Depth exaggeration")), factor});
}

QWidget* SceneView::volumeOptions() {
  const auto changed = [this] { refresh(); };
  return rowOf({switchFor(volume_.slices, "slices", tr("Slices at the probe and the cursor"), changed),
                switchFor(volume_.volume, "volume", tr("Volume"), changed),
                switchFor(volume_.isosurface, "isosurface", tr("Isosurface"), changed),
                sliderFor(volume_.level, "isoLevel", 3, 95, changed)});
}

QWidget* SceneView::reliefOptions() {
  auto* hint = new QLabel(tr("Press Space to play."));
  hint->setObjectName("quiet");
  return rowOf({new QLabel(tr("Height")),
                sliderFor(relief_.height, "reliefHeight", 3, 60, [this] { refresh(); }), hint});
}

Scene& SceneView::scene() { return *scenes_[static_cast<std::size_t>(kind_)]; }

void SceneView::choose(SceneKind kind) {
  kind_ = kind;
  options_->setCurrentIndex(static_cast<int>(kind));
  refresh();
}

void SceneView::makeCanvas() {
  auto* column = static_cast<QVBoxLayout*>(layout());
  auto canvas = std::make_unique<SceneCanvas>();
  if (!canvas->hasOpenGl()) {
    auto* excuse =
        new QLabel(tr("The 3-D views need OpenGL 3.2, which this display lacks; install libgl1-mesa-dri."));
    excuse->setAlignment(Qt::AlignCenter);
    column->addWidget(excuse, 1);
    return;
  }
  canvas_ = canvas.release();
  canvas_->setObjectName("canvas");
  canvas_->setMinimumHeight(160);
  canvas_->renderWindow().GetInteractor()->SetInteractorStyle(vtkNew<TurntableStyle>());
  canvas_->installEventFilter(this);
  // All stay in the window, since a renderer that leaves it gives up its textures.
  for (const Scene* each : scenes_) {
    canvas_->renderWindow().AddRenderer(each->renderer());
  }
  column->addWidget(canvas_, 1);
}

void SceneView::showEvent(QShowEvent* /*event*/) {
  if (!std::exchange(triedOpenGl_, true)) {
    makeCanvas();
  }
  refresh();
}

void SceneView::refresh() {
  if (canvas_ == nullptr || !isVisible()) {
    return;
  }
  for (const Scene* each : scenes_) {
    each->renderer()->SetDraw(each == &scene() ? 1 : 0);
    each->renderer()->SetInteractive(each == &scene() ? 1 : 0);
  }
  scene().show(session_.state());
  canvas_->redraw(false);
}

void SceneView::followCursor() {
  if (canvas_ != nullptr && isVisible() && scene().follow(session_.state())) {
    // Smooth edges and full resolution slow software rendering, so they wait until the cursor rests.
    canvas_->redraw(true);
    resting_.start(300);
  }
}

bool SceneView::eventFilter(QObject* /*watched*/, QEvent* event) {
  const auto* mouse = dynamic_cast<QMouseEvent*>(event);
  if (mouse == nullptr) {
    return false;
  }
  if (event->type() == QEvent::MouseButtonPress && resting_.isActive()) {
    resting_.stop();
    canvas_->redraw(false);  // a click is picked at full resolution
  }
  const QPointF place = QPointF(mouse->localPos().x(), canvas_->height() - mouse->localPos().y()) *
                        canvas_->devicePixelRatioF();
  const bool isLeft = mouse->button() == Qt::LeftButton;
  const bool holdsCut = held_.has_value();
  if (event->type() == QEvent::MouseButtonPress && isLeft) {
    pressed_ = place;
    held_ = kind_ == SceneKind::part ? part_.placeOnCut(place.x(), place.y()) : std::nullopt;
    return held_.has_value();
  }
  const bool hasMoved = (place - pressed_).manhattanLength() >= 4 * canvas_->devicePixelRatioF();
  if (event->type() == QEvent::MouseMove && holdsCut && hasMoved) {
    if (const auto pixel = part_.draggedTo(*held_, place.x(), place.y())) {
      session_.moveLineThrough(*pixel);
    }
  } else if (event->type() == QEvent::MouseButtonRelease && isLeft) {
    held_.reset();
    if (holdsCut && hasMoved) {
      session_.edit(tr("Move the ruler"),
                    [this](Project& project) { project.ruler = session_.state().ruler; });
    } else if (const auto pixel = hasMoved ? std::nullopt : scene().pixelAt(place.x(), place.y())) {
      session_.pointAt(*pixel);
    }
  }
  return holdsCut;
}

QImage SceneView::capture() const {
  if (canvas_ == nullptr) {
    throw InputError("This display has no 3-D view to show; choose the thermogram.");
  }
  canvas_->redraw(false);
  return canvas_->picture();
}

}  // namespace heatwake::viewer
