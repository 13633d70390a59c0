#include "heatwake/viewers/workstation/thermogram.h"

#include <QMouseEvent>
#include <cmath>

#include "heatwake/filters/methods/enhancement/contrast_to_noise.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/thermogram_painter.h"

namespace heatwake::viewer {
namespace {

constexpr double margin = 8;
constexpr double colourBarRoom = 96;
constexpr double stripHeight = 26;

}  // namespace

Thermogram::Thermogram(Session& session) : session_(session) {
  setMouseTracking(true);
  setAttribute(Qt::WA_OpaquePaintEvent);
  setMinimumSize(240, 160);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void Thermogram::setPicture(Picture picture) {
  picture_ = std::move(picture);
  image_ = imageOf(picture_);
  clarity_ = clarity();
  update();
}

void Thermogram::setTool(Tool tool) {
  tool_ = tool;
  trail_.clear();
  setCursor(tool == Tool::point ? Qt::ArrowCursor : Qt::CrossCursor);
  update();
}

void Thermogram::setViewport(Viewport viewport) {
  viewport_ = viewport;
  update();
}

void Thermogram::setOutlinesShown(bool shown) {
  outlinesShown_ = shown;
  update();
}

QRectF Thermogram::stage() const {
  return QRectF(rect()).adjusted(margin, margin, -colourBarRoom - margin, -stripHeight);
}

QTransform Thermogram::toWidget() const {
  const double columns = std::max(image_.width(), 1);
  const double rows = std::max(image_.height(), 1);
  const double scale = viewport_.zoom * std::min(stage().width() / columns, stage().height() / rows);
  return QTransform::fromTranslate(stage().center().x(), stage().center().y())
      .scale(scale, scale)
      .translate((1 - columns) / 2 - viewport_.shift.x(), (1 - rows) / 2 - viewport_.shift.y());
}

Point Thermogram::pixelUnder(QPointF position) const {
  const QPointF place = toWidget().inverted().map(position);
  return {std::clamp(place.x(), -0.5, image_.width() - 0.5),
          std::clamp(place.y(), -0.5, image_.height() - 0.5)};
}

QString Thermogram::readout() const {
  const ViewState& state = session_.state();
  const QPoint pixel = (pointer_ ? toWidget().inverted().map(*pointer_) : toQt(state.probe)).toPoint();
  if (!picture_.values.contains(pixel.x(), pixel.y())) {
    return {};
  }
  const DisplayUnit unit = lateralUnit(state.pixelSize());
  const Point place = state.placeOf({1.0 * pixel.x(), 1.0 * pixel.y()});
  const int digits = state.pixelSize() ? 1 + static_cast<int>(unit.scale < 0.1) : 0;
  return toQt(
      fmt::format("{}x {:.{}f}, y {:.{}f} {}:  {}", pointer_ ? "" : "Probe at ", place.x, digits, place.y,
                  digits, unit.symbol,
                  picture_.unit.spell(picture_.values(pixel.x(), pixel.y()),
                                      picture_.unit.offset == 0 && picture_.scale.high < 100 ? 3 : 4)));
}

QString Thermogram::clarity() const {
  const ViewState& state = session_.state();
  const Indication* flaw = state.selection();
  if (flaw == nullptr) {
    return {};
  }
  const auto& steps = session_.project().steps;
  const auto reference = std::ranges::find(steps, "sound-reference", &ProjectStep::use);
  const auto sound = reference == steps.end() ? std::vector<Polygon>() : regionsIn(*reference, "region");
  FlawClarity measure(*flaw, state.indications(), state.width, state.height);
  for (const Zone& zone : structureOf(state.workspace())) {
    measure.keepToSideOf(zone.outline, flaw->centre());
  }
  if (!sound.empty()) {
    measure.referTo(sound);
  }
  const double ratio = measure.contrastToNoise({picture_.values});
  return std::isnan(ratio) ? QString()
                           : tr("Indication %1 has an SNR of %2 against %3")
                                 .arg(flaw->id)
                                 .arg(ratio, 0, 'f', 1)
                                 .arg(sound.empty() ? tr("its surroundings") : tr("the sound area"));
}

void Thermogram::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), stageColour());
  if (image_.isNull()) {
    return;
  }
  painter.setRenderHint(QPainter::Antialiasing);
  const ViewState& state = session_.state();
  const QTransform transform = toWidget();
  ThermogramPainter paint(painter, transform);

  painter.setClipRect(stage().adjusted(-2, -2, 2, 2));
  paint.image(image_);
  if (outlinesShown_) {
    paint.regions(session_.project(), state);
    paint.landmarks(session_.project());
    paint.indications(state);
    paint.probes(state);
  }
  if (tool_ == Tool::ruler && trail_.size() > 1) {
    paint.ruler({trail_.front(), trail_.back()}, state);
  } else if (state.ruler && outlinesShown_) {
    paint.ruler(*state.ruler, state);
  }
  if (tool_ != Tool::ruler && trail_.size() > 1) {
    paint.draft(draftShape());
  }
  painter.setClipping(false);

  // The bars keep to the picture, however wide the widget is.
  QRectF shown = transform.mapRect(QRectF(-0.5, -0.5, image_.width(), image_.height())) & stage();
  shown = viewport_.zoom == 1 && shown.height() > 80 && shown.width() > 200 ? shown : stage();
  paint.colourBar(QRectF(shown.right() + 34, shown.top() + 6, 14, shown.height() - 12), picture_);
  const double strip = shown.bottom() + stripHeight / 2 + 1;
  paint.scaleBar({shown.left(), strip}, std::min(shown.width() / 5, 120.0), state.pictureUnit());
  painter.drawText(QRectF(shown.left(), strip - 10, shown.width() + colourBarRoom - margin, 20),
                   Qt::AlignRight | Qt::AlignVCenter, readout());
  if (outlinesShown_) {
    paint.caption(shown.topLeft(), clarity_);
  }
}

