#include "heatwake/viewers/workstation/thermogram_view.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QInputDialog>
#include <QMenu>
#include <QPainter>
#include <QShortcut>
#include <QToolBar>
#include <QToolButton>
#include <algorithm>

#include "heatwake/viewers/workstation/icons.h"
#include "heatwake/viewers/workstation/look_bar.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/thermogram.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {

ThermogramView::ThermogramView(Session& session)
    : session_(session), editor_(session), landmarks_(session, this), tools_(new QActionGroup(this)) {
  auto* bar = new QToolBar;
  auto* panes = new QHBoxLayout;
  panes->setSpacing(2);
  for (std::size_t index = 0; index < 2; ++index) {
    auto* pane = new QWidget;
    pane->setObjectName(index == 0 ? "firstPane" : "secondPane");
    QVBoxLayout* column = newTightColumn(pane);
    column->addWidget(bars_[index] = new LookBar);
    column->addWidget(pictures_[index] = new Thermogram(session));
    panes->addWidget(pane, 1);
    secondPane_ = pane;
  }
  secondPane_->hide();
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->setSpacing(0);
  row->addWidget(bar);
  row->addLayout(panes);
  bar->setOrientation(Qt::Vertical);
  bar->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  bar->setIconSize({18, 18});

  addTools(*bar);
  bar->addSeparator();
  const auto addSwitch = [&](const char* name, const QString& text, const QKeySequence& key, bool on,
                             auto work) {
    QAction* action = bar->addAction(text);
    action->setObjectName(name);
    action->setCheckable(true);
    action->setChecked(on);
    action->setShortcut(key);
    action->setToolTip(QString("%1 (%2)").arg(text, key.toString()));
    connect(action, &QAction::toggled, this, work);
  };
  addSwitch("outlines", tr("Outlines"), Qt::Key_O, true, [this](bool on) {
    std::ranges::for_each(pictures_, [=](Thermogram* picture) { picture->setOutlinesShown(on); });
  });
  addSwitch("sideBySide", tr("Side by side"), Qt::Key_B, false, [this](bool on) {
    secondPane_->setVisible(on);
    refresh();
  });

  addClearing(*bar);
  for (int index = 0; index < bar->layout()->count(); ++index) {
    bar->layout()->itemAt(index)->setAlignment(Qt::AlignLeft);
  }

  for (Thermogram* picture : pictures_) {
    connect(picture, &Thermogram::drawn, this, [this, picture](Tool tool, const Polygon& shape) {
      apply(tool, shape, picture->picture().values);
    });
    connect(picture, &Thermogram::widened, this, [this](double notches) { editor_.widen(notches); });
    connect(&session, &Session::opened, picture, [picture] { picture->setViewport({}); });
    for (Thermogram* linked : pictures_) {
      connect(picture, &Thermogram::viewportChanged, linked, &Thermogram::setViewport);
    }
  }
  for (const auto& [key, steps] : {std::pair{Qt::Key_PageUp, 1}, {Qt::Key_PageDown, -1}}) {
    connect(new QShortcut(key, this), &QShortcut::activated, this,
            [this, by = steps] { bars_[0]->stepThroughSeries(by); });
  }
  connect(bars_[0], &LookBar::changed, &session, &Session::setLook);
  connect(bars_[1], &LookBar::changed, this, [this](const Look& look) {
    secondLook_ = look;
    refresh();
  });
  connect(&session, &Session::analysisChanged, this, [this] {
    std::ranges::for_each(bars_, [this](LookBar* lookBar) { lookBar->offer(session_.state().channels); });
  });
  connect(&session, &Session::viewChanged, this, [this](bool onlyInTime) {
    if (!onlyInTime || isVisible()) {
      refresh();
    }
  });
}

