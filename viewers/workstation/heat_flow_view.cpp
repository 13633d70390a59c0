#include "heatwake/viewers/workstation/heat_flow_view.h"

#include <QMouseEvent>
#include <cmath>

#include "heatwake/io/report/ticks.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/thermogram_painter.h"

namespace heatwake::viewer {
namespace {

/// Round a picture, for its axes and its colour bar.
const QMarginsF axisRoom(72, 14, 118, 46);
constexpr double surfaceShare = 0.45;
const QColor voidColour(96, 102, 112);

/// Maps a picture onto `frame`. Its x is in pixels, with whole numbers at their centres, and its y runs from
/// `top` to `bottom`.
QTransform onto(const QRectF& frame, int pixels, double top, double bottom) {
  return QTransform::fromTranslate(frame.left(), frame.top())
      .scale(frame.width() / pixels, frame.height() / (bottom - top))
      .translate(0.5, -top);
}

/// Paints the picture with its colour bar and axes. `span` is the frame's extent in millimetres.
void paintPicture(QPainter& painter, const QRectF& frame, const Picture& picture, const QRectF& span,
                  const QString& across, const QString& down) {
  painter.fillRect(frame, voidColour);
  painter.drawImage(frame, imageOf(picture));
  const QTransform none;
  ThermogramPainter(painter, none).colourBar({frame.right() + 40, frame.top(), 14, frame.height()}, picture);
  for (const Tick& tick :
       ticksBetween(span.left(), span.right(), roundStep(span.width() * 60 / frame.width()))) {
    const double x = frame.left() + (tick.value - span.left()) / span.width() * frame.width();
    painter.drawLine(QLineF(x, frame.bottom(), x, frame.bottom() + 4));
    painter.drawText(QRectF(x - 30, frame.bottom() + 4, 60, 18), Qt::AlignCenter, toQt(tick.label));
  }
  for (const Tick& tick :
       ticksBetween(span.top(), span.bottom(), roundStep(span.height() * 30 / frame.height()))) {
    const double y = frame.top() + (tick.value - span.top()) / span.height() * frame.height();
    painter.drawLine(QLineF(frame.left() - 4, y, frame.left(), y));
    painter.drawText(QRectF(frame.left() - 57, y - 9, 50, 18), Qt::AlignRight | Qt::AlignVCenter,
                     toQt(tick.label));
  }
  painter.drawText(QRectF(frame.center().x() - 400, frame.bottom() + 22, 800, 20), Qt::AlignCenter, across);
  painter.save();
  painter.translate(frame.left() - 54, frame.center().y());
  painter.rotate(-90);
  painter.drawText(QRectF(-200, -10, 400, 20), Qt::AlignCenter, down);
  painter.restore();
}

/// The edges between the pixels that a flaw lies under and those that it does not.
QVector<QLineF> edgesOf(const Image& top) {
  const auto under = [&](int x, int y) { return top.contains(x, y) && std::isfinite(top(x, y)); };
  QVector<QLineF> edges;
  for (int y = 0; y <= top.height; ++y) {
    for (int x = 0; x <= top.width; ++x) {
      if (under(x, y) != under(x - 1, y)) {
        edges << QLineF(x - 0.5, y - 0.5, x - 0.5, y + 0.5);
      }
      if (under(x, y) != under(x, y - 1)) {
        edges << QLineF(x - 0.5, y - 0.5, x + 0.5, y - 0.5);
      }
    }
  }
  return edges;
}

/// Shows on every colour of both palettes.
const QColor flawColour(40, 220, 150);

}  // namespace

HeatFlowView::HeatFlowView(const HeatFlow& flow, const FlowSection& section,
                           std::function<void(QPoint)> choose)
    : flow_(flow), section_(section), choose_(std::move(choose)) {
  setMinimumSize(480, 360);
  setToolTip(tr("Click or drag on the surface to move the section"));
}

QRectF HeatFlowView::surfaceFrame() const {
  const QRectF room = QRectF(0, 0, width(), surfaceShare * height()).marginsRemoved(axisRoom);
  QRectF frame({}, QSizeF(flow_.field.width, flow_.field.height).scaled(room.size(), Qt::KeepAspectRatio));
  frame.moveCenter(room.center());
  return frame;
}

QRectF HeatFlowView::sectionFrame() const {
  return QRectF(0, surfaceShare * height(), width(), (1 - surfaceShare) * height()).marginsRemoved(axisRoom);
}

void HeatFlowView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), stageColour());
  painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
  paintSurface(painter);
  paintSection(painter);
}

void HeatFlowView::paintSurface(QPainter& painter) const {
  const InteriorField& field = flow_.field;
  const QRectF frame = surfaceFrame();
  const double pixel = 1e3 * field.pixelSize;
  paintPicture(painter, frame, surfacePicture(flow_, section_),
               {-pixel / 2, -pixel / 2, field.width * pixel, field.height * pixel},
               tr("x on the surface (mm)"), tr("y (mm)"));
  const QTransform toWidget = onto(frame, field.width, -0.5, field.height - 0.5);
  painter.setPen(QPen(flawColour, 1));
  for (const FlawExtent& flaw : flow_.flaws) {
    for (const QLineF& edge : edgesOf(flaw.top)) {
      painter.drawLine(toWidget.map(edge));
    }
  }
  const double at = section_.position;
  painter.setPen(QPen(accentColour().lighter(125), 2));
  painter.drawLine(toWidget.map(section_.alongY ? QLineF(at, -0.5, at, field.height - 0.5)
                                                : QLineF(-0.5, at, field.width - 0.5, at)));
}

void HeatFlowView::paintSection(QPainter& painter) const {
  const InteriorField& field = flow_.field;
  const QRectF frame = sectionFrame();
  const Picture picture = sectionPicture(flow_, section_);
  const double pixel = 1e3 * field.pixelSize;
  const QRectF span(-pixel / 2, 0, picture.values.width * pixel, 1e3 * field.depths.back());
  const double stretch = frame.height() / span.height() / (frame.width() / span.width());
  paintPicture(painter, frame, picture, span,
               section_.alongY ? tr("y in the section (mm)") : tr("x in the section (mm)"),
               tr("Depth (mm), stretched %1 times").arg(stretch, 0, 'f', 1));
  const QTransform toWidget = onto(frame, picture.values.width, 0, field.depths.back());
  painter.setPen(QPen(QColor(170, 176, 186), 1, Qt::DashLine));
  for (const double depth : flow_.interfaces) {
    painter.drawLine(toWidget.map(QLineF(-0.5, depth, picture.values.width - 0.5, depth)));
  }
  painter.setPen(QPen(flawColour, 2));
  for (const FlawCut& cut : flawsInSection(flow_, section_)) {
    painter.setBrush(cut.hollow ? QBrush(voidColour) : Qt::NoBrush);
    painter.drawPolygon(toWidget.map(toQt(cut.outline)));
  }
}

void HeatFlowView::mousePressEvent(QMouseEvent* event) { mouseMoveEvent(event); }

void HeatFlowView::mouseMoveEvent(QMouseEvent* event) {
  if (const QRectF frame = surfaceFrame(); frame.contains(event->localPos())) {
    choose_(onto(frame, flow_.field.width, -0.5, flow_.field.height - 0.5)
                .inverted()
                .map(event->localPos())
                .toPoint());
  }
}

}  // namespace heatwake::viewer
