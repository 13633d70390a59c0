#include "heatwake/viewers/workstation/time_bar.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QSlider>

#include "heatwake/viewers/workstation/icons.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

constexpr int sliderSteps = 10000;
constexpr int tickMilliseconds = 33;
constexpr double secondsPerPlay = 6;

}  // namespace

TimeBar::TimeBar(Session& session)
    : session_(session),
      playing_(new QAction(this)),
      slider_(new QSlider(Qt::Horizontal)),
      axis_(new QComboBox),
      time_(new QLabel) {
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(4, 2, 4, 2);
  const auto addButton = [&](QAction* action, const char* name, const QString& text,
                             const QKeySequence& key) {
    action->setObjectName(name);
    action->setText(text);
    action->setShortcut(key);
    action->setToolTip(QString("%1 (%2)").arg(text, key.toString()));
    row->addWidget(newFlatButton(action));
    return action;
  };
  connect(addButton(new QAction(this), "previousFrame", tr("Previous frame"), Qt::Key_Comma),
          &QAction::triggered, this, [this] { session_.setFrame(session_.state().frame - 1); });
  addButton(playing_, "play", tr("Play"), Qt::Key_Space);
  connect(addButton(new QAction(this), "nextFrame", tr("Next frame"), Qt::Key_Period), &QAction::triggered,
          this, [this] { session_.setFrame(session_.state().frame + 1); });
  playing_->setCheckable(true);
  slider_->setObjectName("timeSlider");
  slider_->setRange(0, sliderSteps);
  slider_->setSingleStep(sliderSteps / 100);
  slider_->setPageStep(sliderSteps / 10);
  axis_->setObjectName("timeAxis");
  axis_->addItems({tr("Linear time"), tr("Log time")});
  time_->setObjectName("timeLabel");
  time_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Frame 000 of 000, 0.0000 s after heating")));
  row->addWidget(slider_, 1);
  row->addWidget(time_);
  row->addWidget(axis_);

  connect(playing_, &QAction::toggled, this, &TimeBar::play);
  connect(&timer_, &QTimer::timeout, this, &TimeBar::advance);
  connect(slider_, &QSlider::valueChanged, this, [this](int value) {
    position_ = static_cast<double>(value) / sliderSteps;
    session_.setFrame(session_.state().timeline.frameAt(position_));
  });
  connect(axis_, qOverload<int>(&QComboBox::activated), this,
          [this](int index) { session_.setLogarithmicTime(index == 1); });
  connect(&session, &Session::viewChanged, this, &TimeBar::refresh);
  connect(&session, &Session::opened, this, [this] { playing_->setChecked(false); });
}

void TimeBar::play(bool on) {
  playing_->setIcon(iconFor(on ? "pause" : "play"));
  position_ = session_.state().timeline.positionOf(session_.state().frame);
  on ? timer_.start(tickMilliseconds) : timer_.stop();
}

void TimeBar::advance() {
  position_ = position_ >= 1 ? 0 : std::min(1.0, position_ + tickMilliseconds / 1000.0 / secondsPerPlay);
  session_.setFrame(session_.state().timeline.frameAt(position_));
}

void TimeBar::refresh() {
  const ViewState& state = session_.state();
  const Timeline& timeline = state.timeline;
  setEnabled(timeline.times.size() > 1);
  axis_->setCurrentIndex(timeline.logarithmic ? 1 : 0);
  // If the slider already points to this frame, it stays where the user put it.
  if (timeline.frameAt(static_cast<double>(slider_->value()) / sliderSteps) != state.frame) {
    const QSignalBlocker silent(slider_);
    slider_->setValue(static_cast<int>(sliderSteps * timeline.positionOf(state.frame)));
  }
  QString text = timeline.times.empty() ? tr("No frames")
                                        : tr("Frame %1 of %2").arg(state.frame).arg(timeline.times.size());
  if (timeline.clock == Dimension::time) {
    const QString seconds = toQt(
        displayUnit(Dimension::time).spell(timeline.fromHeating ? std::abs(state.age()) : state.time(), 3));
    const QString phrase = state.age() < 0 ? tr(", %1 before heating") : tr(", %1 after heating");
    text += (timeline.fromHeating ? phrase : QString(", %1")).arg(seconds);
  }
  time_->setText(text);
}

}  // namespace heatwake::viewer
