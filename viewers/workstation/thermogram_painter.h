#pragma once

#include <QPainter>

#include "heatwake/viewers/display/view_state.h"

namespace heatwake::viewer {

/// Pixels without a value are transparent.
QImage imageOf(const Picture& picture);

/// Draws what lies over a thermogram. Places are in the image's pixels, and strokes and text keep their size.
class ThermogramPainter {
 public:
  ThermogramPainter(QPainter& painter, const QTransform& toWidget) : painter_(painter), toWidget_(toWidget) {}

  void image(const QImage& image);
  void indications(const ViewState& state);
  /// The regions that the project's steps were given.
  void regions(const Project& project, const ViewState& state);
  void probes(const ViewState& state);
  void ruler(const Segment& line, const ViewState& state);
  void landmarks(const Project& project);
  void draft(const Polygon& drawn);

  /// These are placed in the widget's coordinates.
  void caption(QPointF corner, const QString& text);
  void scaleBar(QPointF leftEnd, double room, const DisplayUnit& unit);
  void colourBar(const QRectF& bar, const Picture& picture);

 private:
  void stroke(const QPainterPath& path, const QColor& colour, double width = 1.4,
              Qt::PenStyle style = Qt::SolidLine);
  void outline(const Polygon& polygon, const QColor& colour, double width, Qt::PenStyle style);
  void badge(QPointF centre, const QString& text, const QColor& colour);

  QPainter& painter_;
  const QTransform& toWidget_;
};

}  // namespace heatwake::viewer