void ThermogramView::addTools(QToolBar& bar) {
  const auto addTool = [&](Tool tool, const char* name, const QString& text, const QKeySequence& key,
                           const QString& hint) {
    QAction* action = tools_->addAction(text);
    action->setObjectName(name);
    action->setCheckable(true);
    action->setShortcut(key);
    action->setToolTip(QString("%1 (%2)").arg(hint, key.toString()));
    action->setStatusTip(hint);
    if (tool == Tool::region || tool == Tool::indication) {
      bar.addSeparator();
    }
    bar.addAction(action);
    connect(action, &QAction::triggered, this, [this, tool] {
      landmarks_.dropCorners();
      std::ranges::for_each(pictures_, [=](Thermogram* picture) { picture->setTool(tool); });
    });
    if (tool > Tool::ruler) {
      connect(&session_, &Session::projectChanged, action,
              [this, action] { action->setEnabled(session_.isEditable()); });
    }
  };
  addTool(Tool::point, "pointTool", tr("Select"), Qt::Key_V,
          tr("Click to move the probe or select a flaw, drag to pan, scroll to zoom, double-click to fit"));
  addTool(Tool::probe, "probeTool", tr("Probe"), Qt::Key_P,
          tr("Click to leave a probe, or on one to remove it"));
  addTool(Tool::ruler, "rulerTool", tr("Ruler"), Qt::Key_R,
          tr("Drag a line to measure, and for the profile and the cross-section"));
  addTool(Tool::region, "regionTool", tr("Region"), Qt::Key_G,
          tr("Drag round the area to inspect; with Shift, freehand"));
  addTool(Tool::sound, "soundTool", tr("Sound area"), Qt::Key_S,
          tr("Drag round an area that is known to be sound; with Shift, freehand"));
  addTool(Tool::exclude, "excludeTool", tr("Exclude"), Qt::Key_X,
          tr("Drag round an area to leave out; with Shift, freehand"));
  addTool(Tool::zone, "zoneTool", tr("Zone"), Qt::Key_Z,
          tr("Drag round a stringer, a pad or the like; with Shift, freehand. Name it in the setup"));
  addTool(Tool::landmark, "landmarkTool", tr("Landmark"), Qt::Key_D,
          tr("Click a point whose place on the part you know, or a landmark to remove it. Four or more give "
             "true millimetres"));
  addTool(Tool::rectangle, "rectangleTool", tr("Rectangle"), Qt::Key_Q,
          tr("Click the corners of a known rectangle, clockwise from its top left, for true millimetres"));
  addTool(Tool::indication, "indicationTool", tr("Add flaw"), Qt::Key_A,
          tr("Draw round a flaw that was not found"));
  addTool(Tool::size, "sizeTool", tr("Click to size"), Qt::Key_C,
          tr("Click a spot to outline it at half of its contrast; the wheel then widens or narrows it"));
  addTool(Tool::redraw, "redrawTool", tr("Redraw"), Qt::Key_E,
          tr("Draw a new outline for the selected indication"));
  addTool(Tool::split, "splitTool", tr("Split"), Qt::Key_K, tr("Drag a line across the selected indication"));
  addTool(Tool::merge, "mergeTool", tr("Merge"), Qt::Key_M,
          tr("Click the indication that belongs with the selected one"));
  tools_->actions().front()->setChecked(true);
}

QList<QAction*> ThermogramView::outlineTools() const {
  return tools_->actions().mid(static_cast<int>(Tool::indication));
}

void ThermogramView::setMenu(const QList<QAction*>& actions) {
  for (Thermogram* picture : pictures_) {
    picture->setContextMenuPolicy(Qt::ActionsContextMenu);
    picture->addActions(actions);
  }
}

void ThermogramView::addClearing(QToolBar& bar) {
  auto* menu = new QMenu(this);
  const auto addEdit = [&](const QString& text, const std::function<void(Project&)>& change) {
    menu->addAction(text, this, [this, text, change] { session_.edit(text, change); });
  };
  const auto without = [](const std::string& use, const std::string& parameter) {
    return [=](Project& project) {
      for (ProjectStep& step : project.steps) {
        step.arguments.erase(step.use == (use == "area" ? areaStepOf(project) : use) ? parameter : "");
      }
      if (use == "area") {
        shareArea(project, parameter);
      }
    };
  };
  addEdit(tr("Remove the probes"), [](Project& project) { project.probes.clear(); });
  addEdit(tr("Remove the ruler"), [](Project& project) { project.ruler.reset(); });
  addEdit(tr("Remove the region"), without("area", "region"));
  addEdit(tr("Remove the sound area"), without("sound-reference", "region"));
  addEdit(tr("Remove the excluded areas"), without("area", "exclude"));
  addEdit(tr("Remove the zones"), [](Project& project) {
    std::erase_if(project.setup, [](const auto& item) { return item.first.starts_with("zones."); });
  });
  addEdit(tr("Remove the landmarks"), removeLandmarks);
  menu->addSeparator();
  menu->addAction(tr("Set the scale from the ruler…"), this, &ThermogramView::askForScale)
      ->setObjectName("scaleFromRuler");
  auto* button = new QToolButton;
  button->setText(tr("More"));
  button->setIcon(iconFor("more"));
  button->setIconSize(bar.iconSize());
  button->setToolButtonStyle(bar.toolButtonStyle());
  button->setPopupMode(QToolButton::InstantPopup);
  button->setMenu(menu);
  bar.addWidget(button);
}

