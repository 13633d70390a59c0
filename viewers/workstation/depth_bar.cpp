#include "heatwake/viewers/workstation/depth_bar.h"

#include <QAction>
#include <QSlider>

#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

constexpr int depthSteps = 1000;
constexpr const char* limitParameter = "depth_of_interest";

std::string inMillimetres(double depth) { return displayUnit(Dimension::length).spell(1e3 * depth, 3); }

}  // namespace

DepthBar::DepthBar(Session& session)
    : session_(session),
      slider_(new QSlider(Qt::Horizontal)),
      label_(newPlainLabel()),
      limit_(new QAction(this)) {
  slider_->setObjectName("depthSlider");
  slider_->setRange(1, depthSteps);
  slider_->setSingleStep(depthSteps / 100);
  slider_->setPageStep(depthSteps / 10);
  slider_->setToolTip(tr("Shows TSR's first derivative at the time when flaws down to this depth stand out"));
  label_->setObjectName("depthLabel");
  label_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Depth 0.000 mm")));
  limit_->setObjectName("depthOfInterest");
  limit_->setCheckable(true);
  limit_->setToolTip(
      tr("Seek flaws only down to this depth. The report says that the rest was not searched"));
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(4, 2, 4, 2);
  row->addWidget(label_);
  row->addWidget(slider_, 1);
  row->addWidget(newFlatButton(limit_));
  hide();

  connect(slider_, &QSlider::valueChanged, this, &DepthBar::showDepth);
  connect(limit_, &QAction::triggered, this, &DepthBar::limitSearch);
  connect(&session, &Session::analysisChanged, this, [this] { slice_ = DepthSlice::of(session_.state()); });
  connect(&session, &Session::viewChanged, this, &DepthBar::refresh);
}

double DepthBar::depth() const { return slice_->deepest() * slider_->value() / depthSteps; }

void DepthBar::showDepth() {
  const double wanted = depth();
  session_.setFrame(slice_->frameFor(wanted));
  if (session_.look().channel != firstDerivativeChannel) {
    session_.setLook({firstDerivativeChannel, session_.look().colourMap});
  }
  label_->setText(tr("Depth %1").arg(toQt(inMillimetres(wanted))));
}

void DepthBar::limitSearch(bool on) {
  session_.edit(on ? tr("Limit the search") : tr("Search all depths"), [&](Project& project) {
    Settings& arguments = std::ranges::find(project.steps, "segment", &ProjectStep::use)->arguments;
    arguments.erase(limitParameter);
    if (on) {
      arguments[limitParameter] = inMillimetres(depth());
    }
  });
}

void DepthBar::refresh() {
  setVisible(slice_.has_value());
  if (!slice_) {
    return;
  }
  // If the slider already points to this frame, it stays where the user put it.
  if (const int frame = session_.state().frame; slice_->frameFor(depth()) != frame) {
    const QSignalBlocker silent(slider_);
    slider_->setValue(static_cast<int>(std::lround(depthSteps * slice_->depthAt(frame) / slice_->deepest())));
  }
  label_->setText(tr("Depth %1").arg(toQt(inMillimetres(depth()))));
  const auto& steps = session_.project().steps;
  const auto segment = std::ranges::find(steps, "segment", &ProjectStep::use);
  const bool isLimited = segment != steps.end() && segment->arguments.contains(limitParameter);
  limit_->setEnabled(segment != steps.end() && session_.isEditable());
  limit_->setChecked(isLimited);
  limit_->setText(isLimited ? tr("Searched to %1").arg(toQt(segment->arguments.at(limitParameter)))
                            : tr("Search to here"));
}

}  // namespace heatwake::viewer