Polygon Thermogram::draftShape() const {
  const Point from = trail_.front();
  const Point to = trail_.back();
  if (drawsLine()) {
    return {from, to};
  }
  return freehand_ ? trail_ : Polygon{from, {to.x, from.y}, to, {from.x, to.y}};
}

void Thermogram::mousePressEvent(QMouseEvent* event) {
  pressed_ = event->localPos();
  dragged_ = false;
  if (image_.isNull()) {
    return;
  }
  if (event->button() == Qt::RightButton) {
    session_.pointAt(pixelUnder(pressed_));  // the menu is for what is there
  } else if (event->button() == Qt::LeftButton && tool_ != Tool::point && !clicks()) {
    freehand_ = (tool_ >= Tool::indication) != event->modifiers().testFlag(Qt::ShiftModifier);
    trail_ = {pixelUnder(pressed_)};
  }
}

void Thermogram::mouseMoveEvent(QMouseEvent* event) {
  const QPointF position = event->localPos();
  dragged_ |= event->buttons() != Qt::NoButton && (position - pressed_).manhattanLength() > 4;
  if (!trail_.empty()) {
    trail_.push_back(pixelUnder(position));
  } else if (dragged_ && event->buttons() != Qt::NoButton) {
    viewport_.shift -= (position - std::exchange(pressed_, position)) / toWidget().m11();
    Q_EMIT viewportChanged(viewport_);
  }
  pointer_ = position;
  update();
}

void Thermogram::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton || image_.isNull()) {
    return;
  }
  const Point place = pixelUnder(event->localPos());
  if (!trail_.empty()) {
    trail_.push_back(place);
    const Polygon shape = draftShape();
    trail_.clear();
    if (dragged_ && (drawsLine() || areaOf(shape) >= 2)) {
      Q_EMIT drawn(tool_, shape);
    }
  } else if (!dragged_ && clicks()) {
    Q_EMIT drawn(tool_, {placesLandmark() ? place : session_.state().nearestPixel(place)});
  } else if (!dragged_) {
    session_.pointAt(place);
  }
  update();
}

void Thermogram::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
  if (tool_ == Tool::point) {
    Q_EMIT viewportChanged({});
  }
  dragged_ = true;  // so that its release is no click
}

void Thermogram::wheelEvent(QWheelEvent* event) {
  if (tool_ == Tool::size && !event->modifiers().testFlag(Qt::ControlModifier)) {
    Q_EMIT widened(event->angleDelta().y() / 120.0);
    return;
  }
  const QPointF before = toWidget().inverted().map(event->position());
  viewport_.zoom = std::clamp(viewport_.zoom * std::pow(1.25, event->angleDelta().y() / 120.0), 1.0, 100.0);
  viewport_.shift += before - toWidget().inverted().map(event->position());
  Q_EMIT viewportChanged(viewport_.zoom == 1 ? Viewport{} : viewport_);
}

void Thermogram::leaveEvent(QEvent* /*event*/) {
  pointer_.reset();
  update();
}

}  // namespace heatwake::viewer