void ThermogramView::askForScale() {
  const auto ruler = session_.project().ruler;
  if (!ruler) {
    session_.say(tr("Draw the ruler along a known length first."), Severity::notice);
    return;
  }
  const QString length =
      QInputDialog::getText(this, tr("Scale"), tr("The ruler's length on the part, such as 50 mm:"));
  if (!length.isEmpty()) {
    session_.edit(tr("Set the scale"), [&](Project& project) {
      const auto [from, to] = *ruler;
      removeLandmarks(project);
      project.setup.erase("camera.pixel_size");
      project.setup["camera.scale_points"] =
          fmt::format("[[{:.2f}, {:.2f}], [{:.2f}, {:.2f}]]", from.x, from.y, to.x, to.y);
      project.setup["camera.scale_distance"] = length.toStdString();
    });
  }
}

void ThermogramView::apply(Tool tool, const Polygon& shape, const Image& picture) {
  bool isDone = true;
  const auto addTo = [&](const QString& description, const std::string& step, const std::string& parameter) {
    session_.edit(description, [&](Project& project) {
      if (!addRegion(project, step, parameter, shape)) {
        session_.say(tr("The pipeline has no step %1 to take this area; add it first.").arg(toQt(step)));
      } else if (step == areaStepOf(project)) {
        shareArea(project, parameter);
      }
    });
  };
  switch (tool) {
    case Tool::point:
      return;
    case Tool::probe:
      session_.edit(tr("Place a probe"), [&](Project& project) {
        const QTransform screen = pictures_[0]->toWidget();
        const auto isHit = [&](Point probe) {
          return QLineF(screen.map(toQt(probe)), screen.map(toQt(shape[0]))).length() < 8;
        };
        if (std::erase_if(project.probes, isHit) == 0) {
          project.probes.push_back(shape[0]);
        }
      });
      return;  // several are often placed in a row
    case Tool::ruler:
      session_.edit(tr("Draw the ruler"), [&](Project& project) { project.ruler = {shape[0], shape[1]}; });
      break;
    case Tool::region:
      addTo(tr("Draw the region"), areaStepOf(session_.project()), "region");
      break;
    case Tool::sound:
      addTo(tr("Draw the sound area"), "sound-reference", "region");
      break;
    case Tool::exclude:
      addTo(tr("Exclude an area"), areaStepOf(session_.project()), "exclude");
      break;
    case Tool::zone:
      session_.edit(tr("Draw a zone"), [&](Project& project) { addZone(project, shape); });
      break;
    case Tool::landmark:
      landmarks_.toggle(shape[0], 8 / pictures_[0]->toWidget().m11());
      return;
    case Tool::rectangle:
      if (!landmarks_.addCorner(shape[0])) {
        return;
      }
      break;
    case Tool::indication:
      editor_.add(shape);
      break;
    case Tool::size:
      editor_.size(picture, shape[0]);
      return;  // the wheel may follow
    case Tool::redraw:
      isDone = editor_.redraw(shape);
      break;
    case Tool::split:
      isDone = editor_.split({shape[0], shape[1]});
      break;
    case Tool::merge:
      isDone = editor_.mergeWith(shape[0]);
      break;
  }
  if (isDone || session_.state().selection() == nullptr) {
    tools_->actions().front()->trigger();
  }
}

void ThermogramView::showEvent(QShowEvent* /*event*/) { refresh(); }

void ThermogramView::refresh() {
  const ViewState& state = session_.state();
  pictures_[0]->setPicture(state.picture);
  bars_[0]->showLook(session_.look(), state.picture.scale);
  if (secondPane_->isHidden() || state.channels.empty()) {
    pictures_[1]->setPicture({});
  } else {
    Look look = secondLook_;
    if (state.channel(look.channel) == nullptr) {
      const bool hasDepths =
          std::ranges::any_of(state.indications(), [](const Indication& flaw) { return flaw.depth > 0; });
      look = {.channel = hasDepths && state.depthChannel() != nullptr ? state.depthChannel()->name
                                                                      : state.channels.front().name};
    }
    Picture picture = session_.pictureFor(look);
    bars_[1]->showLook(look, picture.scale);
    pictures_[1]->setPicture(std::move(picture));
  }
}

QImage ThermogramView::capture() const {
  QImage first = pictures_[0]->grab().toImage();
  if (secondPane_->isHidden()) {
    return first;
  }
  const QImage second = pictures_[1]->grab().toImage();
  QImage both = first.copy(0, 0, first.width() + second.width(), first.height());
  QPainter(&both).drawImage(pictures_[0]->width(), 0, second);
  return both;
}

}  // namespace heatwake::viewer
